package batch

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// MaxRuns limits the points of a design, and the runs at each.
const MaxRuns = sim.RunsPerSample

// MaxSerial is the greatest [sim.Input.Serial], that of the last run at the last point of a sample.
const MaxSerial = MaxRuns * sim.RunsPerSample

// Targets lists what some factors vary.
func Targets(factors []Factor) (targets []model.Target) {
	for _, f := range factors {
		targets = append(targets, f.Target)
	}
	return targets
}

// Factor is a varied parameter: it takes the listed Values, or else those of a range.
type Factor struct {
	model.Target
	Values []float64
	model.Range
}

// ParseFactors reads each of x, x=0.1:0.4 or x=1,2,5. origin names the option, for errors.
func ParseFactors(m *model.Model, origin string, texts []string) ([]Factor, error) {
	if len(texts) == 0 {
		return nil, fmt.Errorf("%s must name a parameter, as in beta, beta=0.1:0.4 or beta=0.1,0.2", origin)
	}
	factors := make([]Factor, len(texts))
	for i, text := range texts {
		var err error
		if factors[i], err = parseFactor(m, origin, text); err != nil {
			return nil, err
		}
	}
	return factors, nil
}

func parseFactor(m *model.Model, origin, text string) (f Factor, err error) {
	name, values, hasValues := model.SplitSetting(text)
	if f.Target, err = m.ParseTarget(origin, name); err != nil {
		return f, err
	}
	origin += " " + name
	low, high, isRange := strings.Cut(values, ":")
	switch {
	case !hasValues && f.Param.Range == nil:
		err = fmt.Errorf("%s has no range in the model: give one, as in %s=0.1:0.4, or a list, as in %[2]s=1,2,5", name, origin)
	case !hasValues:
		f.Range = *f.Param.Range
	case strings.Contains(high, ":"):
		err = note.Errorf(note.Usage, "%s: a range is low:high, and %v gives its number of points", origin, option.Steps)
	case dashedRange(values):
		err = fmt.Errorf("%s: a range is written with a colon, as in 0.1:0.4", origin)
	case isRange:
		if f.Low, err = m.ParseNumber(origin, low); err == nil {
			f.High, err = m.ParseNumber(origin, high)
		}
	default:
		f.Values, err = m.ParseNumbers(origin, values)
	}
	return f, err
}

// dashedRange reports whether text is like 0.1-0.4, which would pass for one negative value.
func dashedRange(text string) bool {
	first, second, _ := strings.Cut(text, "-")
	low, errLow := strconv.ParseFloat(first, 64)
	high, errHigh := strconv.ParseFloat(second, 64)
	return errLow == nil && errHigh == nil && low < high
}

// Design is a numbered set of points, any of which can be had without the others.
type Design struct {
	Factors   []Factor
	samples   int
	sequences []halton // of each factor; nil for a grid
}

// Grid is every combination of the factors' values, the last changing fastest.
// A range gives steps evenly spaced values.
func Grid(factors []Factor, steps int) (Design, error) {
	if steps < 2 || steps > 1_000_000 {
		return Design{}, errors.New("a range takes from 2 to 1000000 steps")
	}
	d := Design{Factors: slices.Clone(factors)}
	points := 1.0
	for i, f := range factors {
		if f.Values == nil {
			d.Factors[i].Values = evenlySpaced(f.Range, steps)
		}
		points *= float64(len(d.Factors[i].Values))
	}
	if points > MaxRuns {
		return Design{}, fmt.Errorf("this grid has %.3g points, and the limit is %d: take fewer steps, or samples", points, MaxRuns)
	}
	return d, d.check()
}

func evenlySpaced(r model.Range, steps int) []float64 {
	values := make([]float64, steps)
	for k := range values {
		part := float64(k) / float64(steps-1)
		// Fifteen digits make the values the decimals that one would write: 0.3, not 0.30000000000000004.
		values[k], _ = strconv.ParseFloat(strconv.FormatFloat(float64((1-part)*r.Low)+float64(part*r.High), 'g', 15, 64), 64)
	}
	values[0], values[steps-1] = r.Low, r.High
	return values
}

// Sample is n points that fill the factors' space evenly. The points of a
// smaller sample with the same seed are the first of them.
func Sample(factors []Factor, n int, seed uint64) (Design, error) {
	if n < 1 || n > MaxRuns {
		return Design{}, fmt.Errorf("the number of samples must lie between 1 and %d", MaxRuns)
	}
	d := Design{Factors: factors, samples: n, sequences: newHalton(len(factors), seed)}
	return d, d.check()
}

// Doubled is a sample with each factor twice over, and so two independent points in each of its own.
func (d Design) Doubled(seed uint64) Design {
	return Design{Factors: slices.Repeat(d.Factors, 2), samples: d.samples, sequences: newHalton(2*len(d.Factors), seed)}
}

// UnitSample is n points that fill a unit cube evenly.
func UnitSample(dimensions, n int, seed uint64) [][]float64 {
	factors := slices.Repeat([]Factor{{Range: model.Range{High: 1}}}, dimensions)
	return Design{Factors: factors, samples: n, sequences: newHalton(dimensions, seed)}.Points(0, n)
}

// At is the value that lies a part of the way through a factor's range or list.
func (f *Factor) At(part float64) float64 {
	if f.Values != nil {
		return f.Values[min(int(part*float64(len(f.Values))), len(f.Values)-1)]
	}
	return min(f.Low+float64(part*(f.High-f.Low)), f.High)
}

func (d Design) check() error {
	for i, f := range d.Factors {
		if !(f.Low <= f.High) {
			return fmt.Errorf("the range of %s runs backwards: write the lower bound first", f.Name)
		}
		for _, other := range d.Factors[:i] {
			if f.Overlaps(other.Target) {
				return fmt.Errorf("%s is varied twice", f.Name)
			}
		}
	}
	return nil
}

// IsSample reports whether the design is a sample, and not a grid.
func (d Design) IsSample() bool { return d.samples > 0 }

// Len is the number of points.
func (d Design) Len() int {
	if d.IsSample() {
		return d.samples
	}
	points := 1
	for _, f := range d.Factors {
		points *= len(f.Values)
	}
	return points
}

// Points returns count points, from number first on.
func (d Design) Points(first, count int) [][]float64 {
	n := len(d.Factors)
	points, values := make([][]float64, count), make([]float64, count*n)
	for i := range points {
		points[i] = values[i*n:][:n:n]
		rest := first + i
		for k := n - 1; k >= 0; k-- {
			f := &d.Factors[k]
			if d.IsSample() {
				points[i][k] = f.At(d.sequences[k].at(rest))
			} else {
				points[i][k] = f.Values[rest%len(f.Values)]
				rest /= len(f.Values)
			}
		}
	}
	return points
}
