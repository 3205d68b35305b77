package lint

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

// perPersonRate finds a flow whose rate ignores its source, as gamma does where gamma * I was meant.
// A fixed number of doses a day is meant so, and is told from a per-person rate by its size.
func (l *linter) perPersonRate(t system.Transition) {
	const minDoses = 10 // a day
	if t.From.State == nil {
		return
	}
	flow := t.Flow
	source := t.From.State.Symbol
	statesRead := flow.Formula.StatesRead()
	if slices.Contains(statesRead, source) {
		return
	}
	rate := slices.Max(l.atStart(t.Node).Values)
	if statesRead == nil && (rate == 0 || rate >= minDoses) {
		return
	}
	l.warn(syntax.Warnf(flow.Formula.Syntax.Start(), "the rate of %s does not depend on its source %s", flow.Name, source.Name).
		Hintf("a flow is the total number who move in a day: if this is a rate per person, multiply it by %s", source.Name))
}

// repeatedRate finds a flow that runs in full once for each label of a group that only its target has.
func (l *linter) repeatedRate(flow *model.Symbol) {
	if flow.Transfer.From.State == nil {
		return
	}
	for _, axis := range flow.Transfer.To.Axes {
		onlyInTarget := !slices.Contains(flow.Transfer.From.Axes, axis) && !slices.Contains(flow.Formula.OwnShape, axis)
		if onlyInTarget && len(axis.Labels) > 1 {
			l.warn(syntax.Warnf(flow.Formula.Syntax.Start(), "%s takes this rate %d times over, once for each %s of %s",
				flow.Name, len(axis.Labels), axis.Name, flow.Transfer.To.State.Name).
				Hintf("select a label of the target, give the source the group too, or multiply by a share for each %s", axis.Name))
		}
	}
}

// missingPopulation finds transmission in head counts that is not divided by the population.
func (l *linter) missingPopulation(t system.Transition) {
	const maxPlausibleR0 = 50
	// A plain flow transmits too if its rate reads its own target, as in S -> I = beta * S * I.
	isTransmission := t.Flow.Infection || slices.Contains(t.Flow.Formula.StatesRead(), t.Flow.Transfer.To.State)
	if t.From.State == nil || !isTransmission || l.dividesByPopulation(t) {
		return
	}
	for _, s := range l.base.States {
		if s == t.From.State || !expr.Reads(s.People, t.Node) {
			continue
		}
		if infections := l.secondaryInfections(t, s); infections > maxPlausibleR0 {
			l.warn(syntax.Warnf(t.Flow.Formula.Syntax.Start(),
				"one person in %s would infect about %.0f others, an absurd R0: is a / N missing?", s.Name, infections).
				Hintf("in a model of head counts, divide by the population: beta * S * I / N"))
			return
		}
	}
}

// secondaryInfections roughly counts those whom one person infects while in a state: the derivative
// of the rate of infection by that state, over the derivative of the rates out of it.
func (l *linter) secondaryInfections(infection system.Transition, s *system.State) float64 {
	derivative := expr.Differentiator(map[*expr.Node]*expr.Node{s.People: expr.Fill(1, s.People.Size)})
	perCase := func(t system.Transition) float64 {
		return floats.Sum(l.atStart(derivative(t.Node)).Values) / float64(s.People.Size)
	}
	exitRate := 0.0
	for _, out := range l.base.Transitions {
		if out.From.State == s && out.Counted {
			exitRate += perCase(out)
		}
	}
	if exitRate <= 0 {
		exitRate = 1 // nobody leaves, so count one day's infections
	}
	return perCase(infection) / exitRate
}

// dividesByPopulation reports whether a rate is divided by anything as large as half a population.
// It takes the smallest susceptible population, since the bites of many mosquitoes are shared among far fewer humans.
func (l *linter) dividesByPopulation(t system.Transition) (found bool) {
	const minPopulation = 100 // the source of another infection is no population unless it is larger
	population := math.Inf(1)
	for _, other := range l.base.Transitions {
		source := other.From.State
		isOwn := other.Flow == t.Flow
		if source == nil || !isOwn && !other.Flow.Infection {
			continue
		}
		largestCell := slices.Max(l.atStart(source.People).Values)
		if isOwn || largestCell > minPopulation {
			population = min(population, largestCell)
		}
	}
	expr.Walk(func(n *expr.Node) {
		if !found && n.IsDivision() {
			found = slices.Max(l.atStart(n.Args[1]).Values) >= population/2
		}
	}, t.Node)
	return found
}

// transposedContacts checks reciprocity: the contacts of all of group i with
// group j are those of j with i, so C[i,j] × pop[i] is near C[j,i] × pop[j].
func (l *linter) transposedContacts() {
	const tolerance = 0.02 // an imbalance that rounding could explain
	for _, matrix := range l.contactMatrices() {
		pop := l.population(matrix.Shape[0])
		c := l.model.Values(matrix)
		n := len(pop)
		asWritten := imbalance(pop, func(i, j int) float64 { return c[i*n+j] })
		transposed := imbalance(pop, func(i, j int) float64 { return c[j*n+i] })
		if asWritten > tolerance && transposed < asWritten/2 {
			const hint = "row i is the person at risk, so %[1]s[i,j] * pop[i] should be near %[1]s[j,i] * pop[j]; " +
				"they differ by %.0[2]f%%, and by %.0[3]f%% if transposed"
			l.warn(syntax.Warnf(matrix.Pos,
				"the contact matrix %s looks transposed: its contacts are reciprocal only the other way round", matrix.Name).
				Hintf(hint, matrix.Name, 200*asWritten, 200*transposed)) // as percentages of the mean, which is half the sum
		}
	}
}

// contactMatrices lists the parameters that are matrices over one group, and that some infection uses.
func (l *linter) contactMatrices() (matrices []*model.Symbol) {
	for _, flow := range l.model.Flows {
		if !flow.Infection {
			continue
		}
		for _, u := range flow.Formula.TransitiveUses() {
			s := u.Symbol
			isMatrix := s != nil && s.Kind == model.KindParam && len(s.Shape) == 2 && s.Shape[1].Column
			if isMatrix && !slices.Contains(matrices, s) {
				matrices = append(matrices, s)
			}
		}
	}
	return matrices
}

// imbalance is Σ|x − y| / Σ(x + y) over the pairs of groups, where x and y are the total contacts in the two directions.
func imbalance(pop []float64, contacts func(i, j int) float64) float64 {
	var difference, sum float64
	for i := range pop {
		for j := range i {
			x := contacts(i, j) * pop[i]
			y := contacts(j, i) * pop[j]
			difference += math.Abs(x - y)
			sum = sum + x + y
		}
	}
	return difference / sum
}

// population adds up the people who start under each label of an axis.
func (l *linter) population(axis model.Axis) []float64 {
	pop := make([]float64, len(axis.Labels))
	for _, s := range l.base.States {
		if at := slices.Index(s.Shape, axis); at >= 0 {
			stride := s.Shape[at+1:].Size()
			for cell, people := range l.atStart(s.People).Values {
				pop[cell/stride%len(pop)] += people
			}
		}
	}
	return pop
}
