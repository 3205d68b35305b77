package kermack

import (
	"context"

	"github.com/kermack/kermack/internal/service"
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
	Remarks    []Note
}

// Optimize searches the whole of the ranges, on all cores, and refines what it finds.
func (m *Model) Optimize(ctx context.Context, goal Goal, options Options) (*Optimum, error) {
	found, err := options.caller().Optimize(ctx, service.OptimizeRequest{
		Setup:     options.setup(m.model),
		Vary:      goal.Vary,
		Minimize:  goal.Minimize,
		Maximize:  goal.Maximize,
		SubjectTo: goal.SubjectTo,
		Samples:   goal.Samples,
		Runs:      unlessZero(goal.Runs),
	})
	if err != nil {
		return nil, newError(err)
	}
	o := &Optimum{
		Feasible:   found.Goal.Feasible,
		Parameters: map[string]float64{},
		Objective:  found.Goal.Value,
		Measures:   map[string]float64{},
		Notes:      sentences(found.Notes),
		Remarks:    remarks(found.Notes),
	}
	for k, f := range found.Goal.Factors {
		o.Parameters[f.Name] = found.Goal.Point[k]
	}
	for cell, name := range found.Best.Results.Names() {
		o.Measures[name] = found.Best.Measures[cell]
	}
	return o, nil
}
