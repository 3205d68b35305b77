package expr

import (
	"maps"
	"slices"
	"testing"
)

func TestExplainNonFiniteFollowsTheBranchTaken(t *testing.T) {
	n := Add(Const(1), Select(Const(1, 0), Map(OpLog, Const(-2)), Div(Const(3), Const(0))))
	for cell, want := range []string{"there is no logarithm of -2", "3 is divided by zero"} {
		if got, _ := n.ExplainNonFinite(cell); got != want {
			t.Errorf("cell %d: got %q, want %q", cell, got, want)
		}
	}
}

func TestCellsRead(t *testing.T) {
	x, y := Input(10, PerMoment, nil), Input(4, PerMoment, nil)
	got := CellsRead(Add(Slice(x, 2, 2), Gather(x, []int32{6, 5})), y)
	if want := (map[*Node]CellRange{x: {2, 7}, y: {0, 4}}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMaybeNegativeTerms(t *testing.T) {
	people := Input(1, PerMoment, nil)
	time := Input(1, PerMoment, nil)
	beta := Input(1, PerRun, nil)
	difference := Sub(people, beta)
	for _, c := range []struct {
		name string
		root *Node
		want []*Node
	}{
		{"a product", Mul(Mul(beta, people), time), []*Node{beta, time}},
		{"a difference", Mul(difference, people), []*Node{difference}},
		{"an exponential", Map(OpExp, difference), nil},
		{"a condition", Select(difference, people, Less(time, beta)), nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := MaybeNegativeTerms(c.root, func(n *Node) bool { return n == people }); !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestVanishes(t *testing.T) {
	x, y := Input(1, PerMoment, nil), Input(1, PerMoment, nil)
	for _, c := range []struct {
		name string
		root *Node
		want bool
	}{
		{"x * y", Mul(x, y), true},
		{"x / y", Div(x, y), true},
		{"sqrt(x)", Map(OpSqrt, x), true},
		{"x + y", Add(x, y), false},
		{"if(y, x, 0)", Select(y, x, Const(0)), true},
		{"if(x > 0, 1, 0)", Select(Less(Const(0), x), Const(1), Const(0)), false},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := Vanishes(c.root, x); got != c.want {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}
