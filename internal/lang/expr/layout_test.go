package expr

import "testing"

// The expected values are worked out by hand from each constructor's definition.
func TestLayout(t *testing.T) {
	x := Input(4, PerMoment, nil)
	matrix := Const(1, 10, 100, 1000)
	for _, c := range []struct {
		name string
		node *Node
		want []float64 // where x is 1, 2, 3, 4
	}{
		{"Gather", Gather(x, []int32{3, 3, 0}), []float64{4, 4, 1}},
		{"Gather of a Slice", Gather(Slice(x, 1, 2), []int32{1, 0}), []float64{3, 2}},
		{"Scatter", Scatter(x, []int32{2, 2, -1, 0}, 3), []float64{4, 0, 3}},
		{"Concat", Concat(Const(9), x), []float64{9, 1, 2, 3, 4}},
		{"Sum along the last axis", Sum(x, 2, 1), []float64{3, 7}},
		{"Sum along the first axis", Sum(x, 2, 2), []float64{4, 6}},
		{"Mix along the last axis", Mix(matrix, x, 2, 1), []float64{21, 2100, 43, 4300}},
		{"Mix along the first axis", Mix(matrix, x, 2, 2), []float64{31, 42, 3100, 4200}},
		{"Lookup", Lookup(x, []float64{2, 3.5}, []float64{10, 20, 30}), []float64{10, 20, 20, 30}},
	} {
		t.Run(c.name, func(t *testing.T) { wantValues(t, valuesAt(c.node, x, 1, 2, 3, 4), c.want...) })
	}
}
