package score

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// notePeriods warns where dates match but periods may not, as when a week's forecast meets its Saturday's count.
func (e *Evaluation) notePeriods(truth File) {
	for _, group := range GroupBy(e.Dated(), e.truths.headings...) {
		ahead, seen := period(group), shortestStep(slices.Collect(maps.Keys(e.Observed(group[0].Task))))
		if ahead != seen && !math.IsInf(ahead+seen, 0) && min(ahead, seen) < 28 {
			e.notef("the forecasts are %g days apart and the values of %s %g: if they count different periods, the scores mean nothing; --weekly adds days up into weeks",
				ahead, truth.Name, seen)
			return
		}
	}
}

// period is the days that each forecast of one thing seems to cover, or infinite if nothing shows it.
func period(forecasts []*Forecast) float64 {
	task := forecasts[0].Task
	if strings.HasPrefix(task[Target], "wk ") { // as the hubs name weekly targets
		return 7
	}
	var dates []float64
	for _, f := range forecasts {
		dates = append(dates, f.Date)
	}
	step := shortestStep(dates)
	made, errMade := time.Parse(time.DateOnly, task[referenceDate])
	horizon, errHorizon := strconv.ParseFloat(task[Horizon], 64)
	if math.IsInf(step, 0) && errMade == nil && errHorizon == nil && horizon != 0 {
		return (dates[0] - float64(made.Unix()/secondsInDay)) / horizon
	}
	return step
}

// shortestStep is infinite unless there are two dates.
func shortestStep(dates []float64) float64 {
	dates = slices.Compact(slices.Sorted(slices.Values(dates)))
	step := math.Inf(1)
	for i := 1; i < len(dates); i++ {
		step = min(step, dates[i]-dates[i-1])
	}
	return step
}

// noteMeans tells what the means mix, and which of them cannot be had.
func (e *Evaluation) noteMeans() {
	scored := e.scored()
	for _, heading := range [...]string{Target, Scenario, Model} {
		if labels := labelsOf(scored, heading); len(labels) > 1 {
			e.notef("the overall scores, and those by horizon, mix forecasts that differ in %s (%s); each has its own scores too", heading, quoted(labels))
		}
	}
	differs := func(f *Forecast) bool {
		return !slices.EqualFunc(f.quantiles, scored[0].quantiles, func(a, b quantile) bool { return sameLevel(a.level, b.level) })
	}
	if slices.ContainsFunc(scored, differs) {
		e.notef("the forecasts have different levels of quantiles, so their scores are not strictly comparable")
	}
	if slices.ContainsFunc(scored, (*Forecast).isLopsided) {
		e.notef("some levels do not pair up into central intervals, so wis is only the mean of twice the pinball loss")
	}
	all := e.Overall()
	for _, figure := range [...]struct {
		name, needs string
		value       float64
	}{{"coverage50", "0.25 and 0.75", all.Coverage50}, {"coverage95", "0.025 and 0.975", all.Coverage95}, {"mae", "0.5", all.MAE}} {
		if math.IsNaN(figure.value) {
			e.notef("there is no %s: it needs every forecast to have the quantile %s", figure.name, figure.needs)
		}
	}
}

func (f *Forecast) isLopsided() bool {
	return slices.ContainsFunc(f.quantiles, func(q quantile) bool { return math.IsNaN(f.At(1 - q.level)) })
}
