package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/text/human"
)

// A report gathers the rows of the two tables, and the notes below them.
type report struct {
	comparisons, budgets [][]string
	notes                []string
}

// A target is a bound on a measurement. The zero target sets none.
type target struct{ min, max float64 }

// cells gives the cells under "target" and "met".
func (t target) cells(value float64) []string {
	switch {
	case t.min > 0:
		return []string{fmt.Sprintf("≥ %g", t.min), verdict(value >= t.min)}
	case t.max > 0:
		return []string{fmt.Sprintf("≤ %g", t.max), verdict(value <= t.max)}
	}
	return []string{"", ""}
}

func verdict(met bool) string {
	if met {
		return "yes"
	}
	return "**no**"
}

// compare adds a row for the seconds that each side takes over one unit of work.
func (r *report) compare(workload string, p peer, theirs, ours float64) {
	r.comparisons = append(r.comparisons, slices.Concat(
		[]string{workload, p.name, rounded(theirs * 1e6), rounded(ours * 1e6), rounded(theirs / ours)},
		p.target.cells(theirs/ours), []string{p.agreement}))
}

func (r *report) budget(name string, value float64, t target, from string) {
	r.budgets = append(r.budgets, slices.Concat([]string{name, rounded(value)}, t.cells(value), []string{from}))
}

// ratio adds a budget that is one time over another.
func (r *report) ratio(name string, numerator, denominator float64, t target) {
	if numerator <= 0 || denominator <= 0 { // as a difference of two noisy times may be
		r.note(fmt.Sprintf("Too noisy to measure %s: take more `-rounds`", name))
		return
	}
	r.budget(name, numerator/denominator, t, fmt.Sprintf("%s ms, %s ms", rounded(numerator*1e3), rounded(denominator*1e3)))
}

func (r *report) note(text string) {
	if !slices.Contains(r.notes, text) {
		r.notes = append(r.notes, text)
	}
}

func (r *report) isEmpty() bool { return len(r.comparisons)+len(r.budgets)+len(r.notes) == 0 }

func (r *report) markdown() string {
	text := markdown(r.comparisons, "workload", "peer", "peer, µs", "kermack, µs", "ratio", "target", "met", "answers") +
		markdown(r.budgets, "budget", "measured", "target", "met", "from")
	if r.notes != nil {
		text += "\n- " + strings.Join(r.notes, "\n- ") + "\n"
	}
	return text
}

func markdown(rows [][]string, header ...string) string {
	if rows == nil {
		return ""
	}
	text := "\n"
	for _, row := range slices.Concat([][]string{header, slices.Repeat([]string{"---"}, len(header))}, rows) {
		text += "| " + strings.Join(row, " | ") + " |\n"
	}
	return text
}

// rounded keeps three digits, as a timing has no more.
func rounded(x float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return human.Round(math.Round(x/unit) * unit)
}
