package present

import (
	"cmp"
	"fmt"
	"math"

	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/text/human"
)

// A figure is one number of a report: for programs, and for people.
type figure struct {
	key, label     string
	value          float64
	shown, meaning string
}

// intervals gives each figure the range that holds 95% of a fit's draws. It is NaN if some of them have no such figure.
func intervals(m *model.Model, r *ngm.Report) (all []fit.Interval) {
	var values [][]float64
	for _, draw := range r.Draws {
		values = append(values, nil)
		for _, f := range figures(m, draw) {
			values[len(values)-1] = append(values[len(values)-1], f.value)
		}
	}
	for k := 0; values != nil && k < len(values[0]); k++ {
		all = append(all, fit.Central(mcmc.Column(values, k)))
	}
	return all
}

// shownFigures are the figures, each with its interval if it has one.
func shownFigures(m *model.Model, r *ngm.Report) []figure {
	all := figures(m, r)
	for k, i := range intervals(m, r) {
		if show := map[bool]func(float64) string{false: human.Round, true: Percent}[all[k].key == "herd_immunity"]; !math.IsNaN(i.Lower) {
			all[k].shown += " (" + show(i.Lower) + " to " + show(i.Upper) + ")"
		}
	}
	return all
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
	all := []figure{
		{"r0", "R0", r.R0, "", "infections that one case causes in a population that has not met the disease"},
		{"rt", "Rt", r.Rt, "", "infections that one case causes " + when},
		{"growth_rate", "growth rate", r.GrowthRate, "", fmt.Sprintf("a day: the epidemic then %s by %s daily, once its mix of cases has settled", course, Percent(math.Abs(math.Expm1(r.GrowthRate))))},
		{"doubling_time", "doubling time", r.DoublingTime, "", doubling},
		{"generation_time", "generation time", r.GenerationTime, "", "days, on average, from one infection to those that it causes"},
		{"herd_immunity", "herd immunity", r.HerdImmunity, Percent(r.HerdImmunity), herd},
		{"final_size", "final size", r.FinalSize, "", size},
	}
	for i, f := range all {
		all[i].shown = cmp.Or(f.shown, human.Round(f.value))
		if math.IsNaN(f.value) && (f.key != "doubling_time" || !(r.GrowthRate < 0)) {
			all[i].meaning = "none here"
		}
	}
	return all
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
