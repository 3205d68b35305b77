package expr

import (
	"math"
	"testing"
)

func TestAndOrIgnoreAnUndefinedRightSide(t *testing.T) {
	nan := math.NaN()
	wantValues(t, And(Const(0, 2, 2), Const(nan, 0, 5)).Values, 0, 0, 1)
	wantValues(t, Or(Const(2, 0, 0), Const(nan, 0, 5)).Values, 1, 0, 1)
}

func TestSimplifyKeepsANaN(t *testing.T) {
	x := Input(1, PerMoment, nil)
	if Mul(Add(x, Const(0)), Const(1)) != x {
		t.Error("(x + 0) * 1 is not x")
	}
	if got := valuesAt(Mul(x, Const(0)), x, math.Inf(1)); !math.IsNaN(got[0]) {
		t.Errorf("∞ * 0 is %v", got)
	}
}

// The margin of 2 < x and x < 6 is the signed distance to the nearer end.
func TestMargin(t *testing.T) {
	x := Input(4, PerMoment, nil)
	within := And(Less(Const(2), x), Less(x, Const(6)))
	wantValues(t, valuesAt(Margin(within), x, 1, 2.5, 5, 9), -1, 0.5, 1, -3)
	wantValues(t, valuesAt(Margin(Not(within)), x, 1, 2.5, 5, 9), 1, -0.5, -1, 3)
}
