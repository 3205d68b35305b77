package sim

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// race is the gillespie method for a batch. Every lane makes one event at a time, and all
// rates are then computed afresh, which for a small model costs less than to choose among them.
// It takes the same random numbers as exact does, and so makes the same runs.
type race struct {
	stepwise
	*simd.Race
	fired  []float64
	follow simd.Code // the events that fired, into the state and the rates
	rounds int
}

// canRace reports whether the rates change only at events and at stops, and are few enough.
func (p *Plan) canRace() bool {
	const mostWork = 2000
	work := 3 * p.Size()
	expr.Walk(func(n *expr.Node) {
		if n.Pace == expr.PerMoment && n.Kind != expr.KindInput {
			work += n.Size * max(n.Terms, 1)
		}
	}, p.Plain.Rates.Node())
	return p.kernels.IsVector() && len(p.Transitions) > 0 && len(p.Triggers) == 0 && !readsClock(p.Plain.Change) && work <= mostWork
}

func newRace(r *run) *race {
	c := &race{stepwise: newStepwise(r), fired: r.Alloc(r.Plain.Rates.Size())}
	ways := r.allWays()
	var rates []*expr.Node
	for k, t := range r.Transitions {
		rate := r.Plain.Rates[k].Node
		if source := t.From.State; source != nil && !source.Proportional { // nobody leaves an empty cell
			rate = expr.Select(t.From.Pick(source.People), rate, expr.Const(0))
		}
		rates = append(rates, rate)
	}
	code := slices.Concat(r.travelling(r.x, r.x, c.fired, ways), r.Compile(program.Output{Value: expr.Concat(rates...), Into: r.rates}))
	c.follow, c.Race = r.Hot(simd.Phase{Code: code, Results: [][]float64{r.x, r.rates}}), r.Race(c.fired, r.rates, r.streams)
	return c
}

func (c *race) reset() {
	c.rounds = 0
	c.Begin(c.t)
}

func (*race) restart() {}

// step goes to the next row. Whatever goes wrong is left for the lane's own run to explain.
func (c *race) step(segmentEnd float64) (float64, error) {
	stop := min(segmentEnd, c.Time.End, c.nextWatch())
	c.accept.Run()
	copy(c.x, c.y)
	clear(c.fired)
	for c.follow.Run(); c.Next(stop); c.follow.Run() {
		c.rounds++
		if c.rounds%(1<<16) != 0 {
			continue
		}
		if fastest := floats.MaxIdx(c.rates); c.rounds > MaxEvents || c.rates[fastest]*(c.Time.End-stop+c.Time.Every) > 10*MaxEvents {
			return 0, ejection{fastest % c.Lanes}
		} else if err := c.ctx.Err(); err != nil {
			return 0, err
		}
	}
	if least, _ := c.rateExtremes.Find(); !(least >= -1e-9) {
		return 0, ejection{slices.IndexFunc(c.rates, func(rate float64) bool { return rate < -1e-9 || !expr.IsFinite(rate) }) % c.Lanes}
	}
	copy(c.next, c.x)
	return stop, nil
}
