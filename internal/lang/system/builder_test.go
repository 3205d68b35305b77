package system

import (
	"maps"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

func TestApplyRulesInOrder(t *testing.T) {
	s := build(t, `
group age = [young, old]
param k[age] = [1, 2]
state X[age] = k
flow birth: -> X = k
k += 1
from 0 to 20: k[old] *= 10
from 15: k += 0.5`)
	inputs{}.want(t, s.Start.Node(), 2, 3) // under the untimed rule alone
	at(s, 0, 0, 0).want(t, s.Plain.RHS, 2, 30)
	at(s, 15, 0, 0).want(t, s.Plain.RHS, 2.5, 30.5)
	at(s, 20, 0, 0).want(t, s.Plain.RHS, 2.5, 3.5)
}

func TestVaried(t *testing.T) {
	m := mustCheck(t, "param k = 2\nstate X\nflow birth: -> X = k\nk += 1")
	for _, c := range []struct {
		name     string
		relative bool
		want     float64
	}{
		{"a value comes before the rules", false, 11},
		{"a factor comes after them", true, 30},
	} {
		t.Run(c.name, func(t *testing.T) {
			target := m.Symbol("k").WholeTarget()
			target.Relative = c.relative
			s := New(m, Request{Scenario: m.Scenarios[0], Varied: []model.Target{target}})
			inputs{s.VariedValues: expr.Const(10)}.want(t, s.Plain.RHS, c.want)
		})
	}
}

func TestProbePasses(t *testing.T) {
	s := build(t, sir+"measure x = at(S, first_time(I > peak(I) / 2)) + final(R)")
	got := map[string]int{}
	for _, p := range s.Probes {
		got[p.Function] = p.Pass
	}
	if want := (map[string]int{"peak": 0, "first_time": 1, "at": 2, "final": 0}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
