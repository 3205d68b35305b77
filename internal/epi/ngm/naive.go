package ngm

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// naive gives the cells of all states before the disease came, from those at the start:
// everyone who cannot be infected is put back among the susceptibles of their kind and cell.
func (r *roles) naive(start *expr.Node) *expr.Node {
	people := map[*system.State]*expr.Node{}
	for _, s := range r.States {
		people[s] = expr.Slice(start, s.Offset, s.People.Size)
	}
	after := map[*system.State]*expr.Node{}
	for _, k := range r.kinds {
		for _, s := range k.states {
			after[s] = people[s]
		}
		for _, donor := range without(k.states, k.susceptible) {
			if len(k.susceptible) > 0 {
				k.putBack(donor, people, after)
			}
			if len(k.susceptible) > 0 || slices.Contains(r.affected, donor) && len(within(k.states, r.infected)) > 0 {
				after[donor] = expr.Fill(0, donor.People.Size)
			}
		}
	}
	return expr.Concat(r.PerState(func(s *system.State) *expr.Node { return after[s] })...)
}

// putBack shares a state's people among the susceptibles with the same labels, in proportion
// to those who start there. Where nobody does, they go to the first such cell.
func (k kind) putBack(donor *system.State, people, after map[*system.State]*expr.Node) {
	common := sharedAxes(with(k.susceptible, donor))
	pooled := func(s *system.State) *expr.Node { return expr.Scatter(people[s], labelled(s, common), common.Size()) }
	there := expr.Const(0)
	for _, s := range k.susceptible {
		there = expr.Add(there, pooled(s))
	}
	there, taken := expr.Repeat(there, common.Size()), make([]bool, common.Size())
	for _, s := range k.susceptible {
		cells := labelled(s, common)
		isFirst := make([]float64, len(cells))
		for i, cell := range cells {
			if !taken[cell] {
				isFirst[i], taken[cell] = 1, true
			}
		}
		peers := expr.Gather(there, cells)
		share := expr.Select(peers, expr.Div(people[s], peers), expr.Const(isFirst...))
		after[s] = expr.Add(after[s], expr.Mul(share, expr.Gather(pooled(donor), cells)))
	}
}

// inhabited is 1 in each infected cell whose group has people, and 0 in the others.
func (r *roles) inhabited(cells *expr.Node) *expr.Node {
	var parts []*expr.Node
	for _, s := range r.infected {
		k := r.kinds[slices.IndexFunc(r.kinds, func(k kind) bool { return slices.Contains(k.states, s) })]
		common, people := sharedAxes(with(k.susceptible, s)), expr.Const(1)
		if len(k.susceptible) > 0 {
			people = expr.Const(0)
		}
		for _, peer := range k.susceptible {
			people = expr.Add(people, expr.Scatter(expr.Slice(cells, peer.Offset, peer.People.Size), labelled(peer, common), common.Size()))
		}
		parts = append(parts, expr.Gather(expr.Repeat(expr.Indicator(people), common.Size()), labelled(s, common)))
	}
	return expr.Concat(parts...)
}

// population counts everyone at a moment, but not what a reservoir such as water holds.
func (r *roles) population(moment []float64) (people float64) {
	for _, k := range r.kinds {
		for _, s := range k.states {
			if len(k.susceptible) > 0 || len(within(k.states, r.infected)) == 0 {
				people += floats.Sum(moment[s.Offset:][:s.People.Size])
			}
		}
	}
	return people
}

func sharedAxes(some states) model.Shape {
	return slices.DeleteFunc(slices.Clone(some[0].Shape), func(axis model.Axis) bool {
		return slices.ContainsFunc(some, func(s *system.State) bool { return !slices.Contains(s.Shape, axis) })
	})
}

// labelled gives, for each cell of a state in each stage, the cell with its labels on some of its axes.
func labelled(s *system.State, axes model.Shape) []int32 {
	return slices.Repeat(axes.CellsOver(s.Shape), s.Stages)
}
