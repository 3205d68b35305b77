package sim

import (
	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// jacobian differentiates the equations of a run of one lane. It has a machine
// of its own, whose lanes are the directions: a cell of the state each, and time.
type jacobian struct {
	run     *run
	machine *program.Machine
	byState [][]float64
	byTime  []float64

	directions, shares         []float64 // the seeds
	plain, rationed, nextShare program.Routine
}

func newJacobian(r *run) *jacobian {
	n := r.Size()
	m := program.New(r.kernels, min(simd.Padded(n+1), 32))
	j := &jacobian{run: r, machine: m, byTime: make([]float64, n)}
	for range n {
		j.byState = append(j.byState, make([]float64, n))
	}
	seeds := map[*expr.Node]*expr.Node{}
	seed := func(inputs []*expr.Node) []float64 {
		for i, input := range inputs {
			seeds[input] = expr.Input(input.Size, expr.PerMoment, nil)
			inputs[i] = seeds[input]
		}
		return m.Place(inputs...)
	}
	j.directions = seed(append(r.Vector(), model.T))
	seeds[model.CurveT] = seeds[model.T]
	j.shares = seed(r.Each(func(s *system.State) *expr.Node { return s.Share }))
	derive := expr.Differentiator(seeds)
	j.plain, j.rationed, j.nextShare = m.Routine(derive(r.Plain.Change)), m.Routine(derive(r.Rationed().Change)), m.Routine(derive(r.Rationed().NextShare))
	return j
}

// update differentiates at the run's t and y, where its slope has just been found.
func (j *jacobian) update() {
	r, lanes := j.run, j.machine.Lanes
	copy(r.x, r.y)
	simd.Fill(r.clock, r.within(r.t))
	j.machine.Adopt(r.Machine)
	n := r.Size()
	for first := 0; first <= n; first += lanes {
		count := min(lanes, n+1-first)
		for lane := range count {
			j.directions[(first+lane)*lanes+lane] = 1
		}
		routine := j.plain
		if r.rationing {
			iterate(j.shares, j.nextShare)
			routine = j.rationed
		}
		out := routine.Get()
		for i, row := range j.byState {
			for lane, d := range out[i*lanes:][:count] {
				if !expr.IsFinite(d) { // as for sqrt(I) at 0; the error estimate still guards the step
					d = 0
				}
				if first+lane == n {
					j.byTime[i] = d
				} else {
					row[first+lane] = d
				}
			}
		}
		clear(j.directions[first*lanes:][:count*lanes])
		clear(j.shares)
	}
}
