package ngm

import (
	"slices"

	"github.com/kermack/kermack/internal/numeric/digraph"
)

// A population is a reading of a network: which cells people can be in if the disease never came and nobody was vaccinated.
type population struct {
	network     *network
	protections *protections
	reading     reading

	naive []bool
	homes [][]int // for each cell that is not naive, the naive cells where its people would be; none if it holds no people

	// The cells that the diagram leaves in doubt, by what the plain reading takes them for.
	unexplained     []int // naive, but nothing tells them from the vaccinated
	lessSusceptible []int // naive, as a group of its own
	unlinked        []int // not naive, but no flow shows which susceptibles they were
	partlyImmune    []int // not naive: the less susceptible in a closed loop of infection and recovery
}

// A reading says how to take what is in doubt. The zero value is the plain reading.
type reading struct {
	unexplainedAreImmune     bool
	lessSusceptibleAreImmune bool
	nothingGuessed           bool // only what has a name for it is protection or partial immunity
	firstHome, lastHome      bool // those with several homes all go to one, and are not shared out
	nobodyLeftOut            bool // the population is those in the states, whatever the rates of infection divide by
	anyDivisorIsSize         bool // a large number that those rates divide by is the population's size, whatever its name
}

func newPopulation(p *protections, r reading) *population {
	pop := &population{network: p.network, protections: p, reading: r, naive: make([]bool, len(p.network.nodes))}
	pop.findNaive()
	pop.findDoubtful()
	pop.findHomes()
	return pop
}

// kindOf is the kind of an edge in this reading.
func (p *population) kindOf(e *edge) edgeKind {
	if p.reading.nothingGuessed && e.isGuess {
		return natural
	}
	return e.kind
}

// findNaive follows the natural edges from where people enter: by birth or, in a closed population, upstream of all infection.
func (p *population) findNaive() {
	n := p.network
	withoutDisease := n.graph(func(e *edge) bool { return p.kindOf(e) == natural && !n.nodes[e.to].vaccinated })
	// That the infected travel, or the recovered age, does not make the susceptibles where they arrive immune.
	lifeCourse := n.graph(func(e *edge) bool {
		return n.nodes[e.from].state != n.nodes[e.to].state || n.nodes[e.from].susceptible || !e.transfer.Counted
	})
	accounted := make([]bool, len(n.nodes))
	enter := func(cells ...int) { lifeCourse.Mark(accounted, withoutDisease.Mark(p.naive, cells...)...) }

	for _, e := range n.edges {
		if e.from == outside && p.kindOf(e) == natural && !e.transfer.needsTarget {
			enter(e.to)
		}
	}
	for _, component := range lifeCourse.StrongComponents() {
		if !accounted[component[0]] {
			enter(p.mostSusceptible(component)...)
		}
	}
}

// mostSusceptible picks, of some cells that all lead to each other, the susceptible ones that show no sign of immunity.
func (p *population) mostSusceptible(cells []int) (found []int) {
	nodes := p.network.nodes
	cells = slices.DeleteFunc(cells, func(cell int) bool {
		isProtected := slices.ContainsFunc(nodes[cell].entries, func(e *edge) bool { return p.kindOf(e) == protection })
		return !nodes[cell].susceptible || nodes[cell].vaccinated || isProtected
	})
	slices.Sort(cells)
	peers := p.mostSusceptiblePeers(cells)
	for _, cell := range cells {
		v := &nodes[cell]
		looksImmune := v.isLessSusceptibleThan(&nodes[peers[v.contacts()]]) || slices.ContainsFunc(v.exits, p.isWaning)
		if looksImmune && v.postInfection && !p.reading.nothingGuessed {
			p.partlyImmune = append(p.partlyImmune, cell)
		} else {
			found = append(found, cell)
		}
	}
	return found
}

