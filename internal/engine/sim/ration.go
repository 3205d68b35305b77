package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/text/note"
)

// This file finds the shares for the rationed equations. See "Empty states" in the package comment.

// setAllowances lets the empty cells of a state vector deliver only what flows into them, and the others any amount.
func (r *run) setAllowances(state []float64) {
	allowance := r.equations.allowance
	for i, value := range r.compartments(state) {
		allowance[i] = 0
		if value > 0 {
			allowance[i] = math.Inf(1)
		}
	}
}

// solveShares finds the share of its outflows that each cell of x can deliver. What one cell delivers is what the next
// receives, so this is a fixed-point iteration. It starts from almost 0, so that a cycle of empty cells passes
// nobody round, and no iterate overdraws a cell.
func (r *run) solveShares() {
	eq := &r.equations
	if eq.nextShare == nil {
		eq.nextShare = new(r.machine.Routine(r.system.Rationed().NextShare))
	}
	for i, allowance := range eq.allowance {
		eq.share[i] = 1e-30
		if math.IsInf(allowance, 1) {
			eq.share[i] = 1
		}
	}
	converged := fixedPoint(eq.share, *eq.nextShare)
	if !converged && r.lanes == 1 {
		r.notes.Add(note.Infof(note.EmptyState,
			"empty states pass people round in a circle, which is followed only roughly: nobody is lost, but some move on too late"))
	}
}

// fixedPoint replaces values by what next computes from them, until that changes nothing but rounding error.
func fixedPoint(values []float64, next program.Routine) (converged bool) {
	const maxIterations = 1000
	isClose := func(a, b float64) bool { return !(math.Abs(a-b) > 1e-15*math.Abs(b)+1e-29) }
	for range maxIterations {
		if slices.EqualFunc(values, next.Eval(), isClose) {
			return true
		}
		copy(values, next.Out)
	}
	return false
}

// noteRationing notes, once for each state, that the flows out of it got less than they asked for.
func (r *run) noteRationing() {
	eq := &r.equations
	if r.lanes > 1 || !eq.rationing {
		return
	}
	for cell, share := range eq.share {
		if share > 1-1e-9 {
			continue
		}
		state := r.system.StateOf(cell)
		if eq.notedEmpty[state] {
			continue
		}
		eq.notedEmpty[state] = true
		name, when := r.system.CellName(cell), r.describe(r.t)
		switch {
		case !r.plan.IsFixedStep():
			r.notes.Add(note.Infof(note.EmptyState, "%s is empty at %s, so the flows out of it deliver only what comes in", name, when))
		case state.Proportional:
			r.notes.Add(note.Infof(note.CoarseStep,
				"a step of %g is too long for the rates out of %s: at %s it would take more than is there, and takes all",
				r.plan.Step, name, when))
		default:
			r.notes.Add(note.Infof(note.EmptyState,
				"%s runs empty in the step from %s, so the flows out of it deliver only what is there", name, when))
		}
	}
}
