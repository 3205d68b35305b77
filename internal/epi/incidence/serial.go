package incidence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/io/data/array"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// maxSerialDays is the longest serial interval.
const maxSerialDays = 10_000

// SerialInterval is the distribution of the days from a case's onset to the onsets of the cases that it causes.
type SerialInterval struct {
	Weights []float64 // by day from day 0, whose weight is 0; they add up to 1
	Notes   note.List
}

// Moments gives the mean and the standard deviation, in days.
func (s SerialInterval) Moments() (mean, sd float64) {
	days := floats.Span(make([]float64, len(s.Weights)), 0, float64(len(s.Weights)-1))
	return stat.PopMeanStdDev(days, s.Weights)
}

// GammaSerialInterval discretises 1 + X, where X is a gamma variable with mean − 1 and sd, by sharing its mass linearly between
// neighbouring days. The weight of day k is then the second difference of the mean excess E[max(X − x, 0)] at x = k − 1.
func GammaSerialInterval(mean, sd float64) (SerialInterval, error) {
	if !(mean > 1 && sd >= 0.01 && mean+sd < maxSerialDays) {
		return SerialInterval{}, note.Errorf(note.Usage, "%v must be above 1 day, the shortest serial interval, and %v at least 0.01; both are in days",
			option.SIMean, option.SISD)
	}
	delay := gammaFromMoments(mean-1, sd)
	sizeBiased := distuv.Gamma{Alpha: delay.Alpha + 1, Beta: delay.Beta}
	excess := func(x float64) float64 { return delay.Mean()*sizeBiased.Survival(x) - x*delay.Survival(x) }
	weights := []float64{0}
	for remaining := 1.0; remaining > 1e-12; {
		day := float64(len(weights))
		if day > maxSerialDays {
			return SerialInterval{}, note.Errorf(note.Usage, "%v %g is too large for %v %g: the serial interval would reach beyond %d days",
				option.SISD, sd, option.SIMean, mean, maxSerialDays)
		}
		later := excess(day-1) - excess(day) // the mass after this day
		weights = append(weights, max(remaining-later, 0))
		remaining = later
	}
	return SerialInterval{Weights: weights}, nil
}

func gammaFromMoments(mean, sd float64) distuv.Gamma {
	return distuv.Gamma{Alpha: mean * mean / (sd * sd), Beta: mean / (sd * sd)}
}

// ReadSerialInterval reads a column of days and one of weights, or weights alone that start with the 0 of day 0.
func ReadSerialInterval(name string, raw []byte) (s SerialInterval, err error) {
	file, err := array.Parse(name, raw)
	if err != nil {
		return s, err
	}
	days, weights, err := file.Distribution()
	if err != nil {
		return s, err
	}
	s.Notes = file.Notes()
	place := note.Place{File: name}
	if days == nil {
		if weights[0] != 0 {
			return s, note.Errorf(note.BadData, "the first weight may be that of day 0 or of day 1").At(place).
				Hintf("add a column headed day, or start with the 0 of day 0")
		}
		for day := range weights {
			days = append(days, float64(day))
		}
		s.Notes.Add(note.Infof(note.Guess, "there is no column of days, so the first weight, 0, is taken for day 0").At(place).
			Hintf("if it is day 1, add a column headed day"))
	}
	if s.Weights, err = weightsByDay(days, weights, place); err != nil {
		return s, err
	}
	total := floats.Sum(s.Weights)
	if math.Abs(total-1) > 1e-6 {
		s.Notes.Add(note.Infof(note.Altered, "the weights add up to %.7g, not 1, so each was divided by that", total).At(place))
	}
	floats.Scale(1/total, s.Weights)
	return s, nil
}

// weightsByDay checks the weights, and puts each at its day. A day with no row has the weight 0.
func weightsByDay(days, weights []float64, place note.Place) ([]float64, error) {
	errorf := func(format string, args ...any) *note.Error {
		return note.Errorf(note.BadData, format, args...).At(place)
	}
	for i, day := range days {
		switch {
		case day != math.Floor(day) || math.Abs(day) > maxSerialDays:
			return nil, errorf("%g is no day of a serial interval", day).Hintf("give whole days up to %d, and then their weights", maxSerialDays)
		case slices.Contains(days[:i], day):
			return nil, errorf("day %g comes twice", day).Hintf("give each day one row, with its weight")
		case weights[i] < 0:
			return nil, errorf("day %g has the negative weight %g", day, weights[i])
		case day < 1 && weights[i] > 0:
			return nil, errorf("day %g has the weight %g, but the method lets a case cause others only from the next day on", day, weights[i]).
				Hintf("add that weight to day 1, or make it 0; if the rows start at day 1, number them so")
		}
	}
	if floats.Sum(weights) == 0 {
		return nil, errorf("every weight is 0")
	}
	byDay := make([]float64, int(slices.Max(days))+1)
	for i, day := range days {
		if day > 0 {
			byDay[int(day)] = weights[i]
		}
	}
	if looksLikeCDF(byDay) {
		return nil, errorf("the weights rise to 1, like a cumulative distribution").Hintf("give each day's own share")
	}
	return byDay, nil
}

// looksLikeCDF reports whether weights rise to about 1 in more than one step.
func looksLikeCDF(weights []float64) bool {
	endsAtOne := math.Abs(weights[len(weights)-1]-1) < 0.02
	return slices.IsSorted(weights) && endsAtOne && slices.ContainsFunc(weights, func(w float64) bool { return w > 0.02 && w < 0.98 })
}
