package expr

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestReassociatorAndInternerKeepValues(t *testing.T) {
	random, x := rand.New(rand.NewPCG(2, 2)), Input(4, PerMoment, nil)
	for trial := range 300 {
		f := randomGraph(random, x, 4)
		got := valuesAt(NewInterner().Intern(Reassociator()(f)), x, 0.71, 1.3, 0.9, 1.67)
		want := valuesAt(f, x, 0.71, 1.3, 0.9, 1.67)
		for i := range got {
			if !(math.Abs(got[i]-want[i]) <= 1e-13*want[i]) {
				t.Fatalf("trial %d, cell %d: got %v, want %v", trial, i, got[i], want[i])
			}
		}
	}
}

func TestReassociatorSparesAnEmptyGroup(t *testing.T) {
	x := Input(2, PerMoment, nil)
	if got := valuesAt(Reassociator()(Div(Mul(Const(3), x), Const(2, 0))), x, 4, 0); got[0] != 6 || got[1] != 0 {
		t.Errorf("got %v, want [6 0]", got)
	}
}

func TestReassociatorGroupsSlowFactors(t *testing.T) {
	beta := Input(1, PerRun, nil)
	s, i := Input(1, PerMoment, nil), Input(1, PerMoment, nil)
	fastOps := 0
	Walk(func(n *Node) {
		if n.Kind == KindMap && n.Pace == PerMoment {
			fastOps++
		}
	}, Reassociator()(Div(Mul(Mul(beta, s), i), Const(1000))))
	if fastOps != 2 {
		t.Errorf("beta * S * I / N takes %d operations at each moment, want 2", fastOps)
	}
}

func TestInterner(t *testing.T) {
	x, y := Input(1, PerMoment, nil), Input(1, PerMoment, nil)
	in := NewInterner()
	first := in.Intern(Add(x, Const(2)))
	if in.Intern(Add(x, Const(2))) != first {
		t.Error("equal graphs stay apart")
	}
	for _, other := range []*Node{Add(y, Const(2)), Add(x, Const(3)), Sub(x, Const(2))} {
		if in.Intern(other) == first {
			t.Errorf("%+v is taken for x + 2", other)
		}
	}
}
