package ngm

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// materially reports whether two values of R0 differ by over 1%.
func materially(a, b float64) bool { return math.Abs(a-b) > 0.01*min(a, b) }

// r0Reading is R0 under another reading of the diagram, with its disease-free state.
func (a *analyzer) r0Reading(r reading) (r0 float64, moment []float64) {
	other := newDiseaseFree(newPopulation(a.population.protections, r), a.kernels)
	moment = other.find(a.point, a.firstMoment).moment
	r0, _ = a.matrix.r0At(moment)
	return r0, moment
}

// compareReadings tells of each other reading of the model that gives another R0. It reports false if neither reading is the plain one.
func (a *analyzer) compareReadings(r0 float64) (isPlain bool) {
	p, found := a.population, a.settlement
	if a.system.DiseaseFree != nil {
		return true
	}
	if cells := a.occupied(p.unexplained, found.moment); cells != nil {
		if other, moment := a.r0Reading(reading{unexplainedAreImmune: true}); materially(r0, other) {
			a.noteOnR0(note.Warnf(note.NoValue, "there is no R0, since no flow shows who those in %s are: it is %s if they are immune, wholly or partly, and %s if they would be there without the disease or a vaccine",
				a.listCells(cells), human.Round(other), human.Round(r0)).
				Hintf("if they are immune, add the line %s; if not, the line %s", a.declaration(moment), a.declaration(found.moment)))
			return false
		}
	}
	if !a.compareHomes(r0) {
		return false
	}
	offer := func(other float64, moment []float64, format string, args ...any) {
		if materially(r0, other) {
			a.noteOnR0(note.Infof(note.Assumption, format+" R0 would be %s", append(args, human.Round(other))...).Hintf("if you mean that, add the line %s", a.declaration(moment)))
		}
	}
	if cells := a.occupied(p.lessSusceptible, found.moment); cells != nil {
		other, moment := a.r0Reading(reading{lessSusceptibleAreImmune: true})
		offer(other, moment, "those in %s are taken to be less susceptible by nature. If it is by a vaccine or an earlier infection,", a.listCells(cells))
	}
	if cells := a.guessedImmune(); cells != nil {
		other, moment := a.r0Reading(reading{nothingGuessed: true})
		offer(other, moment, "those in %s are taken for vaccinated or immune, and count as susceptible. If they are neither,", a.listCells(cells))
	}
	if whole := p.size(a.system); whole != nil {
		other, moment := a.r0Reading(reading{nobodyLeftOut: true})
		offer(other, moment, "the states start with less than %s in all, so the rest are taken to be immune, and count as susceptible. If there are no others,", whole.name)
	}
	if findDivisors(a.system.Model).hasUnnamedSize() {
		other, moment := a.r0Reading(reading{anyDivisorIsSize: true})
		offer(other, moment, "the states start with fewer people than the rate of infection divides by. If the rest are immune,")
	}
	a.noteStocks(r0)
	if !slices.Equal(found.atHome, found.moment) {
		other, _ := a.matrix.r0At(found.atHome)
		offer(other, found.atHome, "R0 is for the population that births, deaths and movement lead to. With the numbers of the start,")
	}
	if found.drifted != nil {
		if other, _ := a.matrix.r0At(found.drifted); materially(r0, other) {
			a.noteOnR0(note.Infof(note.Assumption, "births, deaths and movement lead to no equilibrium, so R0 is for the numbers of the start, with everyone susceptible").
				Hintf("for another, give its numbers in a line like %s", a.declaration(found.moment)))
		}
	}
	return true
}

// compareHomes tells if it matters which susceptibles the immune once were. It reports false if they could be of either of two populations.
func (a *analyzer) compareHomes(r0 float64) (isPlain bool) {
	p := a.population
	cells := p.network.cellsWhere(func(cell int) bool {
		return len(p.homes[cell]) > 1 && (a.firstMoment[cell] > 0 || p.network.nodes[cell].hasBirths())
	})
	if cells == nil {
		return true
	}
	first, firstMoment := a.r0Reading(reading{firstHome: true})
	last, lastMoment := a.r0Reading(reading{lastHome: true})
	if !materially(r0, first) && !materially(r0, last) {
		return true
	}
	for _, cell := range cells {
		if homes := p.statesOf(p.homes[cell]); len(homes) > 1 && slices.Contains(p.unlinked, cell) {
			a.noteOnR0(note.Warnf(note.NoValue, "there is no R0, since no flow shows which susceptibles those in %s would be: it is %s if they belong with %s, and %s if with %s",
				a.listCells([]int{cell}), human.Round(first), homes[0].Name, human.Round(last), homes[len(homes)-1].Name).
				Hintf("add the line %s, or the line %s", a.declaration(firstMoment), a.declaration(lastMoment)))
			return false
		}
	}
	a.noteOnR0(note.Infof(note.Assumption, "the model does not say which susceptibles those in %s once were, so for R0 they are shared among them by their numbers", a.listCells(cells)).
		Hintf("if that is wrong, give the numbers in a line like %s", a.declaration(a.settlement.moment)))
	return true
}

