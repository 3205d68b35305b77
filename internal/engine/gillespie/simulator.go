// Package gillespie simulates a system one event at a time, exactly: by the
// direct method (Gillespie 1977), and where rates change with time by thinning
// events drawn at a bound on those rates (Lewis and Shedler 1979).
package gillespie

import (
	"errors"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/rng"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// MaxSize limits the numbers of a model, taken cell by cell, and their links.
const MaxSize = 10_000_000

var errTooLarge = errors.New("the model is too large for gillespie: use binomial")

// Simulator holds one run's rates. It is for one goroutine.
type Simulator struct {
	graph
	reactions        []reaction
	tree             tree
	remembered, work int

	clock                  *number
	conditions, timedWatch []*number
	timed                  bool

	stream *rng.Stream
	// The chance of the coming events. The next one's wait is how much of the total rate, over time, must still pass.
	coming    [256]rng.Event
	windowEnd float64
	// Events counts those of this run.
	Events int
}

// New prepares a system whose counts are in state. slow gives the memory that
// holds a graph which changes only between segments.
func New(sys *system.System, state []float64, slow func(*expr.Node) []float64) (s *Simulator, err error) {
	defer func() {
		if fault := recover(); fault == any(errTooLarge) {
			err = errTooLarge
		} else if fault != nil {
			panic(fault)
		}
	}()
	s = &Simulator{graph: graph{cells: map[*expr.Node][]*number{}, slow: slow}}
	s.clock = &number{value: new(float64), low: new(float64), high: new(float64), timed: true}
	s.cells[model.T], s.cells[model.CurveT] = []*number{s.clock}, []*number{s.clock}
	var counts []*number
	for _, input := range sys.Vector() {
		for range input.Size {
			counts = append(counts, given(&state[len(counts)]))
			counts[len(counts)-1].counted = true
		}
		s.cells[input] = counts[len(counts)-input.Size:]
	}
	for _, state := range sys.States {
		s.cells[state.Share] = s.split(expr.Fill(1, state.Share.Size))
	}
	for k, t := range sys.Transitions {
		s.addReactions(t, s.split(sys.Plain.Rates[k].Node), counts)
	}
	for _, t := range sys.Triggers {
		s.conditions = append(s.conditions, s.split(t.Flip.Node)...)
	}
	for _, condition := range s.conditions {
		condition.watched = true
	}
	s.tree, s.timedWatch = newTree(len(s.reactions)), timedPart(s.conditions...)
	s.timed = slices.ContainsFunc(s.numbers, func(n *number) bool { return n.timed }) || slices.ContainsFunc(s.reactions, func(r reaction) bool { return r.rate.timed })
	return s, nil
}

func (s *Simulator) addReactions(t system.Transition, rates, counts []*number) {
	count := func(end system.End, i int) *number {
		if end.Cell(i) < 0 {
			return nil
		}
		return counts[end.Cell(i)]
	}
	for i, rate := range rates {
		r := reaction{rate: rate, from: count(t.From, i), to: count(t.To, i)}
		if totals := s.cells[t.Flow.Total]; t.Counts && totals != nil {
			r.total = totals[i%len(totals)]
		}
		if r.from != nil && !t.From.State.Proportional {
			r.rate = s.apply(expr.OpSelect, r.from, rate, r.from) // nobody leaves an empty cell
		}
		r.rate.rateOf, r.timed = append(r.rate.rateOf, len(s.reactions)), timedPart(r.rate)
		s.reactions = append(s.reactions, r)
	}
}

// Reset begins a run.
func (s *Simulator) Reset(stream *rng.Stream) {
	s.stream, s.Events = stream, 0
	stream.Events(s.coming[:])
}

// Restart says that the counts or the slow values have been changed.
func (s *Simulator) Restart() { s.windowEnd = math.Inf(-1) }

// Rate is the total rate of events, or a bound on it.
func (s *Simulator) Rate() float64 { return s.tree.sums[0] }
