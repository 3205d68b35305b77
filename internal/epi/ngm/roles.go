package ngm

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

type states = []*system.State

// roles are the parts that the states play in transmission, as read off the rates.
type roles struct {
	*system.System
	live []system.Transition // those that can move anyone

	infected   states // the infectious, and those on their way there
	infectious states
	affected   states // all that infections lead to
	kinds      []kind
}

// A kind is the states that flows and moves link: a host species, or a reservoir.
type kind struct {
	states
	susceptible states // the source of the first infection comes first
}

// Roles says which of a model's states carry the disease.
type Roles struct {
	Infectious []*model.Symbol // whose people infect others, in the order in which the rates of infection name them
	Infected   []*model.Symbol // those, and the states on the way to them
}

// RolesOf finds the roles as the rates are written, whatever the values of the parameters. A model that has no reproduction number has none.
func RolesOf(m *model.Model) (found Roles) {
	request := system.Request{Scenario: m.Scenarios[0]}
	for _, p := range m.Params {
		if p.Shape.Size() == 1 {
			request.Varied = append(request.Varied, p.WholeTarget())
		}
	}
	r, err := findRoles(system.New(m, request), nil)
	if err != nil {
		return found
	}
	for _, s := range r.infectious {
		found.Infectious = append(found.Infectious, s.Symbol)
	}
	var named []*model.Symbol
	for _, flow := range m.Flows {
		if flow.Infection {
			named = append(named, flow.Formula.StatesRead()...)
		}
	}
	slices.SortStableFunc(found.Infectious, func(a, b *model.Symbol) int { return slices.Index(named, a) - slices.Index(named, b) })
	for _, s := range r.infected {
		found.Infected = append(found.Infected, s.Symbol)
	}
	return found
}

// findRoles takes the varied parameters to be at point, or anywhere if that is nil.
func findRoles(s *system.System, point []float64) (*roles, error) {
	if !slices.ContainsFunc(s.Transitions, isInfection) {
		return nil, fmt.Errorf("%s has no infect flow, so it has no reproduction number: write infect in place of flow where people catch the disease", s.Model.Name)
	}
	r, inFull, known := &roles{System: s}, system.WithoutRationing(), map[*expr.Node]*expr.Node{}
	if point != nil {
		known[s.VariedValues] = expr.Const(point...)
	}
	settle := expr.Replacer(known)
	for _, t := range s.Transitions {
		t.Node = settle(inFull(t.Node))
		if !expr.Vanishes(t.Node) {
			r.live = append(r.live, t)
		}
	}
	r.findKinds()
	if err := r.findInfected(); err != nil {
		return nil, err
	}
	for i := range r.kinds {
		r.kinds[i].susceptible = without(within(r.sources(), r.kinds[i].states), r.infected)
	}
	return r, nil
}

func isInfection(t system.Transition) bool { return t.Flow.Infection && t.Counted }

func within(some, others states) states {
	return slices.DeleteFunc(slices.Clone(some), func(s *system.State) bool { return !slices.Contains(others, s) })
}

func without(some, others states) states {
	return slices.DeleteFunc(slices.Clone(some), func(s *system.State) bool { return slices.Contains(others, s) })
}

func with(some states, more ...*system.State) states {
	for _, s := range more {
		if s != nil && !slices.Contains(some, s) {
			some = append(slices.Clip(some), s)
		}
	}
	return some
}

// sources lists the states whose people can be infected.
func (r *roles) sources() (all states) {
	for _, t := range r.live {
		if isInfection(t) {
			all = with(all, t.From.State)
		}
	}
	return all
}

func (r *roles) findKinds() {
	var linked states
	var links []states
	for _, t := range r.Transitions {
		links = append(links, states{t.From.State, t.To.State})
	}
	for _, m := range r.Schedule.Moves {
		links = append(links, states{m.From.State, m.To.State})
	}
	for _, s := range r.States {
		if slices.Contains(linked, s) {
			continue
		}
		members := states{s}
		for i := 0; i < len(members); i++ {
			for _, link := range links {
				if slices.Contains(link, members[i]) {
					members = with(members, link...)
				}
			}
		}
		r.kinds, linked = append(r.kinds, kind{states: within(r.States, members)}), append(linked, members...)
	}
}

// findInfected follows the plain flows forward from where infections arrive, and
// back from the infectious. They do not pass through the first susceptible state of
// a kind, or else imported cases and waning together would make everyone infected.
func (r *roles) findInfected() error {
	var arrivals, naive states
	for _, k := range r.kinds {
		first := slices.IndexFunc(r.Transitions, func(t system.Transition) bool { return isInfection(t) && slices.Contains(k.states, t.From.State) })
		if first < 0 {
			continue
		}
		t := r.Transitions[first]
		naive = with(naive, t.From.State)
		if t.From.State == t.To.State {
			return syntax.Errorf(t.Pos, "%s leads from %s to other cells of it, so the infected cannot be told from the rest", t.Name, t.To.State.Name).
				Hintf("give them a state of their own")
		}
	}
	for _, t := range r.live {
		if isInfection(t) {
			arrivals = with(arrivals, t.To.State)
		}
	}
	naive = without(naive, arrivals)
	for r.affected = arrivals; ; {
		further := r.affected
		for _, t := range r.live {
			if !isInfection(t) && len(drivers(t, r.affected, nil)) > 0 {
				further = without(with(further, t.To.State), naive)
			}
		}
		if len(further) == len(r.affected) {
			break
		}
		r.affected = further
	}
	// The second round is for infectious states that can be infected again.
	absent := without(r.affected, r.sources())
	for range 2 {
		absent, r.infectious = with(absent, r.infectious...), nil
		for _, t := range r.live {
			if isInfection(t) {
				own := states{t.From.State}
				r.infectious = with(r.infectious, drivers(t, without(r.affected, own), without(absent, own))...)
			}
		}
	}
	r.infected = r.infectious
	for i := 0; i < len(r.infected); i++ {
		for _, t := range r.live {
			if !isInfection(t) && t.To.State == r.infected[i] {
				r.infected = with(r.infected, drivers(t, r.affected, absent)...)
			}
		}
	}
	r.infected = within(r.States, r.infected)
	return nil
}

// drivers lists those of the candidates that move a rate when the absent states are
// otherwise empty. So deaths that frighten people into distancing are not infectious.
func drivers(t system.Transition, candidates, absent states) (found states) {
	read := expr.CellsRead(t.Node)
	for _, s := range candidates {
		if _, reads := read[s.People]; !reads {
			continue
		}
		var empty []*expr.Node
		for _, other := range without(absent, states{s}) {
			empty = append(empty, other.People)
		}
		derive := expr.DifferentiatorHoldingDivisors(map[*expr.Node]*expr.Node{s.People: expr.Input(s.People.Size, expr.PerMoment, nil)})
		if !expr.Vanishes(derive(t.Node), empty...) {
			found = append(found, s)
		}
	}
	return found
}

// hosts lists the kinds that have susceptibles.
func (r *roles) hosts() []kind {
	return slices.DeleteFunc(slices.Clone(r.kinds), func(k kind) bool { return len(k.susceptible) == 0 })
}

func names(some states) (all []string) {
	for _, s := range some {
		all = append(all, s.Name)
	}
	return all
}
