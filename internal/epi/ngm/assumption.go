package ngm

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/text/spell"
)

// noteAssumptions says what the figures take for granted, wherever the model could make that matter.
func (a *analyzer) noteAssumptions(plan *sim.Plan) {
	r, report := a.roles, a.report
	a.noteChangingRates()
	sources, _ := r.infectionEnds()
	var reinfected states
	for _, s := range without(within(sources, r.infected), r.infectious) {
		if slices.ContainsFunc(a.matrix.linear.newInfections, func(n newInfection) bool { return n.transition.From.State == s }) {
			reinfected = append(reinfected, s)
		}
	}
	if reinfected != nil {
		report.Notes.Add(note.Infof(note.Assumption, "%s can be infected, but counts as infected already, because plain flows lead from there to the infectious", spell.List(names(reinfected))))
	}
	if len(r.infectious) == 0 {
		a.noteOnR0(note.Infof(note.Assumption, "no infect flow grows with the infected, so no case causes another"))
	}
	if plan.Method == "euler" || plan.Method == "rk4" && plan.Step > 1 {
		figures := "the growth rate and final size are those"
		if a.request.Headlines {
			figures = "the doubling time is that"
		}
		report.Notes.Add(note.Infof(note.Assumption, "%s of the differential equations, from which steps of %s stray", figures, plan.Method))
	}
}

func (a *analyzer) noteChangingRates() {
	var rates []*expr.Node
	for _, t := range a.roles.live {
		rates = append(rates, t.Node)
	}
	schedule := a.system.Schedule
	if !readsTime(rates...) && len(schedule.Triggers) == 0 && len(schedule.Moves) == 0 {
		return
	}
	if a.request.Period > 0 {
		if len(schedule.Moves) > 0 {
			a.noteOnR0(note.Infof(note.Assumption, "the R0 of the period leaves out the rules that move people once"))
		}
		if !a.request.Headlines && !math.IsNaN(a.report.FinalSize) {
			a.report.Notes.Add(note.Infof(note.Assumption, "the final size holds for the rates of the start"))
		}
		return
	}
	figures := "R0, herd immunity and the final size"
	if a.request.Headlines {
		figures = "R0, the doubling time and herd immunity"
	}
	changing := note.Infof(note.Assumption, "rates or rules change with time: %s hold for the rates of the start", figures)
	if a.mayBeSeasonal(rates) {
		changing = changing.Hintf("if they repeat, as each year, %v gives the R0 of the whole cycle", option.Period.Is("365"))
		a.report.NotesOnR0.Add(note.Infof(note.Assumption, "the rates change with time, and R0 is for those of the start"))
	}
	a.report.Notes.Add(changing)
}

// mayBeSeasonal reports whether rates have a formula in t that can repeat, or turn as often as those of school terms, for over a year.
func (a *analyzer) mayBeSeasonal(rates []*expr.Node) (may bool) {
	const manyTurns, year = 8, 366
	expr.Walk(func(n *expr.Node) {
		canRepeat := n.Kind == expr.KindMap && (n.Op == expr.OpSin || n.Op == expr.OpCos || n.Op == expr.OpFloor)
		may = may || canRepeat && expr.Reads(model.T, n)
	}, rates...)
	span := a.system.Model.Time
	return may || a.system.Schedule.Stops.Size >= manyTurns && span.End-span.Start > year
}
