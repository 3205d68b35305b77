// Package sensitivity finds which parameters matter to a measure.
package sensitivity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// Methods are the ways to judge a parameter, the default first.
var Methods = []string{"sobol", "prcc", "local"}

// The number of samples: by default, at least, and at most in all with Sobol's extra runs.
const (
	DefaultSamples = 4096
	MinSamples     = 16
	MaxRuns        = 20_000_000
)

// Study is a batch.Question about one measure.
type Study struct {
	Job     *batch.Job
	Measure *model.Symbol
	Factors []batch.Factor // if nil, every parameter with a range
	Method  string
	Samples int

	pool *batch.Pool
	runs int // points to run
	Result
}

// Result is the answer to a Study.
type Result struct {
	Figures    []string // what each parameter has: first and total, prcc, or elasticity. The last ranks them
	Parameters []Parameter
	Value      float64 // of the measure: its mean, or its value as the model stands
	SD         float64 // NaN for a local study
	Points     int     // that were run
	Missing    int     // of them, that gave no value
	Usable     int     // samples, with a value in all their runs
	Notes      note.List
}

// Parameter is how much one matters.
type Parameter struct {
	batch.Factor
	Figures []Estimate
}

// Estimate is a figure with its 95% interval. Any of them may be NaN.
type Estimate struct{ Value, Lower, Upper float64 }

// Size is how much the parameter matters, or -1 if that is unknown.
func (p Parameter) Size() float64 {
	if figure := p.Figures[len(p.Figures)-1].Value; !math.IsNaN(figure) {
		return math.Abs(figure)
	}
	return -1
}

// Ranked lists the parameters, those that matter most first.
func (r *Result) Ranked() []Parameter {
	return slices.SortedStableFunc(slices.Values(r.Parameters), func(a, b Parameter) int { return cmp.Compare(b.Size(), a.Size()) })
}

// Design implements batch.Question.
func (s *Study) Design() (err error) {
	m := s.Job.Model
	s.Method, s.Samples = cmp.Or(s.Method, Methods[0]), cmp.Or(s.Samples, DefaultSamples)
	if s.Factors == nil {
		s.Factors = s.everyParameter()
	}
	switch {
	case !slices.Contains(Methods, s.Method):
		return fmt.Errorf("there is no sensitivity by %q: %s", s.Method, spell.Hint(s.Method, Methods))
	case s.Measure.Single() != nil:
		return s.Measure.Single()
	case len(s.Factors) == 0:
		return fmt.Errorf("no parameter of %s has a range: give some one, as in param beta = 0.3 in [0.1, 0.5], or name them with their ranges, as in beta=0.1:0.5", m.Name)
	case s.Method == "local" && s.Job.IsStochastic():
		return errors.New("chance would swamp a small change: a local study needs a method such as ode")
	case s.Method == "prcc" && s.Samples < len(s.Factors)+MinSamples, s.Samples < MinSamples:
		return fmt.Errorf("%d samples are too few to tell anything: take some thousands", s.Samples)
	case float64(s.Samples)*float64(len(s.Factors)+2) > MaxRuns:
		return fmt.Errorf("%d samples of %d parameters pass the limit of %d runs", s.Samples, len(s.Factors), MaxRuns)
	}
	s.Job.Measures = []*model.Symbol{s.Measure}
	if s.Job.Design, err = batch.Sample(s.Factors, s.Samples, s.Job.Seed); err != nil {
		return err
	}
	if s.Method == "local" {
		s.designLocal()
		return nil
	}
	for _, f := range s.Factors {
		if values := m.Values(f.Param); slices.ContainsFunc(f.Cells, func(c int32) bool { return values[c] != values[f.Cells[0]] }) {
			s.note("%s takes one value in all its cells here, though the model has several: to keep them apart, vary single cells, as in %s", f.Name, f.Param.Cell(int(f.Cells[0])).Name)
		}
	}
	s.runs = s.Samples
	if s.Method == "sobol" {
		s.runs *= len(s.Factors) + 2
	}
	return nil
}

// ParseFactors reads the parameters of a study by a method. A local one needs no ranges.
func ParseFactors(m *model.Model, origin string, texts []string, method string) ([]batch.Factor, error) {
	if texts == nil {
		return nil, nil
	} else if method != "local" {
		return batch.ParseFactors(m, origin, texts)
	}
	factors := make([]batch.Factor, len(texts))
	for i, text := range texts {
		name, _, _ := model.SplitSetting(text)
		var err error
		if factors[i].Target, err = m.Target(origin, name); err != nil {
			return nil, err
		}
	}
	return factors, nil
}

func (s *Study) everyParameter() (factors []batch.Factor) {
	params := s.Job.Model.Params
	anyRange := slices.ContainsFunc(params, func(p *model.Symbol) bool { return p.Range != nil })
	for _, p := range params {
		if p.Range != nil {
			factors = append(factors, batch.Factor{Target: p.Whole(), Range: *p.Range})
		} else if !anyRange && s.Method == "local" {
			factors = append(factors, batch.Factor{Target: p.Whole()})
		}
	}
	return factors
}

// Progress implements batch.Question.
func (s *Study) Progress() float64 { return s.Job.Made() / float64(s.runs*max(s.Job.Runs, 1)) }

// Answer fills in the Result.
func (s *Study) Answer(ctx context.Context) error {
	s.pool = s.Job.Pool(s.Job.Plans[0])
	return map[string]func(context.Context) error{"sobol": s.sobol, "prcc": s.prcc, "local": s.local}[s.Method](ctx)
}

func (s *Study) note(format string, args ...any) {
	s.Notes.Add(note.Infof(note.Other, format, args...))
}

// measure gives the measure at so many points, or NaN, and notes what went wrong.
func (s *Study) measure(ctx context.Context, count int, point func(i int) []float64) ([]float64, error) {
	const atOnce = 1 << 14
	values, failed, rising := make([]float64, 0, count), 0, 0
	var failure error
	for len(values) < count {
		points := make([][]float64, min(atOnce, count-len(values)))
		for i := range points {
			points[i] = point(len(values) + i)
		}
		results, err := s.pool.Measure(ctx, points)
		if err != nil {
			return nil, err
		}
		for _, result := range results {
			value := math.NaN()
			if result.Err != nil {
				failed, failure = failed+1, cmp.Or(failure, result.Err)
			} else if value = result.Measures[0]; result.Rising[0] {
				rising++
			}
			values = append(values, value)
			if math.IsNaN(value) {
				s.Missing++
			}
		}
	}
	s.Points = count
	if failed == count {
		return nil, failure
	} else if failed > 0 {
		first, _, _ := strings.Cut(failure.Error(), "\n")
		s.note("%d of %d runs failed, the first with: %s", failed, count, first)
	}
	if never := s.Missing - failed; never > 0 {
		s.note("in %d of %d runs, %s has no value, because its moment never came: run longer, or cap it, as in min(%[3]s, %g)", never, count, s.Measure.Name, s.pool.Plan.Time.End)
	}
	if rising > 0 {
		s.note("in %d of %d runs, %s reads a peak that is still rising on the last row: run longer", rising, count, s.Measure.Name)
	}
	return values, nil
}
