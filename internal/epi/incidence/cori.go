package incidence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// Cori is the method of Cori et al. (2013), Am. J. Epidemiol. The cases I(t) of a day are Poisson with mean Rt·Λ(t),
// where the total infectiousness is the earlier cases weighted by the serial interval w:
//
//	Λ(t) = Σ w(k)·I(t − k)
//
// Rt is taken to be constant over a sliding window. Its gamma prior is conjugate, so with sums over the window,
//
//	Rt ~ Gamma(prior shape + Σ I, prior rate + Σ Λ)
type Cori struct {
	SerialInterval     SerialInterval
	Window             int // in days
	PriorMean, PriorSD float64
}

// Check refuses settings that mean nothing.
func (c Cori) Check() error {
	switch {
	case c.Window < 1:
		return note.Errorf(note.Usage, "%v must be 1 day or more", option.Window)
	case !(min(c.PriorMean, c.PriorSD) >= 0.001 && max(c.PriorMean, c.PriorSD) <= 1000):
		return note.Errorf(note.Usage, "%v and %v must lie between 0.001 and 1000", option.PriorMean, option.PriorSD)
	}
	return nil
}

// A Caveat is the chief reason to doubt a window's estimate, or why it has none.
type Caveat string

// The caveats, the most serious first.
const (
	NoEarlierCases Caveat = "no earlier cases" // the posterior would be the prior, so there is no estimate
	Early          Caveat = "early"            // the serial interval reaches back before the first case
	FewCases       Caveat = "few cases"        // the posterior is wide, or the prior still weighs on it
)

// Window is the posterior of Rt over the days up to End. Its summaries are NaN where the data say nothing.
type Window struct {
	End                            float64
	Mean, SD, Lower, Median, Upper float64 // Lower and Upper bound the 95% credible interval
	Cases                          float64
	Filled                         bool // it holds a day whose count is not the file's own
	Caveat                         Caveat
}

// Reproduction is Rt in every window.
type Reproduction struct {
	Cori    // the settings
	Daily   Daily
	Windows []Window
	Notes   note.List
}

// Estimate applies the method to the column cases, in windows from the second day on.
func (c Cori) Estimate(s *data.Series) (*Reproduction, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	r := &Reproduction{Cori: c, Notes: slices.Clone(c.SerialInterval.Notes)}
	cases, err := findColumn(s, &r.Notes, Cases)
	if err != nil {
		return nil, err
	}
	r.Daily, err = dailyIncidence(s, cases, &r.Notes)
	if err != nil {
		return nil, err
	}
	days := len(r.Daily.Cases)
	if days <= c.Window {
		return nil, note.Errorf(note.BadData, "a window of %d days needs a day before it, and the counts cover %d in all", c.Window, days).
			Hintf("give more, or a shorter %v", option.Window)
	}
	r.Windows = c.posteriors(r.Daily)
	r.noteCaveats(s)
	return r, nil
}

// posteriors estimates every window.
func (c Cori) posteriors(daily Daily) (windows []Window) {
	const (
		minInfectiousness = 0.01 // in cases; not 0, since a gamma's tail never quite ends
		maxUnobserved     = 0.05 // the share of the serial interval that may fall before the first case
		maxCV             = 0.3  // the posterior's coefficient of variation, as in EpiEstim
		maxPriorWeight    = 0.1  // in the posterior mean
	)
	cases := daily.Cases
	prior := gammaFromMoments(c.PriorMean, c.PriorSD)
	infectiousness := convolve(cases, c.SerialInterval.Weights)
	observed := convolve(sinceFirstCase(cases), c.SerialInterval.Weights) // the share of each day's serial interval that the data cover
	meanSerial, _ := c.SerialInterval.Moments()
	for end := c.Window + 1; end <= len(cases); end++ {
		start := end - c.Window
		w := Window{
			End:    daily.First + float64(end-1),
			Cases:  floats.Sum(cases[start:end]),
			Filled: slices.Contains(daily.Filled[start:end], true),
		}
		totalInfectiousness := floats.Sum(infectiousness[start:end])
		posterior := distuv.Gamma{Alpha: prior.Alpha + w.Cases, Beta: prior.Beta + totalInfectiousness}
		withinMeanSerial := float64(end) <= meanSerial+1e-6
		switch {
		case totalInfectiousness < minInfectiousness:
			w.Caveat = NoEarlierCases
		case withinMeanSerial, floats.Sum(observed[start:end]) < (1-maxUnobserved)*float64(c.Window):
			w.Caveat = Early
		case posterior.StdDev() > maxCV*posterior.Mean(), prior.Beta > maxPriorWeight*posterior.Beta:
			w.Caveat = FewCases
		}
		if w.Caveat == NoEarlierCases || withinMeanSerial {
			nan := math.NaN()
			w.Mean, w.SD, w.Lower, w.Median, w.Upper = nan, nan, nan, nan, nan
		} else {
			w.Mean = posterior.Mean()
			w.SD = posterior.StdDev()
			w.Lower = posterior.Quantile(0.025)
			w.Median = posterior.Quantile(0.5)
			w.Upper = posterior.Quantile(0.975)
		}
		windows = append(windows, w)
	}
	return windows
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
		r.Notes.Add(note.Infof(note.Altered,
			"the column filled marks %s with a day that was changed; the windows of the next serial interval feel it too",
			listTimes(s, "window", filled)))
	}
	if times := ends[NoEarlierCases]; times != nil {
		r.Notes.Add(note.Infof(note.NoValue, "no estimate for %s with no earlier cases to cause any: it would only repeat the prior",
			listTimes(s, "window", times)))
	}
	if times := ends[Early]; times != nil {
		r.Notes.Add(note.Infof(note.Assumption,
			"up to %s it is too early for the serial interval: cases caused before the data begin are put down to the first ones, so Rt is too high",
			s.When(slices.Max(times))))
	}
	if times := ends[FewCases]; times != nil {
		r.Notes.Add(note.Infof(note.Imprecise, "too few cases in or before %s, so the prior still weighs on Rt", listTimes(s, "window", times)).
			Hintf("a longer %v holds more", option.Window))
	}
}
