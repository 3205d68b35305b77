package system

import (
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

func TestPlainEquations(t *testing.T) {
	s := build(t, sir+"measure cases = total(infection)")
	in := at(s, 0, 800, 150, 50, 0)
	in.want(t, s.Plain.RHS, -60, 45, 15, 60)
	in.want(t, expr.Concat(s.Hazards()...), 0.075, 0.1, 0)
}

// A is empty. It receives 30 a day and is asked for 120, so each flow out of it gets a quarter.
func TestRationedEquations(t *testing.T) {
	s := build(t, "state A, B, C\nflow birth: -> A = 30\nflow toB: A -> B = 80\nflow toC: A -> C = 40")
	in := at(s, 0, 0, 0, 0)
	for _, state := range s.States {
		in[state.Allowance] = expr.Const(0)
		in[state.Share] = expr.Const(1)
	}
	in.want(t, s.Plain.RHS, -90, 80, 40)
	in.want(t, s.Rationed().NextShare, 0.25, 1, 1)
	in[s.States[0].Share] = expr.Const(0.25)
	in.want(t, s.Rationed().RHS, 0, 20, 10)
}
