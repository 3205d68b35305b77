package symbolic

import (
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/lang/expr"
)

// Evaluate gives the cells of a graph, from those of its inputs. A condition
// is decided by the present values, so the result holds near them.
func Evaluate(root *expr.Node, inputs map[*expr.Node][]Term) []Term {
	done := map[*expr.Node][]Term{}
	expr.Walk(func(n *expr.Node) {
		args := make([][]Term, len(n.Args))
		for i, arg := range n.Args {
			args[i] = done[arg]
		}
		done[n] = inputs[n]
		if n.Kind != expr.KindInput {
			done[n] = cellsOf(n, args)
		}
	}, root)
	return done[root]
}

func cellsOf(n *expr.Node, args [][]Term) []Term {
	cells := make([]Term, n.Size)
	switch n.Kind {
	case expr.KindConcat:
		return slices.Concat(args...)
	case expr.KindScatter:
		for i, to := range n.Index {
			if to >= 0 {
				cells[to] = cells[to].Add(args[0][i])
			}
		}
		return cells
	}
	for i := range cells {
		switch n.Kind {
		case expr.KindConst:
			cells[i] = Number(n.Values[i])
		case expr.KindGather:
			cells[i] = args[0][n.Index[i]]
		case expr.KindLookup:
			cells[i] = Number(n.Look(args[0][i].Value()))
		case expr.KindMix:
			rows := len(args[0]) / n.Terms
			for j := range n.Terms {
				cells[i] = cells[i].Add(args[0][i/n.Inner%rows*n.Terms+j].Mul(args[1][(i/n.Inner/rows*n.Terms+j)*n.Inner+i%n.Inner]))
			}
		default:
			var operands []Term
			for _, arg := range args {
				operands = append(operands, arg[i])
			}
			cells[i] = Apply(n.Op, operands...)
		}
	}
	return cells
}

var functions = map[expr.Op]string{
	expr.OpMin: "min", expr.OpMax: "max", expr.OpAbs: "abs", expr.OpSqrt: "sqrt", expr.OpFloor: "floor",
	expr.OpExp: "exp", expr.OpLog: "log", expr.OpSin: "sin", expr.OpCos: "cos",
}

// Apply is an operation on terms.
func Apply(op expr.Op, args ...Term) Term {
	a, b, c := args[0], args[min(1, len(args)-1)], args[len(args)-1]
	value := op.Apply(a.Value(), b.Value(), c.Value())
	switch {
	case op == expr.OpAdd:
		return a.Add(b)
	case op == expr.OpSub:
		return a.Sub(b)
	case op == expr.OpMul:
		return a.Mul(b)
	case op == expr.OpDiv:
		return a.Div(b)
	case op == expr.OpSelect && a.Value() != 0:
		return b
	case op == expr.OpSelect:
		return c
	case a.IsNumber() && b.IsNumber():
	case op == expr.OpPow && b.IsNumber() && b.number == math.Trunc(b.number) && math.Abs(b.number) < 100:
		return a.Pow(int(b.number))
	case op == expr.OpPow:
		return Symbol("("+enclosed(a)+"^"+enclosed(b)+")", value)
	case functions[op] != "":
		var texts []string
		for _, arg := range args {
			texts = append(texts, arg.String())
		}
		return Symbol(functions[op]+"("+strings.Join(texts, ", ")+")", value)
	}
	return Number(value)
}

func enclosed(t Term) string {
	if text := t.String(); !strings.ContainsAny(text, " -^") {
		return text
	}
	return "(" + t.String() + ")"
}
