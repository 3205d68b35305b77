package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// coarse is the hazard times the step above which waits are too long by more than a tenth.
const coarse = 0.2

// binomial takes fixed steps. In each, everyone leaves a cell with probability
// 1 − exp(−hazard × step), and those who do are shared among its flows by their rates.
type binomial struct {
	stepwise
	prepare, draw, move simd.Code
	length, born        []float64 // of the step; by each of the births
	births              []way

	sources []way // the first way out of each cell that has any
	hazards []float64
	highest *simd.Extremes
	noted   []bool // for each source
}

// rankedWays lists the first way out of every cell, then the second out of those that have one, and so on.
// Cells with more ways come first, so that each rank is a beginning of the one before.
func (r *run) rankedWays() (ranks [][]way, births []way) {
	outOf := make([][]way, r.Cells)
	for _, w := range r.allWays() {
		if w.from >= 0 {
			outOf[w.from] = append(outOf[w.from], w)
		} else if w.to >= 0 {
			births = append(births, w)
		}
	}
	slices.SortStableFunc(outOf, func(a, b []way) int { return len(b) - len(a) })
	ranks = make([][]way, max(len(outOf[0]), 1))
	for _, ways := range outOf {
		for rank, w := range ways {
			ranks[rank] = append(ranks[rank], w)
		}
	}
	return ranks, births
}

// newBinomial draws each multinomial as a chain: of those who come as far as one way, how many pass on to the later ones.
func newBinomial(r *run) *binomial {
	ranks, births := r.rankedWays()
	b := &binomial{stepwise: newStepwise(r), length: r.Alloc(1), births: births, sources: ranks[0], noted: make([]bool, len(ranks[0]))}
	ways, rates := append(slices.Concat(ranks...), births...), expr.Max(r.Alias(r.rates), expr.Const(0))
	people := expr.Gather(r.Alias(r.x), indexOf(b.sources, fromOf))
	chances, later := make([]*expr.Node, len(ranks)), expr.Const() // the rate along the later ways
	for rank, some := range slices.Backward(ranks) {
		onward := expr.Add(expr.Gather(rates, indexOf(some, rateOf)), expr.Concat(later, expr.Fill(0, len(some)-later.Size)))
		if later.Size > 0 {
			chances[rank+1] = expr.Div(later, expr.Slice(onward, 0, later.Size))
		}
		later = onward
	}
	chances[0] = expr.Mul(expr.Div(later, people), expr.Repeat(r.Alias(b.length), people.Size))

	trials, asked, moved := r.Alloc(people.Size), r.Alloc(len(ways)), r.Alloc(len(ways))
	b.prepare = r.Hot(simd.Phase{Results: [][]float64{r.rates, trials, asked}, Code: slices.Concat(
		r.Compile(program.Output{Value: r.Plain.Rates.Node(), Into: r.rates}),
		r.Compile(program.Output{Value: people, Into: trials}, program.Output{Value: expr.Concat(chances...), Into: asked}),
	)})
	b.hazards, b.born = asked[:len(trials)], moved[len(moved)-len(births)*r.Lanes:]
	leaving := r.Alloc(people.Size)
	b.highest, b.draw = r.Extremes(leaving), r.OfLeaving(leaving, b.hazards)
	at := 0
	for rank, some := range ranks {
		n := len(some) * r.Lanes
		if passing := moved[at:][:n]; rank == 0 {
			b.draw = append(b.draw, r.Binomial(passing, trials, leaving, r.streams)...)
		} else {
			b.draw = slices.Concat(b.draw, r.Binomial(passing, trials[:n], asked[at:][:n], r.streams), r.Map(expr.OpSub, trials[:n], trials[:n], passing))
		}
		trials, at = moved[at:][:n], at+n
	}
	b.move = r.Hot(simd.Phase{Code: r.travelling(r.next, r.y, moved, ways), Results: [][]float64{r.next}})
	return b
}

func (b *binomial) reset() { clear(b.noted) }
func (*binomial) restart() {}

func (b *binomial) step(stop float64) (float64, error) {
	end := min(stop, grid{b.Time.Start, b.Step}.after(b.t))
	b.accept.Run()
	copy(b.x, b.y)
	b.setClock(b.t)
	simd.Fill(b.length, end-b.t)
	b.prepare.Run()
	if err := b.checkRates(b.t); err != nil {
		return 0, err
	}
	b.draw.Run()
	if _, highest := b.highest.Find(); highest > -math.Expm1(-coarse) {
		b.noteCoarse()
	}
	for lane := 0; lane < b.Lanes && b.births != nil; lane++ {
		stream := b.streams.Get(lane)
		for i, w := range b.births {
			mean := b.rates[int(w.rate)*b.Lanes+lane] * (end - b.t)
			if mean > 1<<53 {
				return 0, b.unbounded(int(w.to)*b.Lanes+lane, b.t)
			}
			b.born[i*b.Lanes+lane] = stream.Poisson(max(mean, 0))
		}
		b.streams.Put(lane, stream)
	}
	b.move.Run()
	return end, nil
}

func (b *binomial) noteCoarse() {
	for i, w := range b.sources {
		if b.noted[i] || !slices.ContainsFunc(b.hazards[i*b.Lanes:][:b.Lanes], func(hazard float64) bool { return hazard > coarse }) {
			continue
		}
		b.noted[i] = true
		if state := b.StateOf(int(w.from)); state.Proportional {
			b.note("a step of %g is coarse for the rates out of %s, and makes the wait there too long by a tenth or more: take a shorter --step", b.Step, state.Name)
		}
	}
}