// noteStocks tells if R0 depends on a stock that only the disease uses up, such as free beds. The start may have it partly used.
func (a *analyzer) noteStocks(r0 float64) {
	p, moment := a.population, a.settlement.moment
	isByDisease := func(e *edge) bool { return e.kind == induced }
	isNatural := func(e *edge) bool { return e.kind == natural }
	stocks := p.network.cellsWhere(func(cell int) bool {
		v := &p.network.nodes[cell]
		return !v.infected && !v.isLinked() && slices.ContainsFunc(v.exits, isByDisease) && !slices.ContainsFunc(v.exits, isNatural)
	})
	if stocks == nil {
		return
	}
	larger := slices.Clone(moment)
	for _, cell := range stocks {
		larger[cell] = 2*larger[cell] + 1
	}
	if other, _ := a.matrix.r0At(larger); materially(r0, other) {
		a.noteOnR0(note.Infof(note.Assumption, "R0 depends on %s, which only the disease uses up, and is for its value at the start", a.listCells(stocks)).
			Hintf("if that would be another without the disease, give it in a line like %s", a.declaration(moment)))
	}
}

// occupied keeps those of some cells that have people at a moment.
func (a *analyzer) occupied(cells []int, moment []float64) (kept []int) {
	for _, cell := range cells {
		if moment[cell] > 0 {
			kept = append(kept, cell)
		}
	}
	return kept
}

// guessedImmune lists the cells that only the diagram, and no name, shows to be vaccinated or partly immune.
func (a *analyzer) guessedImmune() []int {
	cells := slices.Clone(a.population.partlyImmune)
	for _, e := range a.population.network.edges {
		// That the recovered are immune is no guess.
		if e.isGuess && !a.population.protections.isImmuneByInfection(e.to) {
			cells = append(cells, e.to)
		}
	}
	slices.Sort(cells)
	return slices.Compact(cells)
}

// listCells names a few cells, or else their states.
func (a *analyzer) listCells(cells []int) string {
	const few = 3
	if len(cells) > few {
		return spell.List(names(a.population.statesOf(cells)))
	}
	var all []string
	for _, cell := range cells {
		all = append(all, a.system.CellName(cell))
	}
	return spell.List(slices.Compact(all))
}

// declaration writes the disease_free statement of a moment. It leaves the values of a large state to the reader.
func (a *analyzer) declaration(moment []float64) string {
	const fewCells = 6
	var parts []string
	for _, v := range valuesOfStates(a.system, moment) {
		values := make([]string, len(v.Cells))
		for i, value := range v.Cells {
			values[i] = strconv.FormatFloat(value, 'g', 6, 64)
		}
		switch {
		case v.Total == 0:
		case len(v.State.Shape) == 0:
			parts = append(parts, v.State.Name+" = "+values[0])
		case len(v.State.Shape) == 1 && len(values) <= fewCells:
			parts = append(parts, v.State.Name+" = ["+strings.Join(values, ", ")+"]")
		default:
			parts = append(parts, v.State.Name+" = …")
		}
	}
	return "disease_free " + strings.Join(parts, ", ")
}

// StateValues are the people in a state.
type StateValues struct {
	State *model.Symbol
	Cells []float64 // each over all its stages
	Total float64
}

func valuesOfStates(s *system.System, moment []float64) (all []StateValues) {
	for _, state := range s.States {
		v := StateValues{State: state.Symbol, Cells: make([]float64, state.Shape.Size())}
		for stage := range slices.Chunk(cellsOf(state, moment), len(v.Cells)) {
			floats.Add(v.Cells, stage)
		}
		v.Total = floats.Sum(v.Cells)
		all = append(all, v)
	}
	return all
}
