package symbolic

import (
	"fmt"
	"math"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

func TestApply(t *testing.T) {
	checkFormulas(t, []formulaCase{
		{"call", Apply(expr.OpExp, a), "exp(a)", math.Exp(2)},
		{"call with two arguments", Apply(expr.OpMin, c, a.Mul(b)), "min(c, a * b)", 5},
		{"call on a number", Apply(expr.OpSqrt, Number(9)), "3", 3},
		{"integer power", Apply(expr.OpPow, a, Number(3)).Div(a), "a^2", 4},
		{"general power", Apply(expr.OpPow, a.Add(b), a), "((a + b)^a)", 25},
		{"comparison", Apply(expr.OpLess, a, b), "1", 1},
		{"true condition", Apply(expr.OpSelect, a, b, c), "b", 3},
		{"false condition", Apply(expr.OpSelect, Term{}, b, c), "c", 5},
	})
}

func TestEvaluate(t *testing.T) {
	x := expr.Input(3, expr.PerRun, nil)
	matrix := expr.Const(1, 0, 0, 2, 1, 1) // three rows of two
	four := expr.Gather(x, []int32{0, 1, 2, 0})
	for _, n := range []struct {
		name string
		node *expr.Node
		want string
	}{
		{"map", expr.Div(expr.Const(1, 2, 3), x), "[1 / a 2 / b 3 / c]"},
		{"gather", four, "[a b c a]"},
		{"scatter", expr.Scatter(x, []int32{1, -1, 1}, 2), "[0 a + c]"},
		{"concat", expr.Concat(x, expr.Const(7)), "[a b c 7]"},
		{"lookup", expr.Lookup(x, []float64{2.5, 4}, []float64{10, 20, 30}), "[10 20 30]"},
		{"mix along the last axis", expr.Mix(matrix, four, 2, 1), "[a 2 * b a + b c 2 * a a + c]"},
		{"mix along the first axis", expr.Mix(matrix, four, 2, 2), "[a b 2 * c 2 * a a + c a + b]"},
	} {
		t.Run(n.name, func(t *testing.T) {
			if got := fmt.Sprint(Evaluate(n.node, map[*expr.Node][]Term{x: {a, b, c}})); got != n.want {
				t.Errorf("got %s, want %s", got, n.want)
			}
		})
	}
}
