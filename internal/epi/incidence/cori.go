package incidence

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
)

// The defaults of Cori et al.
const (
	DefaultWindow    = 7
	DefaultPriorMean = 5
	DefaultPriorSD   = 5
)

// Cori is the method of Cori et al. (2013), Am. J. Epidemiol. A day's cases are Poisson with mean Rt·Λ,
// where the infectiousness Λ is the earlier cases weighted by the serial interval. With Rt constant
// over a window, its gamma prior gains the window's cases in shape and its Λ in rate.
type Cori struct {
	Serial             Serial
	Window             int // in days
	PriorMean, PriorSD float64
}

// Check refuses settings that mean nothing.
func (c Cori) Check() error {
	switch {
	case c.Window < 1:
		return errors.New("--window must be 1 day or more")
	case !(min(c.PriorMean, c.PriorSD) >= 0.001 && max(c.PriorMean, c.PriorSD) <= 1000):
		return errors.New("--prior-mean and --prior-sd must lie between 0.001 and 1000")
	}
	return nil
}

// A Caveat is the chief reason to doubt a window's estimate, or why it has none.
type Caveat string

// The caveats, the gravest first.
const (
	NoSource Caveat = "no earlier cases"
	Early    Caveat = "early"
	Few      Caveat = "few cases"
)

// Window is the posterior of Rt over the days up to End. Its figures are NaN where the data say nothing.
type Window struct {
	End                            float64
	Mean, SD, Lower, Median, Upper float64 // the interval holds 95%
	Cases                          float64
	Filled                         bool // it holds a day whose count is not the file's own
	Caveat                         Caveat
}

// Reproduction is Rt in every window.
type Reproduction struct {
	Cori
	Daily   Daily
	Windows []Window
	Notes   note.List
}

// Estimate applies the method to the column cases, in windows from the second day on.
func (c Cori) Estimate(s *data.Series) (*Reproduction, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	r := &Reproduction{Cori: c, Notes: slices.Clone(c.Serial.Notes)}
	cases, err := column(s, &r.Notes, Cases)
	if err == nil {
		r.Daily, err = everyDay(s, cases, &r.Notes)
	}
	if err != nil {
		return nil, err
	}
	if days := len(r.Daily.Cases); days <= c.Window {
		return nil, fmt.Errorf("a window of %d days needs a day before it, and the counts cover %d in all: give more, or a shorter --window", c.Window, days)
	}
	r.slide()
	r.noteCaveats(s)
	return r, nil
}

// slide estimates every window.
func (r *Reproduction) slide() {
	const (
		leastSource = 0.01 // of one case's infectiousness; a gamma's tail never quite ends
		mostUnseen  = 0.05 // of the serial interval
		mostCV      = 0.3  // as in EpiEstim
		mostPrior   = 0.1  // of the weight in the posterior mean
	)
	cases, prior := r.Daily.Cases, gammaWith(r.PriorMean, r.PriorSD)
	source, seen := convolve(cases, r.Serial.Weights), convolve(sinceFirstCase(cases), r.Serial.Weights)
	meanSerial, _ := r.Serial.Moments()
	for end := r.Window + 1; end <= len(cases); end++ {
		start := end - r.Window
		w := Window{End: r.Daily.First + float64(end-1), Cases: floats.Sum(cases[start:end]), Filled: slices.Contains(r.Daily.Filled[start:end], true)}
		infectiousness := floats.Sum(source[start:end])
		posterior := distuv.Gamma{Alpha: prior.Alpha + w.Cases, Beta: prior.Beta + infectiousness}
		tooSoon := float64(end) <= meanSerial+1e-6
		switch {
		case infectiousness < leastSource:
			w.Caveat = NoSource
		case tooSoon, floats.Sum(seen[start:end]) < (1-mostUnseen)*float64(r.Window):
			w.Caveat = Early
		case posterior.StdDev() > mostCV*posterior.Mean(), prior.Beta > mostPrior*posterior.Beta:
			w.Caveat = Few
		}
		if nan := math.NaN(); w.Caveat == NoSource || tooSoon {
			w.Mean, w.SD, w.Lower, w.Median, w.Upper = nan, nan, nan, nan, nan
		} else {
			w.Mean, w.SD = posterior.Mean(), posterior.StdDev()
			w.Lower, w.Median, w.Upper = posterior.Quantile(0.025), posterior.Quantile(0.5), posterior.Quantile(0.975)
		}
		r.Windows = append(r.Windows, w)
	}
}

// convolve gives Σ x[t−k]·weights[k] for each t.
func convolve(x, weights []float64) []float64 {
	sums := make([]float64, len(x))
	for lag, weight := range weights[:min(len(weights), len(x))] {
		floats.AddScaled(sums[lag:], weight, x[:len(x)-lag])
	}
	return sums
}

// sinceFirstCase is 0 on the days before the first case, and 1 from then on.
func sinceFirstCase(cases []float64) []float64 {
	begun := make([]float64, len(cases))
	for day, x := range cases {
		if x > 0 || day > 0 && begun[day-1] > 0 {
			begun[day] = 1
		}
	}
	return begun
}

func (r *Reproduction) noteCaveats(s *data.Series) {
	ends := map[Caveat][]float64{}
	var filled []float64
	for _, w := range r.Windows {
		ends[w.Caveat] = append(ends[w.Caveat], w.End)
		if w.Filled {
			filled = append(filled, w.End)
		}
	}
	if filled != nil {
		addf(&r.Notes, "the column filled marks %s with a day that was changed; the windows of the next serial interval feel it too", some(s, "window", filled))
	}
	if times := ends[NoSource]; times != nil {
		addf(&r.Notes, "no estimate for %s with no earlier cases to cause any: it would only repeat the prior", some(s, "window", times))
	}
	if times := ends[Early]; times != nil {
		addf(&r.Notes, "up to %s it is too early for the serial interval: cases caused before the data begin are put down to the first ones, so Rt is too high", s.When(slices.Max(times)))
	}
	if times := ends[Few]; times != nil {
		addf(&r.Notes, "too few cases in or before %s, so the prior still weighs on Rt; a longer --window holds more", some(s, "window", times))
	}
}
