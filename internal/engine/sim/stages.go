package sim

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// A tableau is an explicit Runge-Kutta method. Stage i is evaluated at
// t + c[i] h and y + h Σ a[i][j] k[j]; the last row of a gives the step's end.
type tableau struct {
	c    []float64
	a    [][]float64
	rows []int // of the work, that hold the stages
	// dense gives the weight of each row of the work at the part theta of a step.
	dense func(theta, h float64, weights []float64)
}

// stages is a tableau bound to a run.
type stages struct {
	*tableau
	owner  *run
	slopes []*slope
	// states put the state of each row of a into x: between the ends, only what the rates read.
	states []simd.Code
	terms  []term
}

// A term is a weight that grows with the step.
type term struct {
	weight  *float64
	perStep float64
}

func (r *run) newStages(t *tableau) *stages {
	s := &stages{tableau: t, owner: r}
	for i, row := range t.rows {
		s.slopes = append(s.slopes, r.newSlope(r.row(row), i == 0 || i == len(t.rows)-1))
	}
	for i, a := range t.a {
		s.states = append(s.states, s.sum(a, 1, r.stretches(r.Plain.Change, i == 0 || i == len(t.a)-1)...))
	}
	return s
}

// sum binds some stretches of x to ofY × y + h Σ a[j] k[j].
func (s *stages) sum(a []float64, ofY float64, stretches ...expr.Stretch) simd.Code {
	weights := make([]float64, max(slices.Max(s.rows), yRow)+1)
	weights[yRow] = ofY
	s.owner.Fix(&weights[yRow])
	first, last := yRow, yRow
	for j, perStep := range a {
		if row := s.rows[j]; perStep != 0 {
			s.terms, first, last = append(s.terms, term{&weights[row], perStep}), min(first, row), max(last, row)
		}
	}
	return s.owner.combination(first, weights[first:last+1], stretches...)
}

func (s *stages) setStep(h float64) {
	for _, t := range s.terms {
		*t.weight = h * t.perStep
	}
}
