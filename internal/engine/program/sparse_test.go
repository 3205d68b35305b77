package program

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

func TestASparseMixIsTheDenseOne(t *testing.T) {
	const outer, terms, inner = 2, 203, 3
	random, matrix := rand.New(rand.NewPCG(1, 2)), make([]float64, terms*terms)
	for range 3 * terms {
		matrix[16*terms+random.IntN(len(matrix)-16*terms)] = random.Float64() // and two bands are empty
	}
	if sparse(matrix, terms) == nil {
		t.Fatal("the matrix is not taken for sparse")
	}
	x := expr.Input(outer*terms*inner, expr.PerMoment, nil)
	mixed := expr.Mix(expr.Const(matrix...), x, terms, inner)
	for _, set := range simd.Available() {
		for _, lanes := range []int{1, 8} {
			m := New(set, lanes)
			for i := range m.Input(x) {
				m.Input(x)[i] = random.Float64()
			}
			got := m.Lane(make([]float64, mixed.Size), m.Routine(mixed).Get(), lanes-1)
			if !slices.Equal(got, m.Evaluator(lanes-1)(mixed).Values) {
				t.Errorf("%s, in %d lanes: the products differ", set.Name, lanes)
			}
		}
	}
}
