package program

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

func TestRefresh(t *testing.T) {
	m := New(simd.Available()[0], 1)
	perRun, perSegment := expr.Input(1, expr.PerRun, nil), expr.Input(1, expr.PerSegment, nil)
	squares := m.Routine(expr.Concat(expr.Mul(perRun, perRun), expr.Mul(perSegment, perSegment)))
	m.Input(perRun)[0] = 2
	m.Input(perSegment)[0] = 3
	for _, c := range []struct {
		pace expr.Pace
		want []float64
	}{
		{expr.PerMoment, []float64{0, 0}},
		{expr.PerSegment, []float64{0, 9}},
		{expr.PerRun, []float64{4, 9}},
	} {
		m.Refresh(c.pace)
		if got := squares.Eval(); !slices.Equal(got, c.want) {
			t.Errorf("after a refresh at the pace %v, got %v, want %v", c.pace, got, c.want)
		}
	}
}

func TestPlace(t *testing.T) {
	m := New(simd.Available()[0], 2)
	a, b := expr.Input(1, expr.PerMoment, nil), expr.Input(2, expr.PerMoment, nil)
	copy(m.Place(a, b), []float64{1, 2, 3, 4, 5, 6})
	got := m.Lane(make([]float64, 2), m.Input(b), 1)
	if !slices.Equal(got, []float64{4, 6}) {
		t.Errorf("the second lane of the second input is %v, want 4 and 6", got)
	}
}

func TestBroadcastInputs(t *testing.T) {
	x := expr.Input(2, expr.PerRun, nil)
	single, batch := New(simd.Available()[0], 1), New(simd.Available()[0], simd.Line)
	squares := batch.Routine(expr.Mul(x, x))
	copy(single.Input(x), []float64{2, 3})
	batch.BroadcastInputs(single)
	got := batch.Lane(make([]float64, 2), squares.Eval(), simd.Line-1)
	if !slices.Equal(got, []float64{4, 9}) {
		t.Errorf("the last lane is %v, want 4 and 9", got)
	}
}
