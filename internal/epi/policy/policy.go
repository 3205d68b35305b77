// Package policy finds the values of parameters that best meet a goal.
package policy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/text/note"
)

// Limits on a search.
const (
	MaxFactors = 100
	MaxSamples = 1_000_000
)

// Goal is a batch.Question about the best values of some parameters.
type Goal struct {
	Job         *batch.Job
	Factors     []batch.Factor
	Objective   *model.Symbol
	Maximise    bool
	Constraints []*model.Symbol
	Samples     int // that are scattered over the ranges to begin with; 0 for the default

	judge
	tried []optimize.Point
	Result
}

// Result is the best point that was found, or the closest to meeting the constraints.
type Result struct {
	Feasible bool
	Point    []float64
	Value    float64 // of the objective; NaN for a moment that never comes
	Met      []bool  // each constraint
	Tried    int     // points
	Notes    note.List
}

// Parse reads the factors, the objective and the constraints. origins names each of the three, for errors.
func (g *Goal) Parse(origins [3]string, vary []string, objective string, constraints []string) (err error) {
	m := g.Job.Model
	if g.Factors, err = batch.ParseFactors(m, origins[0], vary); err == nil {
		g.Objective, err = m.OneMeasure(origins[1], objective)
	}
	for i := 0; i < len(constraints) && err == nil; i++ {
		var condition *model.Symbol
		condition, err = m.OneMeasure(origins[2], constraints[i])
		g.Constraints = append(g.Constraints, condition)
	}
	return err
}

// Design implements batch.Question.
func (g *Goal) Design() (err error) {
	g.Samples = cmp.Or(g.Samples, min(1024*len(g.Factors), 8192))
	switch {
	case len(g.Factors) > MaxFactors:
		return fmt.Errorf("at most %d parameters can be chosen at once", MaxFactors)
	case g.Samples < 8 || g.Samples > MaxSamples:
		return fmt.Errorf("the number of samples must lie between 8 and %d", MaxSamples)
	}
	if g.Job.Design, err = batch.Sample(g.Factors, g.Samples, g.Job.Seed); err != nil {
		return err
	}
	g.Job.Measures, err = g.measures()
	return err
}

// Progress implements batch.Question.
func (g *Goal) Progress() float64 {
	usual := float64((g.Samples + 2000*len(g.Factors)) * max(g.Job.Runs, 1))
	return 1 - math.Exp(-2*g.Job.Made()/usual)
}

// Answer fills in the Result.
func (g *Goal) Answer(ctx context.Context) error {
	g.pool = g.Job.Pool(g.Job.Plans[0])
	problem := optimize.Problem{
		Random:     rand.New(rand.NewPCG(g.Job.Seed, math.MaxUint64)),
		Resolution: func(objective float64) float64 { return 1e-9 * math.Abs(objective) },
		Evaluate: func(places [][]float64) ([]optimize.Score, error) {
			points := make([][]float64, len(places))
			for i, place := range places {
				points[i] = g.pointAt(place)
			}
			scores, err := g.scores(ctx, points)
			for i, score := range scores {
				g.tried = append(g.tried, optimize.Point{X: points[i], Score: score})
			}
			return scores, err
		},
	}
	scattered, err := problem.Score(g.scatter())
	if err != nil {
		return err
	}
	best, settled, err := problem.Minimise(scattered)
	switch {
	case err != nil:
		return err
	case best.Score == optimize.Failed:
		return cmp.Or(g.failure, errors.New("the objective has no value anywhere in these ranges"))
	case !settled:
		g.note("the search was still gaining a little when it stopped: vary fewer parameters, or narrow their ranges")
	}
	optimize.Sort(g.tried)
	if err := g.choose(ctx); err != nil {
		return err
	}
	g.describeSearch()
	return cmp.Or(g.lookPastTheEnd(ctx), g.lookBetweenRows(ctx))
}

// scatter spreads places over the cube, with its lowest and highest corners, where policies do least and most.
func (g *Goal) scatter() [][]float64 {
	n := len(g.Factors)
	return append(batch.Scatter(n, g.Samples-2, g.Job.Seed), make([]float64, n), slices.Repeat([]float64{1}, n))
}

func (g *Goal) pointAt(place []float64) []float64 {
	point := make([]float64, len(place))
	for k, part := range place {
		point[k] = g.Factors[k].At(part)
	}
	return point
}

func (g *Goal) note(format string, args ...any) {
	g.Notes.Add(note.Infof(note.Other, format, args...))
}
