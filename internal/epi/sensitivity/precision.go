package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// A scaling brings values of any size and offset near 1, so that their sums keep their digits and their squares stay in range.
// Its unit is a power of 2, and so it adds no rounding error.
type scaling struct{ origin, unit float64 }

// scalingOf suits values from low to high. Its origin is 0 unless they all share their first six digits or so.
func scalingOf(low, high float64) scaling {
	_, exponent := math.Frexp(high - low)
	unit := math.Ldexp(1, exponent)
	return scaling{origin: low - math.Mod(low, 0x1p20*unit), unit: unit}
}

func (s scaling) apply(values []float64) []float64 {
	scaled := make([]float64, len(values))
	for i, x := range values {
		scaled[i] = (x - s.origin) / s.unit
	}
	return scaled
}

// spacing is the gap between x and the next number that a float64 can hold.
func spacing(x float64) float64 { return math.Nextafter(math.Abs(x), math.Inf(1)) - math.Abs(x) }

// measurePrecisely gives the measure at some points with a far smaller solver error than the study's, or NaN where it is missing.
func (s *Study) measurePrecisely(ctx context.Context, points [][]float64) ([]float64, error) {
	const minRtol = 1e-13
	plan := s.pool.Plan
	job := &batch.Job{
		Model:     s.Job.Model,
		Scenarios: s.Job.Scenarios,
		Design:    s.Job.Design,
		Measures:  s.Job.Measures,
		Options:   s.Job.Options,
		Runs:      s.Job.Runs,
		Draws:     s.Job.Draws,
		Threads:   s.Job.Threads,
	}
	job.Rtol = max(plan.Rtol/100, minRtol)
	job.Atol /= 100
	if plan.Method == "rk4" { // Euler's step may be meant, as that of a model in discrete time
		job.Step = plan.Step / 2
	}
	values := slices.Repeat([]float64{math.NaN()}, len(points))
	if job.Prepare() != nil { // as when the shorter step passes a limit
		return values, ctx.Err()
	}
	results, err := job.Pool(job.Plans[0]).Measure(ctx, points)
	for i, result := range results {
		if result.Err == nil {
			values[i] = result.Measures[0]
		}
	}
	return values, err
}

// checkPrecision fails if the measure varies by no more than its numerical error, and notes an error that is not negligible.
// It repeats the points with the lowest and the highest values, more precisely and moved a little so that
// they round differently. If numerical error made those values extreme, they do not come again.
func (s *Study) checkPrecision(ctx context.Context, values []float64, scale scaling) error {
	chosen := extremes(values, min(16, s.Usable/4))
	var points [][]float64
	var before []float64
	for _, i := range chosen {
		points = append(points, s.nudge(s.pointAt(i)))
		before = append(before, values[i])
	}
	after, err := s.measurePrecisely(ctx, points)
	if err != nil {
		return err
	}
	numericalError := spacing(floats.Norm(before, math.Inf(1)))
	changes := slices.DeleteFunc(floats.SubTo(after, scale.apply(after), scale.apply(before)), math.IsNaN)
	if len(changes) > 1 {
		numericalError = max(numericalError, scale.unit*stat.StdDev(changes, nil))
	}
	name := s.Measure.Name
	switch {
	case numericalError > scale.unit*stat.StdDev(scale.apply(before), nil)/2:
		return note.Errorf(note.BadModel, "%s is %.6g in every run, to within its numerical error of %.1g, so none of these parameters is seen to matter",
			name, s.Value, numericalError).Hintf("%v", s.precisionHint())
	case numericalError > s.SD/10:
		s.Notes.Add(note.Infof(note.Imprecise, "%s has an sd of %.2g and a numerical error of up to %.1g, which blurs the figures",
			name, s.SD, numericalError).Hintf("%v", s.precisionHint()))
	}
	return nil
}

func (s *Study) precisionHint() note.Phrase {
	finer := option.Step
	if s.pool.Plan.IsAdaptive() {
		finer = option.Rtol
	}
	return note.Phrasef("to see a small effect, measure only the part that changes, or take a smaller %v", finer)
}

// extremes lists the places of the count lowest and the count highest values, other than NaN.
func extremes(values []float64, count int) (places []int) {
	for i, x := range values {
		if !math.IsNaN(x) {
			places = append(places, i)
		}
	}
	slices.SortFunc(places, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	return slices.Concat(places[:count], places[len(places)-count:])
}

// nudge moves a point a very small part of the way to the middle of the ranges.
func (s *Study) nudge(point []float64) []float64 {
	const part = 1e-7
	point = slices.Clone(point)
	for j, f := range s.Factors {
		if f.Values == nil {
			point[j] += float64(part * (f.At(0.5) - point[j]))
		}
	}
	return point
}
