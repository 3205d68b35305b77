package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/spell"
)

// MaxFree limits the parameters of a fit.
const MaxFree = 100

// Free is one cell of a parameter that is to be fitted.
type Free struct {
	model.Target
	model.Range // infinite where nothing bounds it
	prior       prior
	hasRange    bool    // of its own, not from the prior
	typical     float64 // a size, where it has no upper bound
}

type prior interface {
	LogProb(float64) float64
	CDF(float64) float64
	Quantile(float64) float64
}

// ParseFree reads lists such as beta,mu[high],k=1:50. With none, it takes the parameters that have a prior.
func ParseFree(m *model.Model, origin string, lists []string) (all []Free, err error) {
	var texts, ranged []string
	for _, list := range lists {
		texts = append(texts, model.SplitList(list)...)
	}
	for _, p := range m.Params {
		if p.Prior != nil && len(lists) == 0 {
			texts = append(texts, p.Name)
		} else if p.Range != nil {
			ranged = append(ranged, p.Name)
		}
	}
	if texts == nil {
		return nil, fmt.Errorf("no parameter has a prior, so say which to fit, as in %s %s", origin, strings.Join(append(ranged, "beta")[:max(len(ranged), 1)], ","))
	}
	for _, text := range texts {
		some, err := parseFree(m, origin, text)
		if err != nil {
			return nil, err
		}
		for _, f := range some {
			if slices.ContainsFunc(all, func(other Free) bool { return other.Name == f.Name }) {
				return nil, fmt.Errorf("%s is freed twice", f.Name)
			} else if all = append(all, f); len(all) > MaxFree {
				return nil, fmt.Errorf("a fit takes at most %d free values, and each cell of a parameter is one", MaxFree)
			}
		}
	}
	return all, nil
}

func parseFree(m *model.Model, origin, text string) (cells []Free, err error) {
	name, _, hasRange := model.SplitSetting(text)
	target, err := m.Target(origin, strings.TrimSpace(name))
	if err != nil {
		return nil, err
	}
	f := Free{Range: model.Range{Low: math.Inf(-1), High: math.Inf(1)}}
	if hasRange {
		factors, err := batch.ParseFactors(m, origin, []string{text})
		if err != nil {
			return nil, err
		} else if factors[0].Values != nil {
			return nil, fmt.Errorf("%s %s: give a range, as in %s=0.1:0.4; to start from a value or to fix one, use --set", origin, text, name)
		}
		f.Range = factors[0].Range
	} else if target.Param.Range != nil {
		f.Range = *target.Param.Range
	}
	if target.Param.Prior != nil {
		f.prior = priorOf(target.Param.Prior)
	}
	f.hasRange = hasRange || target.Param.Range != nil
	if !f.hasRange {
		f.keepToPrior()
	}
	for _, cell := range target.Cells {
		own := f
		own.Target, own.typical = target.Param.Cell(int(cell)), m.Values(target.Param)[cell]
		switch {
		case !(f.Low < f.High):
			return nil, fmt.Errorf("%s has no room to be fitted, from %g to %g", own.Name, f.Low, f.High)
		case f.prior != nil && math.IsInf(f.Low, -1):
			own.typical = f.prior.Quantile(0.84) - f.prior.Quantile(0.5)
		case f.prior != nil:
			own.typical = f.prior.Quantile(0.5)
		case math.IsInf(f.Low, -1) && own.typical > 0:
			own.Low = 0
		case math.IsInf(f.Low, -1):
			return nil, fmt.Errorf("%s has no range: give it one in the model, or as in %s %[1]s=0:10", own.Name, origin)
		}
		cells = append(cells, own)
	}
	return cells, nil
}

// keepToPrior narrows the range to where the prior is not 0.
func (f *Free) keepToPrior() {
	if f.prior != nil {
		f.Low, f.High = max(f.Low, f.prior.Quantile(0)), min(f.High, f.prior.Quantile(1))
	}
}

func priorOf(d *model.Distribution) prior {
	a, b := d.Args[0].Node.Values[0], d.Args[len(d.Args)-1].Node.Values[0]
	return map[string]prior{
		"uniform": distuv.Uniform{Min: a, Max: b}, "normal": distuv.Normal{Mu: a, Sigma: b}, "lognormal": distuv.LogNormal{Mu: a, Sigma: b},
		"gamma": distuv.Gamma{Alpha: a, Beta: b}, "beta": distuv.Beta{Alpha: a, Beta: b}, "exponential": distuv.Exponential{Rate: a},
	}[d.Name]
}

// A range from 0 goes as sinh(bend × u), which is logarithmic down to a fiftieth of its top.
const bend = 5

var twiceSinhOfBend = 2 * math.Sinh(bend)

// at maps the unit interval, where searches and samplers move, onto the range, and gives the slope too.
// Where the range spans orders of magnitude, so do equal steps.
func (f *Free) at(u float64) (x, slope float64) {
	switch {
	case math.IsInf(f.High, 1):
		u = min(max(u, 1e-12), 1-1e-12)
		if math.IsInf(f.Low, -1) {
			return f.prior.Quantile(0.5) + 2*f.typical*logit(u), 2 * f.typical / (u * (1 - u))
		}
		return f.Low + f.typical*u/(1-u), f.typical / ((1 - u) * (1 - u))
	case f.Low == 0:
		grown := math.Expm1(bend * u) // for the sinh and the cosh of that
		x, slope = f.High*(grown+grown/(grown+1))/twiceSinhOfBend, f.High*bend*(grown+1+1/(grown+1))/twiceSinhOfBend
	case f.Low > 0:
		x = f.Low * math.Pow(f.High/f.Low, u)
		slope = x * math.Log(f.High/f.Low)
	default:
		x, slope = f.Low+u*(f.High-f.Low), f.High-f.Low
	}
	if u == 1 {
		return f.High, slope
	}
	return min(x, f.High), slope
}

// place is the inverse of at.
func (f *Free) place(x float64) float64 {
	low, high := 0.0, 1.0
	for range 60 {
		if there, _ := f.at((low + high) / 2); there < x {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
	return high
}

func logit(u float64) float64    { return math.Log(u / (1 - u)) }
func logistic(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

func names(free []Free) (all []string) {
	for _, f := range free {
		all = append(all, f.Name)
	}
	return all
}

func listed(free []Free) string { return spell.List(names(free)) }
