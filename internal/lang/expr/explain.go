package expr

import (
	"fmt"

	"github.com/kermack/kermack/internal/lang/syntax"
)

// ExplainNonFinite says why a cell of a constant is not finite, and where in the model
// that began. The position is unknown if the model does not spell it out.
func (n *Node) ExplainNonFinite(cell int) (cause string, pos syntax.Pos) {
	const overflow = "a number grew too large to hold"
	op := n.cause
	if op == nil {
		return overflow, pos
	}
	switch op.Kind {
	case KindGather:
		return op.Args[0].ExplainNonFinite(int(op.Index[cell]))
	case KindMap:
		args := op.Args
		if op.Op == OpSelect && args[0].Values[cell] == 0 {
			args = args[2:]
		}
		for _, arg := range args {
			if !IsFinite(arg.Values[cell]) {
				return arg.ExplainNonFinite(cell)
			}
		}
		a, b := args[0].Values[cell], args[len(args)-1].Values[cell]
		switch {
		case op.Op == OpDiv && b == 0:
			return fmt.Sprintf("%.6g is divided by zero", a), op.Pos
		case op.Op == OpLog:
			return fmt.Sprintf("there is no logarithm of %.6g", a), op.Pos
		case op.Op == OpSqrt:
			return fmt.Sprintf("there is no square root of %.6g", a), op.Pos
		case op.Op == OpPow && a <= 0:
			return fmt.Sprintf("%.6g cannot be raised to the power %.6g", a, b), op.Pos
		}
		return overflow, op.Pos
	}
	for _, arg := range op.Args {
		if bad := NotFinite(arg.Values); bad >= 0 {
			return arg.ExplainNonFinite(bad)
		}
	}
	return overflow, pos
}
