package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
)

// crossings sets the weights that the equations read in place of their inequalities. See "Crossings and sliding" in the package comment.
// Its indices are those of the last cells of the triggers.
type crossings struct {
	run        *run
	next, gaps *reader
	sliding    *sliding

	// For each cell and lane.
	weights []float64 // in the register that the equations read
	slack   []float64 // likewise
	flips   []int     // since it last slid
	moved   []bool    // it has just flipped, or has been sliding, and so may be on its surface
	saved   []float64 // scratch, for the weights

	recentFlips int // of all, since that was last read
}

// maxFlipsWithoutSlack is how often a crossing flips before it must pass its surface by the tolerance. A switch that acts through
// another state, as one of infection does on the infectious, swings about its surface ever faster, until that slack sets a pace.
const maxFlipsWithoutSlack = 16

func newCrossings(r *run) *crossings {
	var next, gaps, slack []*expr.Node
	for _, c := range r.system.Schedule.Crossings {
		next = append(next, c.Next)
		gaps = append(gaps, c.Gap)
		slack = append(slack, c.Slack)
	}
	c := &crossings{run: r, slack: r.machine.Place(slack...)}
	n := len(c.slack)
	c.weights = r.switches[len(r.switches)-n:]
	c.flips = make([]int, n)
	c.moved = make([]bool, n)
	c.saved = make([]float64, n)
	c.next = r.newReader(expr.Concat(next...))
	c.gaps = r.newReader(expr.Concat(gaps...))
	c.next.needsWeights = false // they read the weights as they stand
	c.gaps.needsWeights = false
	c.sliding = newSliding(c)
	return c
}

func (c *crossings) reset() {
	clear(c.weights)
	clear(c.slack)
	clear(c.flips)
	c.recentFlips = 0
	c.sliding.reset()
	for i := range c.moved {
		c.moved[i] = true
	}
}

// isSliding reports whether the state slides along any surface. There need be no crossings.
func (c *crossings) isSliding() bool { return c != nil && len(c.sliding.surfaces) > 0 }

// settle sets the weights for the state in y. One inequality may read the weight of another, so that can take a few rounds.
func (c *crossings) settle() {
	const maxRounds = 8
	r := c.run
	copy(r.x, r.y)
	for round := range maxRounds {
		flipped := c.follow(r.t, c.countFlip)
		if !flipped && round > 0 {
			return
		}
		if !c.isSliding() && !slices.Contains(c.moved, true) {
			return
		}
		c.sliding.findSurfaces()
		clear(c.moved)
	}
}

// follow sets each weight that does not slide to what its inequality gives at x, and tells of each change.
func (c *crossings) follow(t float64, changed func(index int)) (flipped bool) {
	for again := true; again; {
		again = false
		for i, next := range c.next.readX(t) {
			if next != c.weights[i] && !math.IsNaN(next) && c.sliding.bands[i] == 0 {
				c.weights[i] = next
				changed(i)
				again = true
				flipped = true
			}
		}
	}
	return flipped
}

func (c *crossings) countFlip(i int) {
	c.moved[i] = true
	c.recentFlips++
	c.flips[i]++
	if c.flips[i] > maxFlipsWithoutSlack {
		c.slack[i] = c.run.plan.Rtol
	}
}

// evaluate computes f(t, x) under the weights. A stage may lie beyond a surface, where the branch that is
// in force may have no value, as in if(X > 5, sqrt(X - 5), 0). It then takes the branch that holds there.
func (c *crossings) evaluate(f *rhs, t float64) error {
	r := c.run
	err := c.sliding.evaluate(f, t)
	if !r.equations.clamping || err == nil && expr.IndexNonFinite(f.dydt) < 0 {
		return err
	}
	copy(c.saved, c.weights)
	c.follow(r.insideSegment(t), func(int) {})
	err = c.sliding.evaluate(f, t)
	copy(c.weights, c.saved)
	return err
}
