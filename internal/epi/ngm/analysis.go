// Package ngm derives from a model what is otherwise worked out by hand:
// its reproduction numbers, by the next-generation matrix, and what follows from them.
package ngm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/note"
)

// Request asks for the analysis of a scenario.
type Request struct {
	Model    *model.Model
	Scenario *model.Scenario
	Options  sim.Options // of the run up to At
	At       float64
	// Headlines leaves out the final size, the elasticities and the formula, which take the most time, and the notes on them.
	Headlines bool
}

// Figures are the numbers of an analysis. One that has no meaning is NaN, and a note says why.
type Figures struct {
	Rt, GrowthRate, DoublingTime, GenerationTime float64 // at the time asked for
	R0, HerdImmunity, FinalSize                  float64
}

// Report is the analysis of one scenario.
type Report struct {
	Scenario *model.Scenario
	At       float64
	Figures

	Elasticities []Elasticity
	Formula      string   // of R0, if it has a short one
	Infected     []string // the states that count as infected
	Population   float64  // of the host at the start, if there is one host
	// Susceptible is the one state that can be infected, if it has no groups and sets a threshold, and Naive how many it holds for R0.
	Susceptible string
	Naive       float64
	Notes       note.List
	Draws       []Figures // for the draws of a fit

	headlines bool
}

// Elasticity is d ln R0 / d ln parameter.
type Elasticity struct {
	model.Target
	Value float64
}

type analyst struct {
	*basic
	Report
	Scenario    *model.Scenario
	firstMoment []float64
}

// Analyze answers a request.
func Analyze(ctx context.Context, request Request) (*Report, error) {
	if request.Headlines {
		return analyze(ctx, request, nil)
	}
	return analyze(ctx, request, factors(request.Model))
}

// analyze gives the elasticities of some factors. With none, it gives no formula either.
func analyze(ctx context.Context, request Request, factors []model.Target) (*Report, error) {
	scenario, at := request.Scenario, request.At
	s := system.New(request.Model, system.Request{Scenario: scenario, Varied: factors, RecordFullState: true})
	ones := slices.Repeat([]float64{1}, len(s.Request.Varied))
	r, err := findRoles(s, ones)
	if err != nil {
		return nil, err
	}
	plan, err := planUntil(s, request.Options, at)
	if err != nil {
		return nil, err
	}
	results, err := new(batch.Job).Pool(plan).Run(ctx, [][]float64{ones})
	if err != nil {
		return nil, err
	} else if results[0].Err != nil {
		return nil, results[0].Err
	}
	rows, width := results[0].Rows, plan.Row.Size()
	a := &analyst{basic: linearise(r).compile(ctx, plan.Kernels()).basic(), Scenario: scenario, firstMoment: rows[:width]}
	a.Report = Report{Scenario: scenario, At: at, Infected: names(r.infected), Population: math.NaN(), headlines: request.Headlines}
	if len(r.hosts()) == 1 {
		a.Population = r.population(rows)
	}
	a.vary(ones)
	a.atTheStart()
	a.atTheMoment(rows[len(rows)-width:])
	a.FinalSize = math.NaN()
	if !a.headlines {
		var why string
		a.FinalSize, why, err = a.finalSize(ctx, a.R0)
		if why != "" {
			a.Notes.Add(note.Infof(note.NoValue, "there is no final size: %s", why))
		}
	}
	a.qualify(plan)
	if math.IsInf(a.R0, 0) {
		a.R0 = math.NaN()
	}
	return &a.Report, cmp.Or(err, ctx.Err())
}

// FirstInstant is the end of a run that is only to find the state at the start.
func FirstInstant(span model.Time) float64 {
	return span.Start + 1e-6*min(span.Every, span.End-span.Start)
}

// planUntil plans a run with rows at the start and at one time, which may lie past the model's end.
func planUntil(s *system.System, options sim.Options, at float64) (*sim.Plan, error) {
	span := s.Model.Time
	options.At, options.End = []float64{span.Start, at}, new(max(at, FirstInstant(span)))
	if at < span.Start {
		return nil, fmt.Errorf("%s is before the start, which is at %s", span.Describe(at), span.Describe(span.Start))
	}
	return sim.NewPlan(s, options)
}

// factors lists a factor on each parameter and, in a small model, on each of its few cells.
func factors(m *model.Model) (all []model.Target) {
	const fewCells, smallModel = 20, 2000
	for _, p := range m.Params {
		all = append(all, p.WholeTarget())
		for cell := 0; len(p.Shape) > 0 && cell < p.Shape.Size() && p.Shape.Size() <= fewCells && cells(m) <= smallModel; cell++ {
			all = append(all, p.CellTarget(cell))
		}
	}
	for i := range all {
		all[i].Relative = true
	}
	return all
}

func cells(m *model.Model) (count int) {
	for _, s := range m.States {
		count += s.Shape.Size() * s.Stages
	}
	return count
}

func (a *analyst) atTheStart() {
	a.R0 = a.steadyR0(a.firstMoment)
	if a.wavers {
		a.Notes.Add(note.Infof(note.NoValue, "there is no R0: the rates are not in proportion to the cases when these are few, as with I^0.9"))
	} else if !expr.IsFinite(a.R0) {
		a.Notes.Add(note.Infof(note.NoValue, "there is no R0: %s", a.whyNot(a.R0)))
	}
	a.describeNaive()
	for i, value := range a.elasticities(a.R0) {
		a.Elasticities = append(a.Elasticities, Elasticity{a.Request.Varied[i], value})
		if math.IsNaN(value) && a.R0 > 0 && expr.IsFinite(a.R0) {
			a.Notes.Add(note.Infof(note.NoValue, "R0 has no elasticity to %s: a rise and a fall do not mirror each other, as where two groups or strains tie", a.Request.Varied[i].Name))
		}
	}
	a.HerdImmunity = max(1-1/a.R0, 0)
	switch {
	case !expr.IsFinite(a.R0):
		a.HerdImmunity = math.NaN()
	case len(a.hosts()) > 1:
		a.HerdImmunity = math.NaN()
		a.Notes.Add(note.Infof(note.NoValue, "there is no one threshold of herd immunity for several host species. R0 counts each step between them as a generation, so that of a round trip is its square"))
	}
	if hosts := a.hosts(); len(hosts) == 1 && len(hosts[0].susceptible) == 1 && hosts[0].susceptible[0].People.Size == 1 && a.bent() == nil {
		a.Susceptible, a.Naive = hosts[0].susceptible[0].Name, a.naiveCode.Out[hosts[0].susceptible[0].Offset]
	}
	if expr.IsFinite(a.R0) && a.Request.Varied != nil {
		a.Formula = formula(a.Model, a.Scenario, a.firstMoment, a.R0)
	}
}

func (a *analyst) atTheMoment(moment []float64) {
	a.moveTo(a.At, moment, trace)
	a.Rt = a.radius(0)
	if !expr.IsFinite(a.Rt) && (expr.IsFinite(a.R0) || a.At != a.Model.Time.Start) {
		a.Notes.Add(note.Infof(note.NoValue, "there is no Rt: %s", a.whyNot(a.Rt)))
	}
	a.Notes = append(a.Notes, a.rtCaveats(moment)...)
	a.GenerationTime = a.generationTime(a.Rt)
	a.GrowthRate, a.DoublingTime = a.growthRate(a.Rt), math.NaN()
	if a.GrowthRate > 0 {
		a.DoublingTime = math.Ln2 / a.GrowthRate
	}
	if math.IsInf(a.Rt, 0) {
		a.Rt = math.NaN()
	}
}
