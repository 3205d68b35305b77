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
				a.listCells(cells), human.Round(other), human.Round(r0)).Hintf("if they are immune, add the line %s", a.declaration(moment)))
			return false
		}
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
	if cells := a.occupied(p.network.cellsWhere(func(cell int) bool { return len(p.homes[cell]) > 1 }), a.firstMoment); cells != nil {
		other, _ := a.r0Reading(reading{lastHome: true})
		if materially(r0, other) {
			a.noteOnR0(note.Infof(note.Assumption, "the model does not say which susceptibles those who start in %s once were, so for R0 they are shared among them by their numbers", a.listCells(cells)).
				Hintf("if that is wrong, give the numbers in a line like %s", a.declaration(found.moment)))
		}
	}
	if !slices.Equal(found.atHome, found.moment) {
		other, _ := a.matrix.r0At(found.atHome)
		offer(other, found.atHome, "R0 is for the population that births and deaths lead to. With the numbers of the start,")
	}
	if found.drifted != nil {
		if other, _ := a.matrix.r0At(found.drifted); materially(r0, other) {
			a.noteOnR0(note.Infof(note.Assumption, "births and deaths lead to no equilibrium, so R0 is for the population of the start").
				Hintf("for another, give its numbers in a line like %s", a.declaration(found.moment)))
		}
	}
	return true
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