// mostSusceptiblePeers gives, for the contacts of each of some cells, the most susceptible of them that has those contacts.
func (p *population) mostSusceptiblePeers(cells []int) map[float32]int {
	nodes := p.network.nodes
	peers := map[float32]int{}
	for _, cell := range cells {
		peer, known := peers[nodes[cell].contacts()]
		if !known || nodes[peer].isLessSusceptibleThan(&nodes[cell]) {
			peers[nodes[cell].contacts()] = cell
		}
	}
	return peers
}

// isWaning reports whether an edge leads one way only from a susceptible cell to one that is no less so.
func (p *population) isWaning(e *edge) bool {
	if e.kind != natural || e.to == outside || !e.transfer.Counted {
		return false
	}
	from, to := &p.network.nodes[e.from], &p.network.nodes[e.to]
	returns := slices.ContainsFunc(to.exits, func(back *edge) bool { return back.to == e.from && back.kind == natural })
	return to.susceptible && !to.isLessSusceptibleThan(from) && !returns && !p.protections.isDemographic(e)
}

// findDoubtful finds the cells whose people may have been vaccinated before the start, by no flow that the model has.
func (p *population) findDoubtful() {
	n := p.network
	p.partlyImmune = slices.DeleteFunc(p.partlyImmune, func(cell int) bool { return p.naive[cell] })
	origins := n.cellsWhere(func(cell int) bool {
		v := &n.nodes[cell]
		return p.naive[cell] || v.vaccinated && p.protections.holdsPeople(cell) || v.infected || v.postInfection ||
			slices.ContainsFunc(v.entries, func(e *edge) bool { return p.kindOf(e) == protection })
	})
	explained := n.graph(func(*edge) bool { return true }).Reach(origins...)
	peers := p.mostSusceptiblePeers(n.cellsWhere(func(cell int) bool { return p.naive[cell] && n.nodes[cell].susceptible }))
	for cell := range n.nodes {
		v := &n.nodes[cell]
		peer := &n.nodes[peers[v.contacts()]]
		arrivesOtherwise := slices.ContainsFunc(v.entries, func(e *edge) bool { return e.from != outside && p.naive[e.from] && n.nodes[e.from].state != v.state })
		switch {
		case !explained[cell]:
			p.naive[cell] = true
			if p.protections.holdsPeople(cell) && !v.hasBirths() && !says(v.state.Name, immatureWords) && !says(v.state.Name, deathWords) {
				p.unexplained = append(p.unexplained, cell)
			}
		case !p.naive[cell] || !v.susceptible || peer.state == v.state || !v.isLessSusceptibleThan(peer) || arrivesOtherwise:
		case v.sharesInfectionTarget(peer) && !v.hasBirths():
			p.unexplained = append(p.unexplained, cell)
		default:
			p.lessSusceptible = append(p.lessSusceptible, cell)
		}
	}
	for _, cell := range p.unexplained {
		p.naive[cell] = !p.reading.unexplainedAreImmune
	}
	for _, cell := range p.lessSusceptible {
		p.naive[cell] = !p.reading.lessSusceptibleAreImmune
	}
}

// hosts lists the species that can be infected: each is the states that its people pass between while they live.
func (p *population) hosts() (hosts []states) {
	n, all := p.network, p.network.roles.system.States
	links := digraph.New(len(all))
	var last *transfer
	for _, e := range n.edges {
		if e.transfer != last && e.from != outside && e.to != outside && !p.protections.dead[e.to] {
			last = e.transfer
			from, to := slices.Index(all, last.From.State), slices.Index(all, last.To.State)
			links.Link(from, to)
			links.Link(to, from)
		}
	}
	linked := make([]bool, len(all))
	for i, s := range all {
		if linked[i] || !slices.ContainsFunc(cellsOf(s, n.nodes), func(v node) bool { return v.susceptible }) {
			continue
		}
		var host states
		for _, member := range links.Mark(linked, i) {
			host = append(host, all[member])
		}
		hosts = append(hosts, host)
	}
	return hosts
}

// statesOf lists the states that have some cells.
func (p *population) statesOf(cells []int) (found states) {
	for _, cell := range cells {
		found = with(found, p.network.nodes[cell].state)
	}
	return found
}
