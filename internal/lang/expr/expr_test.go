package expr

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomGraph is a function of four positive cells that stays positive.
func randomGraph(random *rand.Rand, x *Node, depth int) *Node {
	constant := func(size int) *Node {
		values := make([]float64, size)
		for i := range values {
			values[i] = 0.5 + random.Float64()
		}
		return Const(values...)
	}
	if depth == 0 {
		return []*Node{x, x, constant(4)}[random.IntN(3)]
	}
	a, b := randomGraph(random, x, depth-1), randomGraph(random, x, depth-1)
	return []*Node{
		Add(a, b), Mul(a, b), Div(a, b), Min(a, b), Max(a, b), Map(OpPow, a, Min(b, Const(2.5))), Map(OpSqrt, a),
		Map(OpExp, Neg(a)), Map(OpLog, Add(a, Const(1))), Add(Map(OpSin, a), Const(2)), Map(OpAbs, Sub(Map(OpCos, a), Const(2))),
		Select(Less(a, b), b, Mul(a, a)), Gather(a, []int32{3, 3, 0, 1}), Add(b, Scatter(a, []int32{1, 1, -1, 0}, 4)),
		Mix(constant(16), Div(a, constant(4)), 4, 1), Mix(a, b, 2, 2), Concat(Slice(a, 2, 2), Sum(b, 2, 1)),
	}[random.IntN(17)]
}

func valuesAt(n, x *Node, at ...float64) []float64 {
	return Replacer(map[*Node]*Node{x: Const(at...)})(n).Values
}

func TestDerivativesMatchDifferences(t *testing.T) {
	random, x := rand.New(rand.NewPCG(1, 1)), Input(4, PerMoment, nil)
	for trial := range 300 {
		const h = 1e-6
		f := randomGraph(random, x, 3)
		got := valuesAt(Differentiator(map[*Node]*Node{x: Const(1, -2, 0, 0.5)})(f), x, 0.71, 1.3, 0.9, 1.67)
		above, below := valuesAt(f, x, 0.71+h, 1.3-2*h, 0.9, 1.67+h/2), valuesAt(f, x, 0.71-h, 1.3+2*h, 0.9, 1.67-h/2)
		for i := range got {
			if want := (above[i] - below[i]) / (2 * h); !(math.Abs(got[i]-want) <= 1e-6*(1+math.Abs(want)+above[i])) {
				t.Fatalf("trial %d, cell %d: got %v, want %v", trial, i, got[i], want)
			}
		}
	}
}

func TestRegroupingAndInterningKeepValues(t *testing.T) {
	random, x := rand.New(rand.NewPCG(2, 2)), Input(4, PerMoment, nil)
	for trial := range 300 {
		f := randomGraph(random, x, 4)
		got, want := valuesAt(NewInterner().Intern(Reassociator()(f)), x, 0.71, 1.3, 0.9, 1.67), valuesAt(f, x, 0.71, 1.3, 0.9, 1.67)
		for i := range got {
			if !(math.Abs(got[i]-want[i]) <= 1e-13*want[i]) {
				t.Fatalf("trial %d, cell %d: got %v, want %v", trial, i, got[i], want[i])
			}
		}
	}
}

func TestRegroupingSparesAnEmptyGroup(t *testing.T) {
	x := Input(2, PerMoment, nil)
	if got := valuesAt(Reassociator()(Div(Mul(Const(3), x), Const(2, 0))), x, 4, 0); got[0] != 6 || got[1] != 0 {
		t.Errorf("got %v, want [6 0]", got)
	}
}

func TestExplainFollowsTheBranchTaken(t *testing.T) {
	n := Add(Const(1), Select(Const(1, 0), Map(OpLog, Const(-2)), Div(Const(3), Const(0))))
	for cell, want := range []string{"there is no logarithm of -2", "3 is divided by zero"} {
		if got, _ := n.ExplainNonFinite(cell); got != want {
			t.Errorf("cell %d: got %q, want %q", cell, got, want)
		}
	}
}
