package ngm

import (
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/program"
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

// deriveRt returns a function that puts Rt into each row of a result, and cuts the moment off its end.
func deriveRt(plan *sim.Plan) func(context.Context, sim.Input, *sim.Result) {
	r, err := findRoles(plan.System, nil)
	if err != nil {
		return func(_ context.Context, _ sim.Input, result *sim.Result) { *result = sim.Result{Err: err} }
	}
	k := newMatrix(context.Background(), linearise(r), plan.Kernels())
	curvature := newCurvature(k)
	shown := plan.Row[:len(plan.Request.Series)].Size()
	var columns []int
	for i, series := range plan.Request.Series {
		if series.IsRt() {
			columns = append(columns, plan.Row[:i].Size())
		}
	}
	return func(ctx context.Context, input sim.Input, result *sim.Result) {
		k.ctx = ctx
		k.frame.vary(input.Point)
		clear(k.cases) // so that no run depends on the one that its thread made before
		rows, notes := make([]float64, 0, len(plan.Times)*shown), slices.Clone(result.Notes)
		for i, t := range plan.Times {
			row := result.Rows[i*plan.Row.Size():][:plan.Row.Size()]
			k.moveToPresent(t, row[shown:])
			rt := k.radius(0)
			if !expr.IsFinite(rt) {
				notes.Add(note.Infof(note.NoValue, "Rt is empty in some rows: %s", k.whyNone(rt)))
				rt = math.NaN()
			}
			notes.Add(curvature.notes()...)
			for _, column := range columns {
				row[column] = rt
			}
			rows = append(rows, row[:shown]...)
		}
		result.Rows, result.Notes = rows, notes
	}
}

// A curvature watches for infect flows that F does not reproduce, such as one that grows with a power of the cases.
type curvature struct {
	flows  []string
	totals program.Routine // three for each flow: as F has it, as the cases cause it, and with imports
}

func newCurvature(k *matrix) *curvature {
	l, c := k.linear, &curvature{}
	nobody := map[*expr.Node]*expr.Node{}
	for _, s := range l.roles.infected {
		nobody[s.People] = expr.Fill(0, s.People.Size)
	}
	var totals []*expr.Node
	for _, n := range l.newInfections {
		if t := n.transition; l.readsInfected(n.rate) && !l.roles.isInfected(t.From.State) {
			caused := expr.Sub(t.Node, expr.Replacer(nobody)(t.Node))
			c.flows = append(c.flows, t.Name)
			totals = append(totals, expr.Sum(l.atCases(n.rate), n.rate.Size, 1), expr.Sum(caused, caused.Size, 1), expr.Sum(t.Node, t.Node.Size, 1))
		}
	}
	c.totals = k.frame.compile(expr.Concat(totals...))
	return c
}

// notes tells of the flows that are curved at the moment that the matrix is at.
func (c *curvature) notes() (notes note.List) {
	totals := c.totals.Eval()
	for i, flow := range c.flows {
		derived, caused, whole := totals[3*i], totals[3*i+1], totals[3*i+2]
		if whole > 1e-9 && math.Abs(derived-caused) > 0.01*whole {
			notes.Add(note.Infof(note.Assumption, "the flow %s is not in proportion to the infected, so Rt and the growth rate tell what one more case would add: the epidemic itself may grow while Rt is below 1, or shrink while it is above", flow))
		}
	}
	return notes
}
