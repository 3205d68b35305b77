package ngm

import (
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/note"
)

// DeriveRt has a job fill in the series model.Rt, if it asks for that.
func DeriveRt(job *batch.Job) error {
	if !slices.ContainsFunc(job.Series, model.Series.IsRt) {
		return nil
	}
	for _, scenario := range job.Scenarios {
		if _, err := findRoles(system.New(job.Model, system.Request{Scenario: scenario}), nil); err != nil {
			return err
		}
	}
	job.RecordFullState, job.PostProcess = true, deriveRt
	return nil
}

func deriveRt(plan *sim.Plan) func(context.Context, sim.Input, *sim.Result) {
	r, err := findRoles(plan.System, nil)
	if err != nil {
		return func(_ context.Context, _ sim.Input, result *sim.Result) { *result = sim.Result{Err: err} }
	}
	k, shown := linearise(r).compile(context.Background(), plan.Kernels()), plan.Row[:len(plan.Request.Series)].Size()
	var columns []int
	for i, series := range plan.Request.Series {
		if series.IsRt() {
			columns = append(columns, plan.Row[:i].Size())
		}
	}
	return func(ctx context.Context, input sim.Input, result *sim.Result) {
		k.ctx = ctx
		k.vary(input.Point)
		clear(k.cases) // so that no run depends on the one that its thread made before
		result.Notes = slices.Concat(result.Notes, r.rtCaveats(result.Rows[len(result.Rows)-plan.Row.Size()+shown:]))
		rows, why := make([]float64, 0, len(plan.Times)*shown), ""
		for i, t := range plan.Times {
			row := result.Rows[i*plan.Row.Size():][:plan.Row.Size()]
			k.moveTo(t, row[shown:], trace)
			rt := k.radius(0)
			if !expr.IsFinite(rt) {
				rt, why = math.NaN(), k.whyNot(rt)
			}
			for _, column := range columns {
				row[column] = rt
			}
			rows = append(rows, row[:shown]...)
		}
		result.Rows = rows
		if why != "" {
			result.Notes = append(slices.Clip(result.Notes), note.Infof(note.NoValue, "Rt is empty in some rows: %s", why))
		}
	}
}

// whyNot explains the last radius found, which is not finite.
func (k *nextGeneration) whyNot(radius float64) string {
	switch {
	case k.endless >= 0:
		return "nobody ever leaves " + k.CellName(k.cells[k.endless]) + " or recovers from there, so a case infects without end"
	case math.IsInf(radius, 1):
		return "the infected do not dwindle even without new infections, so a case infects without end"
	case len(k.cases) > denseOrder:
		return "the next-generation matrix has no clear leading eigenvalue: more cases cause fewer infections, or many like groups infect each other one way only"
	}
	return "more cases would cause fewer infections, or the rates have no derivative there"
}
