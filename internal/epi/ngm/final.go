package ngm

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// renewal names a flow that keeps refilling the susceptibles, if every host has one.
func (a *analyzer) renewal() (flow string) {
	r := a.roles
	sources, _ := r.infectionEnds()
	recovered := r.downstream(r.infected, without(sources, r.infected))
	var newborn states
	for _, t := range r.live {
		if t.From.State == nil && !isInfection(t) {
			newborn = with(newborn, t.To.State)
		}
	}
	immature := without(r.downstream(newborn, sources), sources)
	for _, host := range a.hosts {
		refills := func(t system.Transition) bool {
			if !slices.Contains(host, t.To.State) || !slices.Contains(sources, t.To.State) || isInfection(t) {
				return false
			}
			isNaive := slices.Contains(cellsOf(t.To.State, a.population.naive), true)
			return isNaive && (t.From.State == nil || slices.Contains(recovered, t.From.State) || slices.Contains(immature, t.From.State))
		}
		at := slices.IndexFunc(r.live, refills)
		if at < 0 {
			return ""
		}
		flow = r.live[at].Name
	}
	return flow
}

// finalSize counts the infections that follow from a moment if the rates stay as they are at its time. It runs the
// equations ever longer, until a second half adds nothing and no later wave can come. Where there is no such number, it says why.
func (a *analyzer) finalSize(t float64, moment []float64) (byFlow []float64, why string, err error) {
	k := a.matrix
	k.moveTo(t, slices.Concat(a.settlement.moment[:a.system.Cells], moment[a.system.Cells:]), trace)
	canSpread := !(k.radius(0) <= 1)
	if flow := a.renewal(); flow != "" && canSpread {
		return nil, fmt.Sprintf("the flow %s keeps bringing new susceptibles, so the epidemic need never end", flow), nil
	}
	frozen := *a.system.Model
	request := system.Request{Scenario: a.request.Scenario, Frozen: &system.Moment{System: a.system, Values: moment}, RecordFullState: true}
	for _, flow := range a.infectFlows() {
		total := flow.Series().Summed()
		total.IsIncrement = false
		request.Series = append(request.Series, total)
	}
	flows := len(request.Series)
	longest := min(2e5, max(2e4, 2e8/float64(a.system.Cells)))
	for span := 400.0; ; span = min(3*span, longest) {
		frozen.Time = model.Time{Start: t, End: t + span, Every: span / 2}
		plan, err := sim.NewPlan(system.New(&frozen, request), sim.Options{Method: "ode", Rtol: 1e-10, Atol: 1e-40})
		if err != nil {
			return nil, "", err
		}
		rows, err := rowsAt(k.ctx, new(batch.Job).Pool(plan), nil)
		if err != nil {
			return nil, "the model cannot run to the end of its epidemic with rates that stay as they are", k.ctx.Err()
		}
		byFlow = floats.SubTo(make([]float64, flows), rows[2][:flows], rows[0][:flows])
		whole, secondHalf := floats.Sum(byFlow), floats.Sum(rows[2][:flows])-floats.Sum(rows[1][:flows])
		withCells := func(row []float64) []float64 {
			return slices.Concat(row[flows:][:a.system.Cells], moment[a.system.Cells:])
		}
		if secondHalf <= 1e-8*whole && (whole == 0 || !canSpread || k.staysOver(t, withCells(rows[1]), withCells(rows[2]), moment)) {
			return byFlow, "", nil
		}
		if span == longest {
			return nil, fmt.Sprintf("the epidemic is not over after %.0f years", span/365.25), nil
		}
	}
}

func (a *analyzer) infectFlows() []*model.Symbol {
	return slices.DeleteFunc(slices.Clone(a.system.Model.Flows), func(flow *model.Symbol) bool { return !a.matrix.linear.infects(flow) })
}

// staysOver reports whether the reproduction number at the later of two moments is below 1 and has stopped rising, for the
// strains that were present at first. It is also true where there is no such number, as when everyone is infectious for good.
func (k *matrix) staysOver(t float64, earlier, later, first []float64) bool {
	present := k.moveToPresent(t, first)
	radiusAt := func(moment []float64) float64 {
		k.moveTo(t, moment, trace)
		k.restrict(present)
		return k.radius(0)
	}
	before, after := radiusAt(earlier), radiusAt(later)
	return k.endless >= 0 || after < 1 && after <= before+1e-6
}

// findFinalSizes gives the report the final size of the start, and what is still to come from a moment.
func (a *analyzer) findFinalSizes(moment []float64) error {
	report, start := a.report, a.system.Model.Time.Start
	byFlow, why, err := a.finalSize(start, a.firstMoment)
	switch {
	case err != nil:
		return err
	case why != "":
		report.Notes.Add(note.Infof(note.NoValue, "there is no final size: %s", why))
	default:
		report.FinalSize = floats.Sum(byFlow)
	}
	if why == "" && len(a.hosts) > 1 {
		var shares []string
		for i, flow := range a.infectFlows() {
			shares = append(shares, human.Round(byFlow[i])+" by "+flow.Name)
		}
		report.Notes.Add(note.Infof(note.Assumption, "the final size counts the infections of every species: %s", spell.List(shares)))
	}
	if report.At == start {
		report.StillToCome = report.FinalSize
		return nil
	}
	byFlow, whyLater, err := a.finalSize(report.At, moment)
	switch {
	case whyLater == "":
		report.StillToCome = floats.Sum(byFlow)
	case whyLater != why:
		report.Notes.Add(note.Infof(note.NoValue, "there is no number of infections still to come: %s", whyLater))
	}
	return err
}
