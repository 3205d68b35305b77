package program

import (
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

func TestLower(t *testing.T) {
	x := expr.Input(6, expr.PerMoment, nil)
	slow, fast := expr.Input(12, expr.PerRun, nil), expr.Input(12, expr.PerMoment, nil)
	constant := expr.Const(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)
	for _, c := range []struct {
		name  string
		graph *expr.Node
	}{
		{"gather", expr.Gather(x, []int32{5, 0, 0, 3})},
		{"scatter", expr.Scatter(x, []int32{2, -1, 0, 2, 2, 0}, 4)},
		{"lookup", expr.Lookup(x, []float64{0.3, 0.6}, []float64{7, 8, 9})},
		{"concatenation", expr.Max(expr.Concat(x, x), fast)},
		{"constant matrix by a vector", expr.Mix(constant, x, 6, 1)},
		{"constant matrix by a matrix", expr.Mix(constant, x, 3, 2)},
		{"matrix of each run by several vectors", expr.Mix(slow, x, 3, 1)},
		{"matrix of each moment", expr.Mix(fast, x, 3, 2)},
	} {
		t.Run(c.name, func(t *testing.T) { checkAgainstInterpreter(t, c.graph, x, slow, fast) })
	}
}
