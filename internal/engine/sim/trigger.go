package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

// triggers are the switches of the when rules.
type triggers struct {
	*run
	conditions system.Quantities
	rules      []*model.Rule // of each cell; nil for a crossing

	on            []float64
	onAt, offAt   []float64
	flipped       []float64 // when each last changed
	haste         []int     // how often in a row it has changed at once
	watch, timing *reader   // flips and margins; durations
	margins       [len(samples)][]float64
}

// samples are the parts of a step at which conditions are looked at. Those
// next to the ends show which way a margin is heading there.
var samples = [...]float64{0, 1.0 / 1024, 0.25, 0.5, 0.75, 1023.0 / 1024, 1}

func newTriggers(r *run) *triggers {
	g := &triggers{run: r, on: r.switches}
	var margins, durations []*expr.Node
	for _, t := range r.switched {
		g.conditions = append(g.conditions, t.Flip)
		g.rules = append(g.rules, slices.Repeat([]*model.Rule{t.Rule}, t.Margin.Size)...)
		margins, durations = append(margins, t.Margin), append(durations, t.Duration)
	}
	n := len(g.on)
	g.onAt, g.offAt, g.flipped, g.haste = make([]float64, n), make([]float64, n), make([]float64, n), make([]int, n)
	for i := range g.margins {
		g.margins[i] = make([]float64, n)
	}
	g.watch = r.newReader(expr.Concat(g.conditions.Node(), expr.Concat(margins...)))
	g.timing = r.newReader(expr.Concat(durations...))
	return g
}

func (g *triggers) reset() {
	for i := range g.on {
		g.on[i], g.offAt[i], g.flipped[i], g.haste[i] = 0, math.Inf(1), math.Inf(-1), 0
	}
}

// flips picks the flips from what watch reads. A comparison may be undefined in a branch that is not taken.
func (g *triggers) flips(read []float64) []float64 {
	for i, flip := range read[:len(g.on)] {
		if math.IsNaN(flip) && g.rules[i/g.Lanes] == nil {
			read[i] = 0
		}
	}
	return read[:len(g.on)]
}

// settle flips switches until none is due, since one may set off another.
func (g *triggers) settle() error {
	for i, off := range g.offAt {
		if off <= g.t {
			g.switchOff(i)
		}
	}
	for {
		g.Refresh(expr.PerSegment)
		flips := g.flips(g.watch.now())
		if err := g.definedAt(g.conditions, flips, g.t); err != nil || !slices.ContainsFunc(flips, isSet) {
			return err
		}
		durations := g.timing.now()
		for i, due := range flips {
			if due != 0 {
				if err := g.flip(i, durations[i]); err != nil {
					return err
				}
			}
		}
	}
}

func (g *triggers) flip(i int, duration float64) error {
	rule := g.rules[i/g.Lanes]
	g.haste[i]++
	if g.t-g.flipped[i] > 1e-7*(g.Time.End-g.Time.Start) {
		g.haste[i] = 0
	}
	g.flipped[i] = g.t
	switch {
	case rule == nil:
		g.on[i] = 1 - g.on[i]
	case g.haste[i] > 100 && (g.haste[i] > 1e6 || !g.IsStochastic()): // events can come that quickly
		return g.fault(i, func() error {
			return syntax.Errorf(rule.Pos, "at %s this rule goes on and off without end", g.Time.Describe(g.t)).
				Hintf("leave a gap between its thresholds, as in: when I > 500 until I < 400")
		})
	case g.on[i] != 0:
		g.switchOff(i)
	case !(g.t+duration > g.t):
		return g.fault(i, func() error {
			return syntax.Errorf(rule.Rule.For.Start(), "this is %.6g at %s, and a rule must last longer than 0", duration, g.Time.Describe(g.t))
		})
	default:
		g.on[i], g.onAt[i], g.offAt[i] = 1, g.t, g.t+duration
	}
	return nil
}

func (g *triggers) switchOff(i int) {
	g.logSpan(g.rules[i/g.Lanes], g.onAt[i], g.t)
	g.on[i], g.offAt[i] = 0, math.Inf(1)
}

func (g *triggers) finish() {
	for i, on := range g.on {
		if on != 0 && g.rules[i/g.Lanes] != nil {
			g.logSpan(g.rules[i/g.Lanes], g.onAt[i], g.Time.End)
		}
	}
}

// look reports whether a switch is due at a time within the last step.
func (g *triggers) look(t float64) (due bool, margins []float64) {
	g.load(t)
	g.clampX.Run()
	out := g.watch.at(t)
	return slices.ContainsFunc(g.flips(out), isSet), out[len(g.on):]
}

// interrupt reports whether a switch is due within the last step, and if so ends the step there.
func (g *triggers) interrupt() (due bool) {
	if g.IsStochastic() { // the state changes only at a step's end
		due, _ = g.look(g.stepEnd)
		return due
	}
	at, due := g.first()
	if due {
		g.cut(at)
	}
	return due
}

// first finds the earliest moment of the last step at which a switch is due.
// A condition may hold only briefly, as at a peak that just passes a threshold,
// so wherever a margin turns between the samples, its top is sought too.
func (g *triggers) first() (at float64, found bool) {
	var times [len(samples)]float64
	last := len(samples) - 1
	at = math.Inf(1)
	for j, part := range samples {
		times[j] = g.t + part*(g.stepEnd-g.t)
		if j == len(samples)-1 {
			times[j] = g.stepEnd
		}
		due, margins := g.look(times[j])
		copy(g.margins[j], margins)
		if due && j > 0 {
			last, at = j, times[j]
			break
		}
	}
	for j := 1; j < last; j++ {
		left, right := times[j]-times[j-1], times[j+1]-times[j]
		for i, m := range g.margins[j] {
			rise, fall := m-g.margins[j-1][i], m-g.margins[j+1][i]
			// A concave margin stays under the lines through its samples. Twice that is allowed for.
			if rise > 0 && fall >= 0 && m+2*max(rise/left*right, fall/right*left) >= 0 {
				at = min(at, g.seekTop(i, times[j-1], times[j+1]))
			}
		}
	}
	if math.IsInf(at, 1) {
		return 0, false
	}
	before, _ := slices.BinarySearch(times[:last+1], at)
	return locate(times[max(before-1, 0)], at, func(t float64) bool {
		due, _ := g.look(t)
		return due
	}), true
}

// seekTop closes in on the highest point of a margin. It returns a time at which a switch is due, or infinity.
func (g *triggers) seekTop(i int, low, high float64) float64 {
	for range 50 {
		var heights [2]float64
		times := [2]float64{low + 0.45*(high-low), low + 0.55*(high-low)}
		for k, t := range times {
			due, margins := g.look(t)
			if due {
				return t
			}
			heights[k] = margins[i]
		}
		if heights[0] < heights[1] {
			low = times[0]
		} else {
			high = times[1]
		}
	}
	return math.Inf(1)
}
