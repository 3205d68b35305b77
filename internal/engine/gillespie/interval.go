package gillespie

import (
	"math"

	"github.com/kermack/kermack/internal/lang/expr"
)

// An interval is the numbers from low to high, with both.
type interval struct{ low, high float64 }

func (i interval) contains(x float64) bool { return i.low <= x && x <= i.high }

// bound encloses the result of an operation whose arguments lie within intervals, by interval
// arithmetic (Moore 1966). The bounds may be wide, or not finite, but are never too narrow.
func bound(op expr.Op, a, b, c interval) (low, high float64) {
	// Most operations are monotonic in each argument, and so have their extremes at the corners.
	w, x := op.Apply(a.low, b.low, 0), op.Apply(a.low, b.high, 0)
	y, z := op.Apply(a.high, b.low, 0), op.Apply(a.high, b.high, 0)
	low, high = min(w, x, y, z), max(w, x, y, z)
	switch op {
	case expr.OpSelect:
		switch {
		case !a.contains(0):
			return b.low, b.high
		case a.low == a.high:
			return c.low, c.high
		}
		return min(b.low, c.low), max(b.high, c.high)
	case expr.OpDiv:
		if b.low < 0 && b.high >= 0 && a != (interval{}) {
			return math.Inf(-1), math.Inf(1)
		}
	case expr.OpEqual:
		if a.low <= b.high && b.low <= a.high {
			return low, 1
		}
	case expr.OpAbs:
		if a.contains(0) {
			return 0, high
		}
	case expr.OpSqrt, expr.OpLog, expr.OpPow: // wide bounds may reach below 0 where the argument itself does not
		if a.low < 0 && a.high >= 0 {
			zeroLow, zeroHigh := bound(op, interval{0, a.high}, b, c)
			if math.IsNaN(low) {
				return zeroLow, zeroHigh
			}
			if b.low < 0 {
				return math.Inf(-1), math.Inf(1)
			}
			return min(low, zeroLow), max(high, zeroHigh)
		}
	case expr.OpSin, expr.OpCos:
		crest := 0.0 // the angle of a maximum
		if op == expr.OpSin {
			crest = math.Pi / 2
		}
		containsAngle := func(angle float64) bool { // modulo 2π
			return math.Ceil((a.low-angle)/(2*math.Pi)) <= (a.high-angle)/(2*math.Pi)
		}
		if containsAngle(crest) {
			high = 1
		}
		if containsAngle(crest + math.Pi) {
			low = -1
		}
	}
	return low, high
}
