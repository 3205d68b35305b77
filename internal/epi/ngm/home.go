package ngm

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/numeric/digraph"
)

// findHomes finds where the people of each cell would be, had they been neither infected nor vaccinated.
// The surest sign comes first: where their infection began, then where waning takes them, and last where they were vaccinated.
func (p *population) findHomes() {
	n := p.network
	p.homes = make([][]int, len(n.nodes))
	for cell, v := range n.nodes {
		if p.naive[cell] && v.susceptible {
			p.homes[cell] = []int{cell}
		}
	}
	sameTarget := digraph.New(len(n.nodes)) // from the infected back to all who can become them
	for _, e := range n.edges {
		if e.kind == infection && e.from != outside && e.to != outside {
			sameTarget.Link(e.to, e.from)
		}
	}
	p.spreadHomes(n.graph(func(e *edge) bool { return p.kindOf(e) != protection }))
	p.spreadHomes(sameTarget)
	p.spreadHomes(n.graph(func(e *edge) bool {
		return p.kindOf(e) == natural && n.nodes[e.from].state != n.nodes[e.to].state && !p.protections.dead[e.to]
	}).Reversed())
	p.spreadHomes(n.graph(func(*edge) bool { return true }))
	p.homeTheRest()
	for cell, homes := range p.homes {
		switch {
		case p.naive[cell]:
			p.homes[cell] = nil
		case len(homes) > 0:
			p.homes[cell] = p.relabel(cell, homes)
		}
		switch last := len(p.homes[cell]) - 1; {
		case last < 1:
		case p.reading.firstHome:
			p.homes[cell] = p.homes[cell][:1]
		case p.reading.lastHome:
			p.homes[cell] = p.homes[cell][last:]
		}
	}
}

// spreadHomes gives each cell that has no homes yet those of the nearest cells that lead to it.
func (p *population) spreadHomes(g digraph.Graph) {
	frontier := p.network.cellsWhere(func(cell int) bool { return p.homes[cell] != nil })
	for len(frontier) > 0 {
		offered := map[int][]int{}
		for _, from := range frontier {
			for _, to := range g[from] {
				if p.homes[to] == nil && !p.naive[to] {
					offered[int(to)] = append(offered[int(to)], p.homes[from]...)
				}
			}
		}
		frontier = frontier[:0]
		for cell, homes := range offered {
			slices.Sort(homes)
			p.homes[cell] = slices.Compact(homes)
			frontier = append(frontier, cell)
		}
	}
}

// homeTheRest is for the immune whom no flow links to any susceptibles. They belong with those who have their
// contacts, their mortality, their births and a name like theirs, as far as any have.
func (p *population) homeTheRest() {
	n := p.network
	susceptible := n.cellsWhere(func(cell int) bool { return p.naive[cell] && n.nodes[cell].susceptible })
	for _, s := range n.roles.system.States {
		var byLabels map[*system.State][][]int
		for i, v := range cellsOf(s, n.nodes) {
			cell := s.Offset + i
			isImmune := v.susceptible || !v.postInfection && !v.infected && p.protections.holdsPeople(cell)
			if p.naive[cell] || p.homes[cell] != nil || !isImmune {
				continue
			}
			if byLabels == nil {
				byLabels = p.groupByLabels(susceptible, s)
			}
			var homes []int
			for _, other := range p.statesOf(susceptible) {
				homes = append(homes, byLabels[other][i]...)
			}
			if homes == nil {
				homes = susceptible
			}
			homes = prefer(homes, func(home int) bool { return v.susceptible && n.nodes[home].contacts() == v.contacts() })
			homes = prefer(homes, func(home int) bool { return sameHazard(p.protections.mortality(home), p.protections.mortality(cell)) })
			homes = prefer(homes, func(home int) bool { return v.hasBirths() && n.nodes[home].hasBirths() })
			homes = p.withLikeBirths(homes, &v)
			p.homes[cell] = prefer(homes, func(home int) bool {
				return qualifier(s.Name) != "" && qualifier(n.nodes[home].state.Name) == qualifier(s.Name)
			})
			p.unlinked = append(p.unlinked, cell)
		}
	}
	p.spreadHomes(n.graph(func(*edge) bool { return true }))
}

