package model_test

import "testing"

func TestFormula(t *testing.T) {
	const params = `
param k[place] = [1, 2, 3]
param C[age, age] = [[1, 2], [3, 4]]
`
	for _, c := range []struct {
		formula, shape string
		want           []float64
	}{
		{"max(1, 5, 2) + if(2 >= 3 or 1 != 1, 100, 2^3)", "", []float64{13}},
		{"2020-03-11", "", []float64{10}},
		{"k * pop", "[age, place]", []float64{30, 60, 90, 10, 20, 30}},
		{`pop["65+"] * k`, "[place]", []float64{10, 20, 30}},
		{"sum(k * pop)", "", []float64{240}},
		{"sum(k * pop, age)", "[place]", []float64{40, 80, 120}},
		{"C[young]", "[age]", []float64{1, 2}},
		{"mix(C, pop)", "[age]", []float64{50, 130}},
		{"mix(C, k * pop)", "[age, place]", []float64{50, 100, 150, 130, 260, 390}},
		{"mix(C * k, pop)", "[age, place]", []float64{50, 100, 150, 130, 260, 390}},
	} {
		t.Run(c.formula, func(t *testing.T) {
			m := mustCheck(t, ages+params+"let x = "+c.formula)
			x := m.Symbol("x")
			if got := x.Shape.String(); got != c.shape {
				t.Errorf("got the shape %q, want %q", got, c.shape)
			}
			wantEqual(t, evaluate(m, x.Formula, 0), c.want...)
		})
	}
}
