package policy

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/text/note"
)

// The limits on a search.
const (
	MaxFactors = 100
	minSamples = 8
	MaxSamples = 1_000_000
)

// Goal is a batch.Question about the best values of some parameters.
type Goal struct {
	Job         *batch.Job
	Factors     []batch.Factor
	Objective   *model.Symbol
	Maximise    bool
	Constraints []*model.Symbol
	Samples     int // the number of points that the search starts from

	Result

	pool         *batch.Pool
	marginScales []float64        // a typical size of each constraint's margin, so that beds and deaths weigh alike
	evaluated    []optimize.Point // every point of the search, on the natural scale; best first once it has ended
	failures     int              // the number of them whose runs failed
	firstFailure error
}

// Result is the best point that was found or, if none was feasible, the closest.
type Result struct {
	Feasible    bool
	Point       []float64 // a value for each factor
	Value       float64   // of the objective; NaN if that is the time of an event that never happens
	Met         []bool    // whether each constraint holds
	Evaluations int       // the number of points that the search evaluated
	Notes       note.List
}

// Parse reads the factors, the objective and the constraints. origins names the source of each of the three, for errors.
func (g *Goal) Parse(origins [3]string, vary []string, objective string, constraints []string) (err error) {
	m := g.Job.Model
	g.Factors, err = batch.ParseFactors(m, origins[0], vary)
	if err != nil {
		return err
	}
	g.Objective, err = m.ParseMeasure(origins[1], objective)
	if err != nil {
		return err
	}
	for _, text := range constraints {
		constraint, err := m.ParseMeasure(origins[2], text)
		if err != nil {
			return err
		}
		g.Constraints = append(g.Constraints, constraint)
	}
	return nil
}

// Design implements batch.Question.
func (g *Goal) Design() (err error) {
	switch {
	case len(g.Factors) > MaxFactors:
		return note.Errorf(note.Usage, "at most %d parameters can be chosen at once", MaxFactors)
	case g.Samples < minSamples || g.Samples > MaxSamples:
		return note.Errorf(note.Usage, "the number of samples must lie between %d and %d", minSamples, MaxSamples)
	}
	g.Job.Design, err = batch.Sample(g.Factors, g.Samples, g.Job.Seed)
	if err != nil {
		return err
	}
	g.Job.Measures, err = g.searchMeasures()
	return err
}

// Progress implements batch.Question. The number of runs is not known beforehand, so it nears 1 and never gets there.
func (g *Goal) Progress() float64 {
	typicalRuns := float64((g.Samples + 2000*len(g.Factors)) * max(g.Job.Runs, 1))
	return 1 - math.Exp(-2*g.Job.RunsMade()/typicalRuns)
}

// Answer fills in the Result.
func (g *Goal) Answer(ctx context.Context) error {
	g.pool = g.Job.Pool(g.Job.Plans[0])
	if err := g.search(ctx); err != nil {
		return err
	}
	if err := g.chooseAnswer(ctx); err != nil {
		return err
	}
	g.noteSearch()
	if err := g.checkLongerRun(ctx); err != nil {
		return err
	}
	return g.checkFinerRows(ctx)
}

// search minimises the score over the unit cube, and leaves the points that it evaluated in order.
func (g *Goal) search(ctx context.Context) error {
	const stream = math.MaxUint64 // which no run uses
	problem := optimize.Problem{
		Random:    rand.New(rand.NewPCG(g.Job.Seed, stream)),
		Tolerance: func(objective float64) float64 { return 1e-9 * math.Abs(objective) },
		Evaluate: func(us [][]float64) ([]optimize.Score, error) {
			points := make([][]float64, len(us))
			for i, u := range us {
				points[i] = g.fromUnit(u)
			}
			return g.evaluate(ctx, points)
		},
	}
	starts, err := problem.EvaluatePoints(g.initialSample())
	if err != nil {
		return err
	}
	best, converged, err := problem.Minimise(starts)
	switch {
	case err != nil:
		return err
	case best.Score == optimize.Failed && g.firstFailure != nil:
		return g.firstFailure
	case best.Score == optimize.Failed:
		return note.Errorf(note.BadModel, "the objective has no value anywhere in these ranges")
	case !converged:
		g.Notes.Add(note.Infof(note.NotConverged, "the search was still gaining a little when it stopped").
			Hintf("vary fewer parameters, or narrow their ranges"))
	}
	optimize.Sort(g.evaluated)
	g.Evaluations = len(g.evaluated)
	return nil
}

// initialSample fills the unit cube evenly. It includes the lowest and the highest corner, where a policy does least and most.
func (g *Goal) initialSample() [][]float64 {
	n := len(g.Factors)
	lowest := make([]float64, n)
	highest := slices.Repeat([]float64{1}, n)
	return append(batch.UnitSample(n, g.Samples-2, g.Job.Seed), lowest, highest)
}

// fromUnit maps a point of the unit cube to values of the factors.
func (g *Goal) fromUnit(u []float64) []float64 {
	point := make([]float64, len(u))
	for k := range u {
		point[k] = g.Factors[k].At(u[k])
	}
	return point
}
