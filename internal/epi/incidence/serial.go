package incidence

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/text/note"
)

// longestSerial is in days.
const longestSerial = 10_000

// Serial is the distribution of the days from a case's onset to those of the cases that it causes.
type Serial struct {
	Weights []float64 // from day 0, which has none; they add up to 1
	Notes   note.List
}

// Moments gives the mean and the standard deviation, in days.
func (s Serial) Moments() (mean, sd float64) {
	return stat.PopMeanStdDev(floats.Span(make([]float64, len(s.Weights)), 0, float64(len(s.Weights)-1)), s.Weights)
}

// GammaSerial is 1 plus a gamma variable X of that sd and of mean − 1, its mass shared linearly between
// neighbouring days. The weight of day k is then the second difference of E[max(X − x, 0)] at x = k − 1.
func GammaSerial(mean, sd float64) (Serial, error) {
	if !(mean > 1 && sd >= 0.01 && mean+sd < longestSerial) {
		return Serial{}, errors.New("--si-mean must be above 1 day, the shortest serial interval, and --si-sd at least 0.01; both are in days")
	}
	delay := gammaWith(mean-1, sd)
	weighted := distuv.Gamma{Alpha: delay.Alpha + 1, Beta: delay.Beta}
	excess := func(x float64) float64 { return delay.Mean()*weighted.Survival(x) - x*delay.Survival(x) }
	weights := []float64{0}
	for left := 1.0; left > 1e-12; {
		day := float64(len(weights))
		if day > longestSerial {
			return Serial{}, fmt.Errorf("--si-sd %g is too large for --si-mean %g: the serial interval would reach beyond %d days", sd, mean, longestSerial)
		}
		later := excess(day-1) - excess(day)
		weights, left = append(weights, max(left-later, 0)), later
	}
	return Serial{Weights: weights}, nil
}

func gammaWith(mean, sd float64) distuv.Gamma {
	return distuv.Gamma{Alpha: mean * mean / (sd * sd), Beta: mean / (sd * sd)}
}

// ReadSerial reads a column of days and one of weights, or weights alone that start with the 0 of day 0.
func ReadSerial(name string, raw []byte) (s Serial, err error) {
	file, err := series.Parse(name, raw)
	if err != nil {
		return s, err
	}
	days, weights, err := file.Distribution()
	if err != nil {
		return s, err
	}
	s.Notes = file.Notes()
	if days == nil {
		if weights[0] != 0 {
			return s, fmt.Errorf("%s: the first weight may be that of day 0 or of day 1: add a column headed day, or start with the 0 of day 0", name)
		}
		for day := range weights {
			days = append(days, float64(day))
		}
		addf(&s.Notes, "%s: there is no column of days, so the first weight, 0, is taken for day 0; if it is day 1, add a column headed day", name)
	}
	if s.Weights, err = byDay(days, weights); err != nil {
		return s, fmt.Errorf("%s: %w", name, err)
	}
	total := floats.Sum(s.Weights)
	if math.Abs(total-1) > 1e-6 {
		addf(&s.Notes, "%s: the weights add up to %.7g, not 1, so each was divided by that", name, total)
	}
	floats.Scale(1/total, s.Weights)
	return s, nil
}

// byDay puts each weight at its day. A day with no row has none.
func byDay(days, weights []float64) ([]float64, error) {
	for i, day := range days {
		switch {
		case day != math.Floor(day) || math.Abs(day) > longestSerial:
			return nil, fmt.Errorf("%g is no day of a serial interval: give whole days up to %d, and then their weights", day, longestSerial)
		case slices.Contains(days[:i], day):
			return nil, fmt.Errorf("day %g comes twice: give each day one row, with its weight", day)
		case weights[i] < 0:
			return nil, fmt.Errorf("day %g has the negative weight %g", day, weights[i])
		case day < 1 && weights[i] > 0:
			return nil, fmt.Errorf("day %g has the weight %g, but the method lets a case cause others only from the next day on: "+
				"add that weight to day 1, or make it 0; if the rows start at day 1, number them so", day, weights[i])
		}
	}
	if floats.Sum(weights) == 0 {
		return nil, errors.New("every weight is 0")
	}
	placed := make([]float64, int(slices.Max(days))+1)
	for i, day := range days {
		if day > 0 {
			placed[int(day)] = weights[i]
		}
	}
	if slices.IsSorted(placed) && math.Abs(placed[len(placed)-1]-1) < 0.02 && slices.ContainsFunc(placed, func(w float64) bool { return w > 0.02 && w < 0.98 }) {
		return nil, errors.New("the weights rise to 1, like a cumulative distribution: give each day's own share")
	}
	return placed, nil
}
