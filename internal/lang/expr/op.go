package expr

import (
	"math"

	"github.com/kermack/kermack/internal/numeric/elementary"
)

// Op is an operation on one, two or three numbers, called a, b and c. Each propagates a NaN,
// even a comparison, so that an undefined value reaches the check that reports it. Only the
// branch that OpSelect does not take is ignored.
//
// A new one needs a case in Apply, Enclose, sweepsFar and chainRuleMap, and a form in packages simd and symbolic.
type Op uint8

// The operations. A comparison gives 1 or 0.
const (
	OpCopy Op = iota
	OpAdd
	OpSub
	OpMul
	OpDiv // 0/0 is 0, so that an empty group adds nothing
	OpMin
	OpMax
	OpClamp // max(0, a)
	OpLess
	OpLessEqual
	OpEqual
	OpSelect // b where a is not 0, else c
	OpAbs
	OpSqrt
	OpFloor
	OpExp
	OpSin
	OpCos
	OpLog
	OpPow
	NumOps // how many there are
)

// Apply is the definition of op, which every kernel follows bit for bit. It ignores the operands that op does not take.
func (op Op) Apply(a, b, c float64) float64 {
	switch op {
	case OpAdd:
		return a + b
	case OpSub:
		return a - b
	case OpMul:
		return a * b
	case OpDiv:
		return Divide(a, b)
	case OpMin:
		return choose(a < b, a, b, a, b)
	case OpMax:
		return choose(a > b, a, b, a, b)
	case OpClamp:
		if a < 0 {
			return 0
		}
	case OpLess:
		return choose(a < b, 1, 0, a, b)
	case OpLessEqual:
		return choose(a <= b, 1, 0, a, b)
	case OpEqual:
		return choose(a == b, 1, 0, a, b)
	case OpSelect:
		return choose(a != 0, b, c, a, a)
	case OpAbs:
		return math.Abs(a)
	case OpSqrt:
		return math.Sqrt(a)
	case OpFloor:
		return math.Floor(a)
	case OpExp:
		return elementary.Exp(a)
	case OpLog:
		return math.Log(a)
	case OpSin:
		return elementary.Sin(a)
	case OpCos:
		return elementary.Cos(a)
	case OpPow:
		return choose(true, math.Pow(a, b), 0, a, b)
	}
	return a
}

// Divide is OpDiv: a / b, except that 0/0 is 0.
func Divide(a, b float64) float64 {
	if a == 0 && b == 0 {
		return 0
	}
	return a / b
}

// choose returns yes if holds and otherwise no, but NaN if one of the operands a and b is NaN.
func choose(holds bool, yes, no, a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case holds:
		return yes
	}
	return no
}
