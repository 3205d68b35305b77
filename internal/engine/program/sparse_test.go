package program

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

func TestSparseProductEqualsDense(t *testing.T) {
	const outer, terms, inner = 2, 203, 3
	random := rand.New(rand.NewPCG(1, 2))
	matrix := make([]float64, terms*terms)
	for range 3 * terms {
		matrix[16*terms+random.IntN(len(matrix)-16*terms)] = random.Float64() // and two bands are empty
	}
	if sparseBands(matrix, terms) == nil {
		t.Fatal("the matrix is not taken for sparse")
	}
	x := expr.Input(outer*terms*inner, expr.PerMoment, nil)
	mixed := expr.Mix(expr.Const(matrix...), x, terms, inner)
	checkAgainstInterpreter(t, mixed, x)
}

func TestSparseBandsRefuses(t *testing.T) {
	t.Run("a dense matrix", func(t *testing.T) {
		if sparseBands(slices.Repeat([]float64{1}, 64*64), 64) != nil {
			t.Error("got bands")
		}
	})
	t.Run("a small matrix", func(t *testing.T) {
		if sparseBands(make([]float64, 16*16), 16) != nil {
			t.Error("got bands")
		}
	})
}