// withLikeBirths keeps the homes whose births are written with the most of the same names as a node's, as b * (1 - p) and b * p are.
func (p *population) withLikeBirths(homes []int, v *node) []int {
	own := v.symbolsOfBirths()
	shared, most := map[int]int{}, 0
	for _, home := range homes {
		for symbol := range p.network.nodes[home].symbolsOfBirths() {
			if own[symbol] {
				shared[home]++
			}
		}
		most = max(most, shared[home])
	}
	return prefer(homes, func(home int) bool { return shared[home] == most })
}

// groupByLabels gives, for the state of some cells and each cell of s, those of them that agree with it in every group that both have.
func (p *population) groupByLabels(cells []int, s *system.State) map[*system.State][][]int {
	grouped := map[*system.State][][]int{}
	for _, other := range p.statesOf(cells) {
		axes := sharedAxes(states{s, other})
		labels, byLabels := projected(other, axes), make([][]int, axes.Size())
		for _, cell := range cells {
			if p.network.nodes[cell].state == other {
				own := labels[cell-other.Offset]
				byLabels[own] = append(byLabels[own], cell)
			}
		}
		for _, own := range projected(s, axes) {
			grouped[other] = append(grouped[other], byLabels[own])
		}
	}
	return grouped
}

// prefer keeps the cells that meet a condition, unless none does.
func prefer(cells []int, meets func(cell int) bool) []int {
	kept := slices.DeleteFunc(slices.Clone(cells), func(cell int) bool { return !meets(cell) })
	if len(kept) == 0 {
		return cells
	}
	return kept
}

// relabel gives homes the labels of a cell, wherever there are such susceptibles. Who was vaccinated as a child is an adult now.
func (p *population) relabel(cell int, homes []int) []int {
	nodes := p.network.nodes
	relabelled := make([]int, len(homes))
	for i, home := range homes {
		for _, axis := range sharedAxes(states{nodes[cell].state, nodes[home].state}) {
			wanted, _ := labelOn(axis, nodes[cell].state, cell)
			own, stride := labelOn(axis, nodes[home].state, home)
			if moved := home + (wanted-own)*stride; p.naive[moved] && nodes[moved].susceptible {
				home = moved
			}
		}
		relabelled[i] = home
	}
	slices.Sort(relabelled)
	return slices.Compact(relabelled)
}

// labelOn gives the number of a cell's label on an axis of its state, and how many cells apart the labels of that axis are.
func labelOn(axis model.Axis, s *system.State, cell int) (label, stride int) {
	stride = s.Shape[slices.Index(s.Shape, axis)+1:].Size()
	return (cell - s.Offset) / stride % len(axis.Labels), stride
}

// sendHome gives the cells of all states once everyone has gone home. Those
// with several homes are shared in proportion to the people there, or else evenly.
func (p *population) sendHome(cells *expr.Node) *expr.Node {
	var sources, homes []int32 // of each pair
	var evenShares []float64
	stays := make([]float64, cells.Size)
	for cell, own := range p.homes {
		if p.naive[cell] {
			stays[cell] = 1
		}
		for _, home := range own {
			sources, homes = append(sources, int32(cell)), append(homes, int32(home))
			evenShares = append(evenShares, 1/float64(len(own)))
		}
	}
	staying := expr.Select(expr.Const(stays...), cells, expr.Const(0))
	if sources == nil {
		return staying
	}
	residents := expr.Gather(cells, homes)
	atAllHomes := expr.Gather(expr.Scatter(residents, sources, cells.Size), sources)
	shares := expr.Select(atAllHomes, expr.Div(residents, atAllHomes), expr.Const(evenShares...))
	return expr.Add(staying, expr.Scatter(expr.Mul(shares, expr.Gather(cells, sources)), homes, cells.Size))
}
