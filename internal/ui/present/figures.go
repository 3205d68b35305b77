package present

import (
	"fmt"
	"math"

	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/human"
)

// A figure is one number of a report: for programs, and for people.
type figure struct {
	key, label     string
	value          float64
	lower, upper   float64 // of the range that holds 95% of a fit's draws, or NaN
	shown, meaning string
}

func figures(m *model.Model, r *ngm.Report) []figure {
	when := "at the start"
	if r.At != m.Time.Start {
		when = "at time " + moment(m.Time, r.At)
	}
	course, doubling := "grows", "days in which cases double at that rate"
	if !(r.GrowthRate > 0) {
		course, doubling = "shrinks", fmt.Sprintf("cases do not double: they halve in %s days", human.Round(-math.Ln2/r.GrowthRate))
	}
	herd := "with so many immune, evenly spread, a case would cause less than one other"
	if r.HerdImmunity == 0 {
		herd = "none is needed: with R0 not above 1, a few cases start no epidemic"
	}
	size := "infections still to come if nothing changes"
	if r.Population > 0 {
		size += ": " + Percent(r.FinalSize/r.Population) + " of the population"
	}
	newFigure := func(key, label string, of func(ngm.Figures) float64, show func(float64) string, meaning string) figure {
		f := figure{key: key, label: label, value: of(r.Figures), shown: show(of(r.Figures)), meaning: meaning}
		f.lower, f.upper = r.Interval(of)
		if !math.IsNaN(f.lower) {
			f.shown += " (" + show(f.lower) + " to " + show(f.upper) + ")"
		}
		halves := key == "doubling_time" && r.GrowthRate < 0
		if math.IsNaN(f.value) && !halves {
			f.meaning = "none here"
		}
		return f
	}
	growth := fmt.Sprintf("a day: the epidemic then %s by %s daily, once its mix of cases has settled", course, Percent(math.Abs(math.Expm1(r.GrowthRate))))
	return []figure{
		newFigure("r0", "R0", func(f ngm.Figures) float64 { return f.R0 }, human.Round, "infections that one case causes in a population that has not met the disease"),
		newFigure("rt", "Rt", func(f ngm.Figures) float64 { return f.Rt }, human.Round, "infections that one case causes "+when),
		newFigure("growth_rate", "growth rate", func(f ngm.Figures) float64 { return f.GrowthRate }, human.Round, growth),
		newFigure("doubling_time", "doubling time", func(f ngm.Figures) float64 { return f.DoublingTime }, human.Round, doubling),
		newFigure("generation_time", "generation time", func(f ngm.Figures) float64 { return f.GenerationTime }, human.Round, "days, on average, from one infection to those that it causes"),
		newFigure("herd_immunity", "herd immunity", func(f ngm.Figures) float64 { return f.HerdImmunity }, Percent, herd),
		newFigure("final_size", "final size", func(f ngm.Figures) float64 { return f.FinalSize }, human.Round, size),
	}
}

// Percent writes a share to three digits.
func Percent(share float64) string {
	if math.IsNaN(share) {
		return human.Round(share)
	}
	return rounded(100*share, 3) + "%"
}

func rounded(x float64, digits int) string {
	scale := math.Pow10(digits - 1 - int(math.Floor(math.Log10(math.Abs(x)))))
	if x == 0 || math.IsNaN(x*scale) || math.IsInf(x*scale, 0) {
		return human.Round(x)
	}
	return human.Round(math.Round(x*scale) / scale)
}
