package sim

import (
	"github.com/kermack/kermack/internal/engine/program"
)

// A clearing solves exactly for the shares of given rates, one lane at a time:
//
//	share[i] = min(1, (supply[i] + Σ rate[j→i] share[j]) / demand[i])
//
// It starts with all shares at 1, finds the cells that are then short, and solves the linear equations of those for their shares.
// That can leave more cells short, but none less, so it ends at the greatest fixed point. The exception is the cells that nobody
// can reach. They deliver nothing, although they could agree to pass round people who are not there.
type clearing struct {
	lanes           int
	rates           program.Routine // that the transitions ask for
	ratesReadShares bool
	from            [][]reaction // those out of each cell
	births          []reaction

	// For each cell, in the lane that is being solved.
	lane      int
	supply    []float64 // the allowance, and the births
	demand    []float64 // the outflow asked for
	available []float64 // the supply, and the inflow at the present shares
	share     []float64
	reached   []bool // some people can come to it
	isShort   []bool

	short   []int32 // the cells that are
	queue   []int32
	balance *balance // the equations of the short cells
}

func newClearing(r *run) *clearing {
	n := r.system.Cells
	rates := r.system.Rationed().Rates.Node()
	c := &clearing{
		lanes:           r.lanes,
		rates:           r.machine.Routine(rates),
		ratesReadShares: r.system.ReadsShares(rates),
		from:            make([][]reaction, n),
		supply:          make([]float64, n),
		demand:          make([]float64, n),
		available:       make([]float64, n),
		share:           make([]float64, n),
		reached:         make([]bool, n),
		isShort:         make([]bool, n),
		balance:         newBalance(n),
	}
	for _, re := range listReactions(r.system) {
		if re.from >= 0 {
			c.from[re.from] = append(c.from[re.from], re)
		} else if re.to >= 0 {
			c.births = append(c.births, re)
		}
	}
	return c
}

// rate is what a reaction asks for. One that is negative or has no value is left for the checks of the rates to find.
func (c *clearing) rate(re reaction) float64 {
	if rate := c.rates.Out[int(re.rate)*c.lanes+c.lane]; rate > 0 {
		return rate
	}
	return 0
}

// selectLane sets the lane, and its demands.
func (c *clearing) selectLane(lane int) {
	c.lane = lane
	for cell, reactions := range c.from {
		c.demand[cell] = 0
		for _, re := range reactions {
			c.demand[cell] += c.rate(re)
		}
	}
}

// solveLane sets one lane of shares.
func (c *clearing) solveLane(lane int, allowance, shares []float64) {
	c.selectLane(lane)
	for cell := range c.supply {
		c.supply[cell] = allowance[cell*c.lanes+lane]
	}
	for _, re := range c.births {
		c.supply[re.to] += c.rate(re)
	}
	c.findReached()
	clear(c.isShort)
	c.short = c.short[:0]
	for cell, reached := range c.reached {
		c.share[cell] = 1
		if !reached && c.demand[cell] > 0 {
			c.share[cell] = 0
		}
	}
	for c.findMoreShort() {
		c.solveShort()
	}
	for cell, share := range c.share {
		shares[cell*c.lanes+lane] = share
	}
}

// findReached marks the cells that have a supply, and those that they lead to.
func (c *clearing) findReached() {
	c.queue = c.queue[:0]
	for cell, supply := range c.supply {
		c.reached[cell] = supply > 0
		if supply > 0 {
			c.queue = append(c.queue, int32(cell))
		}
	}
	for i := 0; i < len(c.queue); i++ {
		for _, re := range c.from[c.queue[i]] {
			if re.to >= 0 && !c.reached[re.to] && c.rate(re) > 0 {
				c.reached[re.to] = true
				c.queue = append(c.queue, re.to)
			}
		}
	}
}

// sumInflows sets available to the supply, and what comes from the cells that count.
func (c *clearing) sumInflows(counts func(cell int) bool) {
	copy(c.available, c.supply)
	for cell, reactions := range c.from {
		if !counts(cell) {
			continue
		}
		for _, re := range reactions {
			if re.to >= 0 {
				c.available[re.to] += float64(c.rate(re) * c.share[cell])
			}
		}
	}
}

// findMoreShort marks the cells that cannot meet their demand at the present shares, and reports whether any is new.
// It follows each shortfall downstream, so that a chain of any length takes one round.
func (c *clearing) findMoreShort() bool {
	c.sumInflows(func(int) bool { return true })
	known := len(c.short)
	check := func(cell int32) {
		if c.reached[cell] && !c.isShort[cell] && c.available[cell] < (1-shortfallNoise)*c.demand[cell] {
			c.isShort[cell] = true
			c.short = append(c.short, cell)
		}
	}
	for cell := range c.share {
		check(int32(cell))
	}
	for i := known; i < len(c.short); i++ {
		cell := c.short[i]
		c.share[cell] = max(c.available[cell]/c.demand[cell], 0)
		for _, re := range c.from[cell] {
			if re.to >= 0 {
				c.available[re.to] -= float64(c.rate(re) * (1 - c.share[cell]))
				check(re.to)
			}
		}
	}
	return len(c.short) > known
}

// shortfallNoise is the part of its demand by which a cell may seem short through rounding alone.
const shortfallNoise = 1e-15

// solveShort sets the shares of the short cells, so that each delivers just what it has.
func (c *clearing) solveShort() {
	c.sumInflows(func(cell int) bool { return !c.isShort[cell] })
	c.factorise()
	c.balance.solve(c.available, c.share)
	for _, cell := range c.short {
		c.share[cell] = min(c.share[cell], 1)
	}
}

// factorise prepares the balance of the short cells.
func (c *clearing) factorise() {
	c.balance.begin(c.short)
	for _, cell := range c.short {
		for _, re := range c.from[cell] {
			if re.to >= 0 && c.isShort[re.to] {
				c.balance.addFlow(cell, re.to, c.rate(re))
			} else {
				c.balance.exit[cell] += c.rate(re)
			}
		}
	}
	c.balance.eliminate()
}

// linearise prepares correct, for the shares of a run of one lane.
func (c *clearing) linearise(shares []float64) {
	c.selectLane(0)
	c.short = c.short[:0]
	for cell, share := range shares {
		c.isShort[cell] = share < 1
		if share < 1 {
			c.short = append(c.short, int32(cell))
		}
	}
	c.factorise()
}

// correct takes a Newton step toward the fixed point of the shares' tangents, given what one sweep makes of them. Both may have any number of lanes.
func (c *clearing) correct(tangents, swept []float64) {
	lanes := len(tangents) / len(c.share)
	for lane := range lanes {
		for _, cell := range c.short {
			i := int(cell)*lanes + lane
			c.available[cell] = (swept[i] - tangents[i]) * c.demand[cell]
		}
		clear(c.share)
		c.balance.solve(c.available, c.share)
		for cell, step := range c.share {
			i := cell*lanes + lane
			tangents[i] += step
			if !c.isShort[cell] {
				tangents[i] = 0
			}
		}
	}
}
