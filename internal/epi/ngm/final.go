package ngm

import (
	"context"
	"fmt"
	"math"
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
func (r *roles) renewal() (flow string) {
	recovered := r.infected // and wherever they go, short of being susceptible again
	for i := 0; i < len(recovered); i++ {
		for _, t := range r.live {
			if t.From.State == recovered[i] {
				recovered = without(with(recovered, t.To.State), without(r.sources(), r.infected))
			}
		}
	}
	for _, k := range r.hosts() {
		at := slices.IndexFunc(r.live, func(t system.Transition) bool {
			return t.To.State == k.susceptible[0] && (t.From.State == nil || slices.Contains(recovered, t.From.State))
		})
		if at < 0 {
			return ""
		}
		flow = r.live[at].Name
	}
	return flow
}

// finalSize counts the infections that follow from the first moment if the rates stay as they
// are. It runs the equations ever longer, until a second half adds nothing and no later wave can come.
// Where there is no final size, it says why.
func (a *analyst) finalSize(ctx context.Context, r0 float64) (size float64, why string, err error) {
	if flow := a.renewal(); flow != "" && r0 > 1 {
		return math.NaN(), fmt.Sprintf("the flow %s keeps bringing new susceptibles, so the epidemic need never end", flow), nil
	}
	frozen := *a.Model
	request := system.Request{Scenario: a.Scenario, Frozen: a.firstMoment, RecordFullState: true}
	for _, total := range frozen.Infections() {
		total.IsIncrement = false
		request.Series = append(request.Series, total)
	}
	longest := min(2e5, max(2e4, 2e8/float64(a.Cells)))
	for span := 400.0; ; span = min(3*span, longest) {
		start := frozen.Time.Start
		frozen.Time = model.Time{Start: start, End: start + span, Every: span / 2}
		plan, err := sim.NewPlan(system.New(&frozen, request), sim.Options{Method: "ode", Rtol: 1e-10, Atol: 1e-40})
		if err != nil {
			return 0, "", err
		}
		results, err := new(batch.Job).Pool(plan).Run(ctx, [][]float64{nil})
		if err != nil {
			return 0, "", err
		} else if results[0].Err != nil {
			return math.NaN(), "the model cannot run to the end of its epidemic with the rates of the start", nil
		}
		totals, rows := plan.Row[:len(request.Series)].Size(), slices.Collect(slices.Chunk(results[0].Rows, plan.Row.Size()))
		half, whole := floats.Sum(rows[1][:totals]), floats.Sum(rows[2][:totals])
		if whole-half <= 1e-8*whole && (whole == 0 || r0 <= 1 || staysOver(ctx, plan, rows[1][totals:], rows[2][totals:])) {
			a.noteShares(request.Series, rows[2])
			return whole, "", nil
		} else if span == longest {
			return math.NaN(), fmt.Sprintf("the epidemic is not over after %.0f years", span/365.25), nil
		}
	}
}

// noteShares splits a final size that counts several species.
func (a *analyst) noteShares(flows []model.Series, totals []float64) {
	var shares []string
	for i, flow := range flows {
		shares = append(shares, human.Round(totals[i])+" by "+flow.Name)
	}
	if len(a.hosts()) > 1 {
		a.Notes.Add(note.Infof(note.Assumption, "the final size counts the infections of every species: %s", spell.List(shares)))
	}
}

// staysOver reports whether the reproduction number at the later of two moments has stopped rising,
// below 1 unless it may be that of an absent strain.
// It is also true where there is no such number, as when everyone is infectious for good.
func staysOver(ctx context.Context, plan *sim.Plan, earlier, later []float64) bool {
	r, err := findRoles(plan.System, nil)
	if err != nil {
		return false
	}
	k := linearise(r).compile(ctx, plan.Kernels())
	k.moveTo(plan.Time.Start, earlier, trace)
	before := k.radius(0)
	k.moveTo(plan.Time.Start, later, trace)
	after := k.radius(0)
	return k.endless >= 0 || (after < 1 || len(r.unreached(plan.Request.Frozen)) > 0) && after <= before+1e-6
}
