package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// The methods of a study.
const (
	Sobol = "sobol"
	PRCC  = "prcc"
	Local = "local"
)

// Methods are the methods of a study.
var Methods = []string{Sobol, PRCC, Local}

// The limits on a study.
const (
	MinSamples = 16
	MaxRuns    = 20_000_000 // limits the samples times the points that each has under Sobol
)

// Study is a batch.Question about which parameters matter to one measure.
type Study struct {
	Job     *batch.Job
	Measure *model.Symbol
	Factors []batch.Factor // if nil, Design takes every parameter that has a range
	Method  string         // one of the Methods
	Samples int            // of a global method

	Result

	pool      *batch.Pool
	numPoints int                   // that the method evaluates
	pointAt   func(i int) []float64 // gives each of them
	chance    []float64             // the splitHalfError at each of them; nil unless the runs are stochastic
}

// Result is the answer to a Study.
type Result struct {
	IndexNames []string    // the names of each parameter's indices: first and total, prcc, or elasticity
	Parameters []Parameter // in the order of the factors
	Value      float64     // the mean of the measure or, in a local study, its value in the model as it stands
	SD         float64     // of the measure; NaN in a local study
	Points     int         // the number that were evaluated
	Missing    int         // the number of points at which the measure has no value
	Usable     int         // the number of samples with no missing value
	Notes      note.List
}

// Parameter is the result for one factor.
type Parameter struct {
	batch.Factor
	Indices []Estimate // its sensitivity indices, in the order of their names in the Result
}

// Estimate is a sensitivity index with its 95% interval. Any of the three may be NaN.
type Estimate struct{ Value, Lower, Upper float64 }

// withoutInterval is an Estimate whose interval is unknown.
func withoutInterval(value float64) Estimate {
	return Estimate{Value: value, Lower: math.NaN(), Upper: math.NaN()}
}

// Importance is the magnitude of the parameter's last index, by which parameters are ranked, or -1 if that is NaN.
func (p Parameter) Importance() float64 {
	index := p.Indices[len(p.Indices)-1].Value
	if math.IsNaN(index) {
		return -1
	}
	return math.Abs(index)
}

// Ranked lists the parameters, the most important first.
func (r *Result) Ranked() []Parameter {
	return slices.SortedStableFunc(slices.Values(r.Parameters), func(a, b Parameter) int { return cmp.Compare(b.Importance(), a.Importance()) })
}

// ParseFactors reads the factors of a study by some method. A local study ignores ranges, and needs none.
// origin names the source of the texts, for errors.
func ParseFactors(m *model.Model, origin string, texts []string, method string) ([]batch.Factor, error) {
	if texts == nil {
		return nil, nil
	}
	if method != Local {
		return batch.ParseFactors(m, origin, texts)
	}
	factors := make([]batch.Factor, len(texts))
	for i, text := range texts {
		name, _, _ := model.SplitSetting(text)
		target, err := m.ParseTarget(origin, name)
		if err != nil {
			return nil, err
		}
		factors[i].Target = target
	}
	return factors, nil
}

// Design implements batch.Question.
func (s *Study) Design() (err error) {
	if s.Factors == nil {
		s.Factors = s.allFactors()
	}
	if err := s.check(); err != nil {
		return err
	}
	s.Job.Measures = []*model.Symbol{s.Measure}
	s.Job.Design, err = batch.Sample(s.Factors, s.Samples, s.Job.Seed)
	if err != nil {
		return err
	}
	switch s.Method {
	case Sobol:
		s.numPoints = s.Samples * (len(s.Factors) + 2)
		s.noteMergedCells()
	case PRCC:
		s.numPoints = s.Samples
		s.noteMergedCells()
	case Local:
		s.numPoints = 1 + 2*len(s.Factors)
		s.designLocal()
	}
	return nil
}

// allFactors lists the parameters that have a range. If none has, a local study takes them all.
func (s *Study) allFactors() (factors []batch.Factor) {
	params := s.Job.Model.Params
	anyRange := slices.ContainsFunc(params, func(p *model.Symbol) bool { return p.Range != nil })
	for _, p := range params {
		if p.Range != nil {
			factors = append(factors, batch.Factor{Target: p.WholeTarget(), Range: *p.Range})
		} else if !anyRange && s.Method == Local {
			factors = append(factors, batch.Factor{Target: p.WholeTarget()})
		}
	}
	return factors
}

func (s *Study) check() error {
	if !slices.Contains(Methods, s.Method) {
		return note.Errorf(note.Usage, "there is no sensitivity by %q", s.Method).Hintf("%s", spell.Hint(s.Method, Methods))
	}
	if err := s.Measure.RequireScalar(); err != nil {
		return err
	}
	minSamples := MinSamples
	if s.Method == PRCC {
		minSamples += len(s.Factors) // the regression spends a degree of freedom on each
	}
	switch {
	case len(s.Factors) == 0:
		return note.Errorf(note.Usage, "no parameter of %s has a range", s.Job.Model.Name).
			Hintf("give some one, as in param beta = 0.3 in [0.1, 0.5], or name them with their ranges, as in beta=0.1:0.5")
	case s.Method == Local && s.Job.IsStochastic():
		return note.Errorf(note.Usage, "chance would swamp a small change").Hintf("a local study needs a method such as ode")
	case s.Samples < minSamples:
		return note.Errorf(note.Usage, "%d samples are too few to tell anything", s.Samples).Hintf("take some thousands")
	case float64(s.Samples)*float64(len(s.Factors)+2) > MaxRuns:
		return note.Errorf(note.Usage, "%d samples of %d parameters pass the limit of %d runs", s.Samples, len(s.Factors), MaxRuns)
	}
	return nil
}

// noteMergedCells notes each factor whose cells differ in the model, because a global method gives them all one value.
func (s *Study) noteMergedCells() {
	for _, f := range s.Factors {
		values := s.Job.Model.Values(f.Param)
		first := f.Cells[0]
		if slices.ContainsFunc(f.Cells, func(cell int32) bool { return values[cell] != values[first] }) {
			s.Notes.Add(note.Infof(note.Assumption, "%s takes one value in all its cells here, though the model has several", f.Name).
				Hintf("to keep them apart, vary single cells, as in %s", f.Param.CellTarget(int(first)).Name))
		}
	}
}

// Progress implements batch.Question.
func (s *Study) Progress() float64 { return s.Job.RunsMade() / float64(s.numPoints*max(s.Job.Runs, 1)) }

// Answer fills in the Result.
func (s *Study) Answer(ctx context.Context) error {
	s.pool = s.Job.Pool(s.Job.Plans[0])
	switch s.Method {
	case Sobol:
		return s.sobol(ctx)
	case PRCC:
		return s.prcc(ctx)
	}
	return s.local(ctx)
}
