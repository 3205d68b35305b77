package series

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const corrections = "negative values, as from corrections"

// noteValues tells of missing, suppressed and negative values, in one note for each kind.
func (d *draft) noteValues() {
	missing := "left empty, and never taken for 0"
	if d.asked.Sum || d.asked.Weekly {
		missing += "; a sum with a missing part is missing too"
	}
	opens := func(c *Column, i int) bool { return c.Cumulative && d.Times[i] == c.Opening }
	d.noteRows("no earlier total to count from", "left missing", opens)
	d.noteRows("missing values", missing, func(c *Column, i int) bool { return math.IsNaN(c.Values[i]) && !c.IsSuppressed(i) && !opens(c, i) })
	d.noteRows("suppressed counts", "left empty, as is any sum that holds one", (*Column).IsSuppressed)
	d.noteRows(corrections, "read as they are", func(c *Column, i int) bool { return c.Values[i] < 0 })
	d.noteRows("counts that follow a gap in a running total", "each covers the whole gap", func(c *Column, i int) bool {
		return c.Cumulative && i > 0 && (c.From[i] < d.Times[i-1] || d.Period > 0 && d.Times[i]-c.From[i] > 1.5*d.Period)
	})
}

func (d *draft) noteRows(what, done string, holds func(c *Column, i int) bool) {
	type finding struct {
		name  string
		times []float64
	}
	var found []finding
	for k := range d.Columns {
		var times []float64
		for i, t := range d.Times {
			if holds(&d.Columns[k], i) {
				times = append(times, t)
			}
		}
		if times != nil {
			found = append(found, finding{d.Columns[k].Name, times})
		}
	}
	if found == nil {
		return
	}
	d.file.notef(0, "%s: %s; %s", what, listOf(found, 6, func(f finding) string {
		text := fmt.Sprintf("%d in %s", len(f.times), quote(f.name))
		if len(found) <= 2 {
			text += " (" + listOf(f.times, 3, d.When) + ")"
		}
		return text
	}), done)
}

func (d *draft) noteRunningTotals() {
	var names []string
	for _, c := range d.Columns {
		if !c.Cumulative && !d.asked.Count && !slices.Contains(d.asked.Levels, fold(c.Name)) && keepsRising(c.Values) {
			names = append(names, c.Name)
		}
	}
	if names == nil {
		return
	}
	name := names[0]
	if d.asked.Split != "" {
		name, _, _ = strings.Cut(name, "[")
	}
	d.file.notef(0, "hardly ever falling, like a running total: %s; not changed, but %s would turn it into counts", list(names), flagWith("--cumulative", name))
}

// keepsRising allows a running total a few small corrections.
func keepsRising(values []float64) bool {
	var rises, falls, risen, fallen float64
	previous := math.NaN()
	for _, x := range values {
		if step := x - previous; step > 0 {
			rises, risen = rises+1, risen+step
		} else if step < 0 {
			falls, fallen = falls+1, fallen-step
		}
		if !math.IsNaN(x) {
			previous = x
		}
	}
	return rises >= 4 && 5*falls <= rises && 10*fallen <= risen
}

func (d *draft) noteAddedRates() {
	var names []string
	for _, c := range d.Columns {
		if (d.asked.Sum || d.asked.Weekly) && headsRate(c.Name) {
			names = append(names, c.Name)
		}
	}
	if names != nil {
		d.file.notef(0, "added up %s like counts, which is wrong for a rate or a share; --column picks the counts", list(names))
	}
}
