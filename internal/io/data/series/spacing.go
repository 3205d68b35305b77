package series

import (
	"math"
	"slices"
)

// A spacing is how far apart the rows of a series are. With neither period nor months, it is irregular.
type spacing struct {
	period  float64
	months  int
	changes int // the row from which another spacing holds, or 0
}

// spacingOf finds the step that most rows keep. Rows may be missing, and a few may be out of step.
func (d *draft) spacingOf(times []float64) spacing {
	switch {
	case d.unit == inWeeks, len(times) == 1 && headsWeeks(d.heading):
		return spacing{period: 7}
	case d.unit == inMonths:
		return spacing{months: 1}
	case len(times) < 2:
		return spacing{}
	case d.Dated && !headsWeeks(d.heading) && monthsApart(times) > 0:
		return spacing{months: monthsApart(times)}
	}
	gaps, seen, usual := make([]float64, len(times)-1), map[float64]int{}, 0.0
	for i := range gaps {
		gaps[i] = math.Round((times[i+1]-times[i])*1e9) / 1e9
		seen[gaps[i]]++
	}
	for gap, n := range seen {
		if n > seen[usual] || n == seen[usual] && gap < usual {
			usual = gap
		}
	}
	// Whole weeks between nearly all rows are no accident, however many are missing. Another step must repeat to count.
	const proof = 4
	headed := headsWeeks(d.heading) && (seen[usual] < proof || seen[usual] < len(gaps))
	switch {
	case (seen[7] > 0 || headed) && keepsStep(gaps, 7):
		usual = 7
	case usual == 0, 2*seen[usual] < len(gaps), seen[usual] == 1 && usual != 1, !keepsStep(gaps, usual):
		return spacing{}
	}
	if at := changeOfStep(gaps, usual); at >= 0 {
		return spacing{changes: max(at, 1)}
	}
	return spacing{period: usual}
}

func isMultiple(gap, step float64) bool { return math.Abs(gap/step-math.Round(gap/step)) < 1e-6 }

// keepsStep allows a fifth of the gaps to be out of step, or in a short series the two that one stray row makes.
func keepsStep(gaps []float64, step float64) bool {
	odd := 0
	for _, gap := range gaps {
		if !isMultiple(gap, step) {
			odd++
		}
	}
	return 5*odd <= len(gaps) || odd <= 2 && 3*odd <= len(gaps)
}

// changeOfStep finds a stretch with a step of its own, as when daily reports
// become weekly, whose rows would otherwise pass for single days. It gives the row between the two, or -1.
func changeOfStep(gaps []float64, step float64) int {
	const stretch = 4
	for i := 0; i+stretch <= len(gaps); i++ {
		gap := gaps[i]
		if isMultiple(gap, step) && gap < 3*step || slices.ContainsFunc(gaps[i:i+stretch], func(g float64) bool { return g != gap }) {
			continue
		}
		if i == 0 {
			return slices.IndexFunc(gaps, func(g float64) bool { return g != gap })
		}
		return i + 1
	}
	return -1
}

// noteSpacing tells of what is irregular in the times.
func (d *draft) noteSpacing(s spacing) {
	f := d.file
	switch {
	case s.months > 0:
		f.notef(0, "the rows are calendar months apart, which differ in length, so they have no regular spacing in days")
	case s.changes > 0:
		f.notef(0, "the spacing of the rows changes at %s, so they have no regular one; --since or --until keeps one part", d.When(d.Times[s.changes]))
	case s.period == 0 && len(d.Times) > 1:
		f.notef(0, "the rows have no regular spacing, so how much time each covers is not known")
	}
	if s.period == 0 {
		return
	}
	var odd, resumed []int
	absent := 0
	for i := 1; i < len(d.Times); i++ {
		gap := d.Times[i] - d.Times[i-1]
		if !isMultiple(gap, s.period) {
			odd = append(odd, i)
		}
		if skipped := int(math.Round(gap/s.period)) - 1; skipped > 0 {
			resumed, absent = append(resumed, i), absent+skipped
		}
	}
	if odd != nil {
		f.notef(0, "the spacing is %s, but not from %s; those rows keep their times", spellDays(s.period),
			listOf(odd, 3, func(i int) string { return d.When(d.Times[i-1]) + " to " + d.When(d.Times[i]) }))
	}
	if resumed != nil {
		f.notef(0, "%s missing, in %s (%s); a gap is left as it is, and never taken for 0", plural(absent, "row"), plural(len(resumed), "gap"),
			listOf(resumed, 4, func(i int) string {
				first, last := d.Times[i-1]+s.period, d.Times[i]-s.period
				if last-first < s.period/2 {
					return d.When(first)
				}
				return d.When(first) + " to " + d.When(last)
			}))
	}
}

func spellDays(days float64) string {
	if days == 1 {
		return "1 day"
	}
	return spellNumber(days) + " days"
}
