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

// perPersonRate finds a flow that ignores its source. A fixed number of doses
// a day is meant so, and is told from a per-person rate by its size.
func (l *linter) perPersonRate(t system.Transition) {
	const leastDoses = 10
	if t.From.State == nil {
		return
	}
	flow, source := t.Flow, t.From.State.Symbol
	read := flow.Formula.StatesRead()
	if slices.Contains(read, source) {
		return
	}
	if rate := slices.Max(l.atStart(t.Node).Values); read == nil && (rate == 0 || rate >= leastDoses) {
		return
	}
	l.warn(syntax.Errorf(flow.Formula.Syntax.Start(), "the rate of %s does not depend on its source %s", flow.Name, source.Name).
		Hintf("a flow is the total number who move in a day: if this is a rate per person, multiply it by %s", source.Name))
}

// repeatedRate finds a flow that runs in full once for each label of a group that only its target has.
func (l *linter) repeatedRate(flow *model.Symbol) {
	for _, axis := range flow.To.Axes {
		if flow.From.State != nil && len(axis.Labels) > 1 && !slices.Contains(flow.From.Axes, axis) && !slices.Contains(flow.Formula.OwnShape, axis) {
			l.warn(syntax.Errorf(flow.Formula.Syntax.Start(), "%s takes this rate %d times over, once for each %s of %s", flow.Name, len(axis.Labels), axis.Name, flow.To.State.Name).
				Hintf("select a label of the target, give the source the group too, or multiply by a share for each %s", axis.Name))
		}
	}
}

// missingPopulation finds transmission in head counts that is not divided by the population.
func (l *linter) missingPopulation(t system.Transition) {
	const absurd = 50 // infections by one case
	if t.From.State == nil || !t.Flow.Infection && !slices.Contains(t.Flow.Formula.StatesRead(), t.Flow.To.State) || l.divides(t) {
		return
	}
	for _, s := range l.base.States {
		if s == t.From.State || !expr.Reads(s.People, t.Node) {
			continue
		}
		derive := expr.Differentiator(map[*expr.Node]*expr.Node{s.People: expr.Fill(1, s.People.Size)})
		perCase := func(t system.Transition) float64 {
			return floats.Sum(l.atStart(derive(t.Node)).Values) / float64(s.People.Size)
		}
		leaving := 0.0
		for _, out := range l.base.Transitions {
			if out.From.State == s && out.Counts {
				leaving += perCase(out)
			}
		}
		if leaving <= 0 {
			leaving = 1 // so count a day's infections
		}
		if infections := perCase(t) / leaving; infections > absurd {
			l.warn(syntax.Errorf(t.Flow.Formula.Syntax.Start(), "one person in %s would infect about %.0f others, an absurd R0: is a / N missing?", s.Name, infections).
				Hintf("in a model of head counts, divide by the population: beta * S * I / N"))
			return
		}
	}
}

// divides reports whether a rate is divided by anything as large as a population.
func (l *linter) divides(t system.Transition) (found bool) {
	people := math.Inf(1) // of the smallest host: mosquitoes' bites are shared among far fewer humans
	for _, other := range l.base.Transitions {
		if source := other.From.State; source != nil && (other.Flow.Infection || other.Flow == t.Flow) {
			if most := slices.Max(l.atStart(source.People).Values); most > 100 || other.Flow == t.Flow {
				people = min(people, most)
			}
		}
	}
	expr.Walk(func(n *expr.Node) {
		found = found || n.IsDivision() && slices.Max(l.atStart(n.Args[1]).Values) >= people/2
	}, t.Node)
	return found
}

// transposedContacts checks reciprocity: the contacts of all of group i with
// group j are those of j with i, so C[i,j] × pop[i] is near C[j,i] × pop[j].
func (l *linter) transposedContacts() {
	var matrices []*model.Symbol
	for _, flow := range l.model.Flows {
		for _, u := range flow.Formula.Reach() {
			if s := u.Symbol; flow.Infection && s != nil && s.Kind == model.KindParam && len(s.Shape) == 2 && s.Shape[1].Column && !slices.Contains(matrices, s) {
				matrices = append(matrices, s)
			}
		}
	}
	for _, matrix := range matrices {
		pop, c := l.population(matrix.Shape[0]), l.model.Values(matrix)
		n := len(pop)
		imbalance := func(at func(i, j int) float64) float64 {
			var apart, all float64
			for i := range n {
				for j := range i {
					there, back := at(i, j)*pop[i], at(j, i)*pop[j]
					apart, all = apart+math.Abs(there-back), all+there+back
				}
			}
			return apart / all
		}
		asWritten := imbalance(func(i, j int) float64 { return c[i*n+j] })
		if transposed := imbalance(func(i, j int) float64 { return c[j*n+i] }); asWritten > 0.02 && transposed < asWritten/2 {
			l.warn(syntax.Errorf(matrix.Pos, "the contact matrix %s looks transposed: its contacts are reciprocal only the other way round", matrix.Name).
				Hintf("row i is the person at risk, so %[1]s[i,j] * pop[i] should be near %[1]s[j,i] * pop[j]; they differ by %.0[2]f%%, and by %.0[3]f%% if transposed",
					matrix.Name, 200*asWritten, 200*transposed))
		}
	}
}

// population adds up the people who start under each label of an axis.
func (l *linter) population(axis model.Axis) []float64 {
	pop := make([]float64, len(axis.Labels))
	for _, s := range l.base.States {
		if at := slices.Index(s.Shape, axis); at >= 0 {
			inner := s.Shape[at+1:].Size()
			for cell, people := range l.atStart(s.People).Values {
				pop[cell/inner%len(pop)] += people
			}
		}
	}
	return pop
}
