package ngm

import (
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// linear is the equations of the infected cells, linearised: dx/dt = (F − V) x,
// where F makes new infections and V is all other movement (van den Driessche
// and Watmough 2002). Neither matrix is ever formed; graphs give their products.
type linear struct {
	*roles
	moment *expr.Node // a system.Moment
	time   *expr.Node
	x      *expr.Node // a value for each infected cell

	infections, movements *expr.Node // Fx and −Vx
	// hazards are the rates at which one person takes each of the exits, which are most of V.
	hazards *expr.Node
	exits   []exit

	cells    []int // of the system, for each infected cell
	arrivals []int // the infected cells that infections lead to
}

// An exit leads from an infected cell to another, or to -1. Its hazard is a cell of the hazards.
type exit struct{ from, to, hazard int }

func linearise(r *roles) *linear {
	l := &linear{roles: r, time: expr.Input(1, expr.PerSegment, nil)}
	l.moment = expr.Input(expr.Concat(r.FullState()...).Size, expr.PerSegment, nil)
	place := map[int]int{}
	for _, s := range r.infected {
		for i := range s.People.Size {
			place[s.Offset+i], l.cells = len(l.cells), append(l.cells, s.Offset+i)
		}
	}
	size := len(l.cells)
	l.x, l.infections, l.movements = expr.Input(size, expr.PerMoment, nil), expr.Fill(0, size), expr.Fill(0, size)
	seeds := map[*expr.Node]*expr.Node{}
	for _, s := range r.infected {
		seeds[s.People] = expr.Slice(l.x, place[s.Offset], s.People.Size)
	}
	places := func(end system.End, cells int) []int32 {
		index := make([]int32, cells)
		for i := range index {
			if at, infected := place[end.Cell(i)]; infected {
				index[i] = int32(at)
			} else {
				index[i] = -1
			}
		}
		return index
	}
	derive, inFull := differentiators(seeds), system.WithoutRationing()
	var hazards []*expr.Node
	isArrival, counted := make([]bool, size), 0
	for _, t := range r.Transitions {
		t.Node = inFull(t.Node)
		from, to := places(t.From, t.Node.Size), places(t.To, t.Node.Size)
		switch {
		case t.To.State == nil || seeds[t.To.State.People] == nil:
		case isInfection(t):
			l.infections = expr.Add(l.infections, expr.Scatter(derive(t), to, size))
			for _, cell := range to {
				if cell >= 0 {
					isArrival[cell] = true
				}
			}
			to = places(system.End{}, len(to)) // for V, whoever is infected anew has left
		default:
			l.movements = expr.Add(l.movements, expr.Scatter(derive(t), to, size))
		}
		if source := t.From.State; source != nil && seeds[source.People] != nil {
			l.movements = expr.Sub(l.movements, expr.Scatter(derive(t), from, size))
			hazards = append(hazards, differentiators(map[*expr.Node]*expr.Node{source.People: expr.Fill(1, source.People.Size)})(t))
			for i, cell := range from {
				if cell >= 0 {
					l.exits = append(l.exits, exit{int(cell), int(to[i]), counted + i})
				}
			}
			counted += len(from)
		}
	}
	for cell, is := range isArrival {
		if is {
			l.arrivals = append(l.arrivals, cell)
		}
	}
	settle := l.atMoment()
	l.infections, l.movements, l.hazards = settle(l.infections), settle(l.movements), settle(expr.Concat(hazards...))
	return l
}

// differentiators gives the derivative of a transition's rate. That of an infection holds its
// divisors, so that Rt is the same whether N is a parameter or S + I + R.
func differentiators(seeds map[*expr.Node]*expr.Node) func(system.Transition) *expr.Node {
	plain, holding := expr.Differentiator(seeds), expr.DifferentiatorHoldingDivisors(seeds)
	return func(t system.Transition) *expr.Node {
		if t.Flow.Infection {
			return holding(t.Node)
		}
		return plain(t.Node)
	}
}

// atMoment rewrites the system's graphs to read the moment, which changes far less often than x.
func (l *linear) atMoment() func(*expr.Node) *expr.Node {
	known, offset := map[*expr.Node]*expr.Node{model.T: l.time, model.CurveT: l.time, model.SegmentStart: l.time}, 0
	for _, input := range l.FullState() {
		known[input], offset = expr.Slice(l.moment, offset, input.Size), offset+input.Size
	}
	return expr.Replacer(known)
}
