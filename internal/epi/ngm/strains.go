package ngm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// Strain has the figures of one of several strains. Its Rt and growth are those that it has or,
// while it is absent, would have: its invasion number. It has no final size and no controlled R0.
type Strain struct {
	Name    string // its label, or the state that its infections first lead to
	Present bool   // at the time asked for
	Figures
}

// A lineage is the infected cells that cases in some arrivals lead to.
type lineage struct {
	name     string
	target   *system.State // of the infections that begin it
	sources  states        // of those
	byName   bool          // a group's name says that it is a strain
	arrivals []bool
	cells    []bool // that its figures cover
}

// maxLineages bounds the search for strains, which costs several products with F for each.
const maxLineages = 64

// findStrains finds the lineages that reproduce, that do not all lead to each other, and that compete for susceptibles.
// It gives none unless there are several.
func (k *matrix) findStrains(p *population, diseaseFree []float64) (strains []*lineage) {
	candidates := lineages(k.linear, p)
	if len(candidates) < 2 || len(candidates) > maxLineages {
		return nil
	}
	everyone := slices.Clone(diseaseFree) // with people who have had other strains
	few := 1e-3 * slices.Max(diseaseFree[:len(p.naive)])
	for cell := range p.naive {
		everyone[cell] += few
	}
	reach := map[*lineage][]bool{}
	leadsTo := func(a, b *lineage) bool { return overlap(reach[a], b.arrivals) }
	for _, l := range candidates {
		reach[l] = k.fedBy(k.frame.system.Model.Time.Start, everyone, l.arrivals)
		same := slices.IndexFunc(strains, func(other *lineage) bool { return leadsTo(l, other) && leadsTo(other, l) })
		switch {
		case same >= 0:
			strains[same].sources = with(strains[same].sources, l.sources...)
		case leadsTo(l, l):
			strains = append(strains, l)
		}
	}
	all := slices.Clone(strains)
	strains = slices.DeleteFunc(strains, func(l *lineage) bool {
		competes := func(other *lineage) bool { return other != l && len(within(l.sources, other.sources)) > 0 }
		return !l.byName && !slices.ContainsFunc(all, competes)
	})
	if len(strains) < 2 {
		return nil
	}
	for _, l := range strains {
		// It covers the cells that no other strain reaches alone, and those that it shares with any but its mutants.
		l.cells = slices.Repeat([]bool{true}, len(k.linear.cells))
		for _, other := range all {
			for cell, reached := range reach[other] {
				if other != l && reached && (!reach[l][cell] || leadsTo(l, other)) {
					l.cells[cell] = false
				}
			}
		}
	}
	nameApart(strains)
	return strains
}

// lineages splits the infections of the naive by the state that they lead to, and by the labels that they bring.
func lineages(l *linear, p *population) (found []*lineage) {
	index := map[int]int{}
	for i, cell := range l.cells {
		index[cell] = i
	}
	for _, n := range l.newInfections {
		t := n.transition
		source, target := t.From.State, t.To.State
		isNamed := func(axis model.Axis) bool { return says(axis.Name, strainWords) }
		axes := slices.DeleteFunc(slices.Clone(target.Shape), func(axis model.Axis) bool {
			return !isNamed(axis) && (source == nil || slices.Contains(source.Shape, axis))
		})
		labels := projected(target, axes)
		for i := range t.Node.Size {
			from, to := t.From.Cell(i), t.To.Cell(i)
			if to == outside || from != outside && !p.naive[from] || len(found) > maxLineages {
				continue
			}
			name := cmp.Or(strings.Join(axes.Labels(int(labels[to-target.Offset])), ","), target.Name)
			at := slices.IndexFunc(found, func(other *lineage) bool { return other.name == name && other.target == target })
			if at < 0 {
				at = len(found)
				found = append(found, &lineage{name: name, target: target, byName: slices.ContainsFunc(axes, isNamed), arrivals: make([]bool, len(l.cells))})
			}
			found[at].sources = with(found[at].sources, source)
			found[at].arrivals[index[to]] = true
		}
	}
	return found
}

// nameApart adds their states to the names of strains, if two have the same labels.
func nameApart(strains []*lineage) {
	seen := map[string]bool{}
	for _, l := range strains {
		seen[l.name] = true
	}
	if len(seen) == len(strains) {
		return
	}
	for _, l := range strains {
		l.name = l.target.Name + "[" + l.name + "]"
	}
}

func overlap(a, b []bool) bool {
	for i := range a {
		if a[i] && b[i] {
			return true
		}
	}
	return false
}

// fedBy marks the infected cells that cases in some cells send anyone to, sooner or later, among the uninfected of a moment.
// It goes by the model's own rates, in which it takes two strains to make a coinfection. The matrix must be moved afterwards.
func (k *matrix) fedBy(t float64, moment []float64, seeds []bool) []bool {
	const cases = 1e-3 // which rounding does not lose
	moment = slices.Clone(moment)
	inflowWith := func(occupied ...[]bool) []float64 {
		for i, cell := range k.linear.cells {
			moment[cell] = 0
			if slices.ContainsFunc(occupied, func(some []bool) bool { return some[i] }) {
				moment[cell] = cases
			}
		}
		k.frame.set(t, moment)
		return k.inflow.Eval()
	}
	imports := slices.Clone(inflowWith())
	fed := make([]bool, len(seeds))
	for grew := true; grew; {
		grew = false
		for i, inflow := range inflowWith(seeds, fed) {
			if inflow > imports[i] && !fed[i] {
				fed[i] = true
				grew = grew || !seeds[i]
			}
		}
	}
	return fed
}

// moveToPresent linearises at a moment, on the cells that have cases or that those can lead to. With no cases, it covers all.
// It returns the cells that it covers, or nil for all.
func (k *matrix) moveToPresent(t float64, moment []float64) (covered []bool) {
	covered = make([]bool, len(k.linear.cells))
	for i, cell := range k.linear.cells {
		covered[i] = moment[cell] > 0
	}
	if !slices.Contains(covered, false) || !slices.Contains(covered, true) {
		k.moveTo(t, moment, trace)
		return nil
	}
	k.frame.set(t, moment)
	for i, inflow := range k.inflow.Eval() {
		covered[i] = covered[i] || inflow > 0
	}
	for i, fed := range k.fedBy(t, moment, covered) {
		covered[i] = covered[i] || fed
	}
	k.moveTo(t, moment, trace)
	k.restrict(covered)
	return covered
}
