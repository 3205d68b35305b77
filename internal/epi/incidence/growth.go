package incidence

import (
	"fmt"
	"math"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
)

// Interval is a figure with its 95% interval.
type Interval struct{ Value, Lower, Upper float64 }

// Growth is an exponential fitted to a column.
type Growth struct {
	Column      string
	IsLevel     bool      // the column is the number ill on a date, not the new cases of a period
	Counts      []Count   // those used
	Fitted      []float64 // for each of them
	Rate        Interval  // a day
	Dispersion  float64   // the variance of the counts about the line, over that of Poisson counts
	Exponential bool      // false if the counts plainly follow another curve
	Notes       note.List
}

// EstimateGrowth regresses the column cases, or else active, on time.
func EstimateGrowth(s *data.Series) (*Growth, error) {
	g := &Growth{}
	c, err := column(s, &g.Notes, Cases, Active)
	if err != nil {
		return nil, err
	}
	g.Column, g.IsLevel = c.Name, c == s.Column(Active) && c.From == nil
	g.take(s, c)
	t, err := regress(g.Counts)
	if err != nil {
		return nil, fmt.Errorf("%q gives no rate of growth: %w", c.Name, err)
	}
	reach := margin(0.95, t.variance, len(g.Counts)-2)
	g.Rate, g.Fitted, g.Dispersion = Interval{t.rate, t.rate - reach, t.rate + reach}, t.fitted, t.dispersion
	if math.IsNaN(reach) {
		addf(&g.Notes, "two counts show nothing of their noise, so there is no interval")
	} else if g.IsLevel {
		addf(&g.Notes, "%q counts the same people on many days, so its errors are not independent and the interval is too narrow", c.Name)
	}
	if doubt := g.departure(s); doubt != "" {
		addf(&g.Notes, "growth is not exponential: %s, so one rate misleads; choose a stretch with --since and --until, or see kermack rt", doubt)
	} else {
		g.Exponential = true
	}
	return g, nil
}

// take keeps the counts that a Poisson regression can use.
func (g *Growth) take(s *data.Series, c *data.Column) {
	counts, known := countsOf(s, c)
	left := map[string][]float64{}
	for i, count := range counts {
		switch {
		case c.IsSuppressed(i):
			left["suppressed"] = append(left["suppressed"], count.To)
		case isMissing(count):
			left["missing"] = append(left["missing"], count.To)
		case count.Value < 0:
			left["negative"] = append(left["negative"], count.To)
		case g.IsLevel:
			g.Counts = append(g.Counts, Count{count.To - 1, count.To, count.Value})
		default:
			g.Counts = append(g.Counts, count)
		}
	}
	for _, kind := range [...]string{"negative", "suppressed", "missing"} {
		if left[kind] != nil {
			addf(&g.Notes, "the regression leaves out %s", some(s, kind+" count", left[kind]))
		}
	}
	if !known && !g.IsLevel && len(counts) > 1 {
		addf(&g.Notes, "every count is taken to cover the same length of time; if each covers the days since the row before, give the running total with --cumulative")
	}
}

// departure says how the counts plainly differ from an exponential, or nothing.
// A difference must be both beyond their noise and large enough to matter.
func (g *Growth) departure(s *data.Series) string {
	half := len(g.Counts) / 2
	early, errEarly := regress(g.Counts[:half])
	late, errLate := regress(g.Counts[half:])
	if errEarly == nil && errLate == nil {
		change := math.Abs(late.rate - early.rate)
		if change > margin(0.99, early.variance+late.variance, len(g.Counts)-4) && change > max(math.Abs(early.rate), math.Abs(late.rate))/4 {
			return fmt.Sprintf("the rate is %.3g a day up to %s and %.3g after", early.rate, s.When(g.Counts[half-1].To), late.rate)
		}
	}
	var misplaced, total float64
	for i, c := range g.Counts {
		misplaced, total = misplaced+max(c.Value-g.Fitted[i], 0), total+c.Value
	}
	if misplaced > total/3 && g.Dispersion > 3 {
		return fmt.Sprintf("the line puts %.0f%% of the cases in other rows than theirs", 100*misplaced/total)
	}
	return ""
}

// DoublingTime is in days. It is NaN unless the rate is positive, and its upper end is infinite if the rate may not be.
func (g *Growth) DoublingTime() Interval { return timeToDouble(g.Rate) }

// HalvingTime is DoublingTime for a negative rate.
func (g *Growth) HalvingTime() Interval {
	return timeToDouble(Interval{-g.Rate.Value, -g.Rate.Upper, -g.Rate.Lower})
}

func timeToDouble(rate Interval) Interval {
	if rate.Value <= 0 {
		return Interval{math.NaN(), math.NaN(), math.NaN()}
	}
	return Interval{math.Ln2 / rate.Value, math.Ln2 / rate.Upper, math.Ln2 / max(rate.Lower, 0)}
}
