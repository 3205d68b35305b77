package fit

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/text/spell"
)

// MaxFree limits the number of free parameters in a fit.
const MaxFree = 100

// Free is a free parameter: one cell of a model's parameter that is to be estimated.
type Free struct {
	model.Target
	bounds   model.Range // infinite where nothing limits it
	hasRange bool        // the model or the user gave it a range, so the bounds are not only those of the prior
	prior    prior       // nil if it has none
	scale    float64     // a typical size, which the transform needs if there is no upper bound
	zoom     zoom        // applied before the transform
}

// A prior is one of gonum's distributions.
type prior interface {
	LogProb(float64) float64
	CDF(float64) float64
	Quantile(float64) float64
}

// ParseFree reads lists such as beta,mu[high],k=1:50. With no lists, it frees the parameters that have a prior.
// origin names the source of the lists, for syntax errors.
func ParseFree(m *model.Model, origin string, lists []string) ([]Free, error) {
	var texts []string
	for _, list := range lists {
		texts = append(texts, model.SplitList(list)...)
	}
	var candidates []string // to suggest, if nothing is freed
	for _, p := range m.Params {
		if p.Prior != nil && len(lists) == 0 {
			texts = append(texts, p.Name)
		} else if p.Range != nil {
			candidates = append(candidates, p.Name)
		}
	}
	if texts == nil {
		if candidates == nil {
			candidates = []string{"beta"}
		}
		example := option.Free.Is(strings.Join(candidates, ","))
		return nil, note.Errorf(note.Usage, "no parameter has a prior, so say which to fit, as in %v", example)
	}

	var all []Free
	for _, text := range texts {
		cells, err := parseCells(m, origin, text)
		if err != nil {
			return nil, err
		}
		for _, f := range cells {
			if slices.ContainsFunc(all, func(other Free) bool { return other.Name == f.Name }) {
				return nil, note.Errorf(note.Usage, "%s is freed twice", f.Name)
			}
			if len(all) == MaxFree {
				return nil, note.Errorf(note.Usage, "a fit takes at most %d free values, and each cell of a parameter is one", MaxFree)
			}
			all = append(all, f)
		}
	}
	return all, nil
}

// parseCells reads one item of a list, such as mu or k=1:50, and returns a Free for each cell that it names.
func parseCells(m *model.Model, origin, text string) ([]Free, error) {
	name, _, givesRange := model.SplitSetting(text)
	target, err := m.ParseTarget(origin, strings.TrimSpace(name))
	if err != nil {
		return nil, err
	}
	param := target.Param
	common := Free{hasRange: givesRange || param.Range != nil}
	if param.Prior != nil {
		common.prior = newPrior(param.Prior)
	}
	switch {
	case givesRange:
		factors, err := batch.ParseFactors(m, origin, []string{text})
		if err != nil {
			return nil, err
		}
		if factors[0].Values != nil {
			return nil, note.Errorf(note.Usage, "%v: give a range, as in %s=0.1:0.4", option.Free.Is(text), name).
				Hintf("to start from a value or to fix one, use %v", option.Set)
		}
		common.bounds = factors[0].Range
	case param.Range != nil:
		common.bounds = *param.Range
	default:
		common.bounds = model.Range{Low: math.Inf(-1), High: math.Inf(1)}
		common.clipToPriorSupport()
	}

	var cells []Free
	for _, cell := range target.Cells {
		f := common
		f.Target = param.CellTarget(int(cell))
		if err := f.setScale(m.Values(param)[cell]); err != nil {
			return nil, err
		}
		cells = append(cells, f)
	}
	return cells, nil
}

// setScale takes the scale from the prior, or else from the parameter's value in the model.
// With neither a prior nor a range, a positive parameter is kept positive, and any other is an error.
func (f *Free) setScale(value float64) error {
	f.scale = value
	unboundedBelow := math.IsInf(f.bounds.Low, -1)
	switch {
	case !(f.bounds.Low < f.bounds.High):
		return note.Errorf(note.Usage, "%s has no room to be fitted, from %g to %g", f.Name, f.bounds.Low, f.bounds.High)
	case f.prior != nil && unboundedBelow:
		f.scale = f.prior.Quantile(0.84) - f.prior.Quantile(0.5) // about one sd
	case f.prior != nil:
		f.scale = f.prior.Quantile(0.5)
	case unboundedBelow && value > 0:
		f.bounds.Low = 0
	case unboundedBelow:
		return note.Errorf(note.Usage, "%s has no range", f.Name).
			Hintf("give it one in the model, or as in %v", option.Free.Is(f.Name+"=0:10"))
	}
	return nil
}

// clipToPriorSupport narrows the bounds to where the prior's density is not 0.
func (f *Free) clipToPriorSupport() {
	if f.prior != nil {
		f.bounds.Low = max(f.bounds.Low, f.prior.Quantile(0))
		f.bounds.High = min(f.bounds.High, f.prior.Quantile(1))
	}
}

// newPrior converts a prior of a checked model, whose arguments are constants.
func newPrior(d *model.Distribution) prior {
	a := d.Args[0].Node.Values[0]
	b := d.Args[len(d.Args)-1].Node.Values[0]
	switch d.Name {
	case "uniform":
		return distuv.Uniform{Min: a, Max: b}
	case "normal":
		return distuv.Normal{Mu: a, Sigma: b}
	case "lognormal":
		return distuv.LogNormal{Mu: a, Sigma: b}
	case "gamma":
		return distuv.Gamma{Alpha: a, Beta: b}
	case "beta":
		return distuv.Beta{Alpha: a, Beta: b}
	case "exponential":
		return distuv.Exponential{Rate: a}
	}
	return nil
}

// listNames joins the names of free parameters for a message.
func listNames(free []Free) string {
	var names []string
	for _, f := range free {
		names = append(names, f.Name)
	}
	return spell.List(names)
}
