package kermack

import (
	"context"
	"errors"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/policy"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Goal asks for the best values of some parameters. Its texts are measures' names, or expressions.
type Goal struct {
	Vary               []string // as in a Sweep
	Minimize, Maximize string   // one of the two
	SubjectTo          []string // conditions, as in "peak(I) <= 500"
	Samples            int      // that the search begins with; 0 means 1024 for each parameter, up to 8192
	Runs               int      // of a stochastic method, whose mean counts at each point; 0 means 100
}

// Optimum is the answer to a Goal: the best point or, if it is not feasible, the closest.
type Optimum struct {
	Feasible   bool
	Parameters map[string]float64
	Objective  float64
	Measures   map[string]float64
	Notes      []string
}

// Optimize searches the whole of the ranges, on all cores, and refines what it finds.
func (m *Model) Optimize(ctx context.Context, goal Goal, options Options) (*Optimum, error) {
	if (goal.Minimize == "") == (goal.Maximize == "") {
		return nil, errors.New("a goal needs one of Minimize and Maximize")
	}
	g := policy.Goal{Job: &batch.Job{}, Maximise: goal.Maximize != "", Samples: goal.Samples}
	err := m.configureEquations(g.Job, options, goal.Runs)
	if err == nil {
		err = g.Parse([3]string{"Vary", "the objective", "SubjectTo"}, goal.Vary, goal.Minimize+goal.Maximize, goal.SubjectTo)
	}
	if err == nil {
		err = ask(ctx, g.Job, &g)
	}
	var best batch.Run
	if err == nil {
		best, err = g.Best(ctx, nil)
	}
	if err != nil {
		return nil, err
	}
	o := &Optimum{g.Feasible, map[string]float64{}, g.Value, map[string]float64{}, g.Notes.Say(wording.Flags)}
	for k, f := range g.Factors {
		o.Parameters[f.Name] = g.Point[k]
	}
	for cell, name := range best.Results.Names() {
		o.Measures[name] = best.Measures[cell]
	}
	return o, nil
}
