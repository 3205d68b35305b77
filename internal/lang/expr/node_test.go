package expr

import (
	"math/rand/v2"
	"slices"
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

func wantValues(t *testing.T, got []float64, want ...float64) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFoldSetsThePace(t *testing.T) {
	perRun := Mul(Input(1, PerRun, nil), Const(2))
	perMoment := Add(perRun, Input(3, PerMoment, nil))
	if perRun.Pace != PerRun || perMoment.Pace != PerMoment || perMoment.Size != 3 {
		t.Errorf("got the paces %d and %d, and the size %d", perRun.Pace, perMoment.Pace, perMoment.Size)
	}
	wantValues(t, Add(Const(1, 2), Const(10)).Values, 11, 12)
}
