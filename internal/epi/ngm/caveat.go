package ngm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// This file says what the figures assume, wherever a model could make that matter.

func listed(some states) string { return spell.List(names(some)) }

// peopled lists those of some states that hold anyone at a moment.
func peopled(some states, moment []float64) states {
	return slices.DeleteFunc(slices.Clone(some), func(s *system.State) bool { return slices.Max(moment[s.Offset:][:s.People.Size]) == 0 })
}

func (a *analyst) qualify(plan *sim.Plan) {
	var rates []*expr.Node
	for _, t := range a.live {
		rates = append(rates, t.Node)
	}
	read := expr.CellsRead(rates...)
	timed := slices.ContainsFunc([]*expr.Node{model.T, model.CurveT, model.SegmentStart}, func(input *expr.Node) bool { return read[input].End > 0 })
	ofStart, ofEquations := "R0, herd immunity and the final size", "the growth rate and final size are those"
	if a.headlines {
		ofStart, ofEquations = "R0, the doubling time and herd immunity", "the doubling time is that"
	}
	if timed || len(a.Schedule.Triggers) > 0 || len(a.Schedule.Moves) > 0 {
		a.Notes.Add(note.Infof(note.Assumption, "rates or rules change with time: %s hold for the rates of the start", ofStart))
	}
	if both := without(within(a.sources(), a.infected), a.infectious); len(both) > 0 {
		a.Notes.Add(note.Infof(note.Assumption, "%s can be infected, but counts as infected already, because plain flows lead from there to the infectious", listed(both)))
	}
	if len(a.infectious) == 0 {
		a.Notes.Add(note.Infof(note.Assumption, "no infect flow grows with the infected, so no case causes another"))
	}
	if plan.Method == "euler" || plan.Method == "rk4" && plan.Step > 1 {
		a.Notes.Add(note.Infof(note.Assumption, "%s of the differential equations, from which steps of %s stray", ofEquations, plan.Method))
	}
}

// describeNaive says whom R0 takes for susceptible.
func (a *analyst) describeNaive() {
	for _, k := range a.hosts() {
		there := peopled(k.susceptible, a.firstMoment)
		if others := without(there, k.susceptible[:1]); len(others) > 0 {
			a.Notes.Add(note.Infof(note.Assumption, "those who start in %s can be infected too, so for R0 they stay there: if they are partly immune, it is not that of a wholly susceptible population", listed(others)))
		}
		moved := peopled(without(without(k.states, k.susceptible), a.infected), a.firstMoment)
		switch {
		case len(moved) > 0 && len(there) > 1:
			a.Notes.Add(note.Infof(note.Assumption, "for R0, those who start in %s are shared among %s by their sizes. That is WRONG if these are ages, places or species: write ages and places as a group, and give species no state in common", listed(moved), listed(there)))
		case len(moved) == 1 && len(k.states) == 1+len(k.susceptible)+len(within(k.states, a.infected)) && slices.Contains(a.affected, moved[0]) && len(a.hosts()) == 1:
			a.Notes.Add(note.Infof(note.Assumption, "for R0, those who start in %s are taken for immune, and count as susceptible", listed(moved)))
		case len(moved) > 0:
			a.Notes.Add(note.Infof(note.Assumption, "for R0, those who start in %s count as susceptible. If they are not immune but dead, or larvae, let no one flow link them to the rest: write A -> B as A -> and -> B", listed(moved)))
		}
	}
	for _, k := range a.kinds {
		if apart := peopled(k.states, a.firstMoment); len(k.susceptible) == 0 && len(apart) > 0 && len(within(k.states, a.affected)) == 0 {
			a.Notes.Add(note.Infof(note.Assumption, "no flow links %s to the susceptibles, so for R0 those who start there stay there: if they are immune, R0 and herd immunity already allow for that", listed(apart)))
		}
	}
	if drifting := a.drifting(); len(drifting) > 0 && a.R0 > 0 {
		a.Notes.Add(note.Infof(note.Assumption, "%s would change even with no disease, as by births or vaccination: R0 is for the numbers of the start, not for where they would settle", listed(drifting)))
	}
}

// drifting lists the susceptible states that are not at rest in the moment last moved to.
func (a *analyst) drifting() (found states) {
	atMoment, evaluate := a.atMoment(), a.machine.Evaluator(0)
	for _, k := range a.hosts() {
		for _, s := range k.susceptible {
			net, gross := make([]float64, s.People.Size), 0.0
			for _, t := range a.live {
				for i, end := range []system.End{t.From, t.To} {
					if end.State == s && !isInfection(t) {
						rates := expr.Scatter(evaluate(atMoment(t.Node)), end.Cells, len(net)).Values
						floats.AddScaled(net, float64(2*i-1), rates)
						gross += floats.Sum(rates)
					}
				}
			}
			if gross > math.Sqrt(trace) && floats.Norm(net, 1) > 0.05*gross {
				found = append(found, s)
			}
		}
	}
	return found
}

// bent names the flows that are not in proportion to the infected who drive them.
func (r *roles) bent() (flows []string) {
	for _, t := range r.live {
		own := within(states{t.From.State}, r.infected)
		if isInfection(t) {
			own = without(r.infectious, own)
		}
		seeds := map[*expr.Node]*expr.Node{}
		for _, s := range own {
			seeds[s.People] = expr.Fill(1, s.People.Size)
		}
		slope := differentiators(seeds)(t)
		isBent := len(own) > 0 && (expr.Vanishes(slope) || slices.ContainsFunc(own, func(s *system.State) bool { return expr.Reads(s.People, slope) }))
		t.Node = slope
		if isInfection(t) {
			isBent = len(own) > 0 && !expr.Vanishes(differentiators(seeds)(t))
		}
		if isBent && !slices.Contains(flows, t.Name) {
			flows = append(flows, t.Name)
		}
	}
	return flows
}

// unreached lists the infectious states that nobody is in at a moment, and that those who are cannot lead to.
func (r *roles) unreached(moment []float64) states {
	reached := peopled(r.infected, moment)
	for count := 0; count < len(reached); {
		count = len(reached)
		for _, t := range r.live {
			if len(drivers(t, reached, without(r.infected, reached))) > 0 {
				reached = within(with(reached, t.To.State), r.infected)
			}
		}
	}
	if len(reached) == 0 {
		return nil
	}
	return without(r.infectious, reached)
}

// rtCaveats says where Rt is not what its name promises, from a moment on.
func (r *roles) rtCaveats(moment []float64) (notes note.List) {
	if bent := r.bent(); bent != nil {
		notes.Add(note.Infof(note.Assumption, "the flow %s is not in proportion to the infected, so Rt and the growth rate tell what one more case would add: the epidemic itself may grow while Rt is below 1, or shrink while it is above", spell.List(bent)))
	}
	if absent := r.unreached(moment); len(absent) > 0 {
		notes.Add(note.Infof(note.Assumption, "nobody is in %s, or on the way there: Rt and the growth rate are those of whichever disease would spread best, be it present or not", listed(absent)))
	}
	return notes
}
