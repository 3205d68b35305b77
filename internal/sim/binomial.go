package sim

import (
	"math"

	"github.com/kermack/kermack/internal/expr"
	"github.com/kermack/kermack/internal/program"
	"github.com/kermack/kermack/internal/simd"
)

// coarse is the hazard times the step above which waits are too long by more than a tenth.
const coarse = 0.2

// binomial takes fixed steps. In each, everyone leaves a cell with probability
// 1 − exp(−hazard × step), and those who do are shared among its flows by their rates.
type binomial struct {
	stepwise
	code    simd.Code
	hazards []float64
	ways    [][]way // out of each cell, and last from the outside
	noted   []bool  // for each cell
}

// A way is one cell of a transition. Its numbers index vectors, at lane 0; -1 is none.
type way struct{ rate, to, total int }

func newBinomial(r *run) *binomial {
	b := &binomial{stepwise: newStepwise(r), hazards: r.Alloc(r.Cells), ways: make([][]way, r.Cells+1), noted: make([]bool, r.Cells)}
	code := r.Compile(program.Output{Value: r.Plain.Rates.Node(), Into: r.rates}, program.Output{Value: expr.Concat(r.Hazards...), Into: b.hazards})
	b.code = r.Hot(simd.Phase{Code: code, Results: [][]float64{r.rates, b.hazards}})
	totals, offset := map[*expr.Node]int{}, r.Cells
	for _, total := range r.Totals {
		totals[total], offset = offset, offset+total.Size
	}
	rate := 0
	for _, t := range r.Transitions {
		for i := range t.Node.Size {
			w, from := way{rate * r.Lanes, t.To.Cell(i) * r.Lanes, -1}, t.From.Cell(i)
			if first, read := totals[t.Flow.Total]; read && t.Counts {
				w.total = (first + i%t.Shape.Size()) * r.Lanes
			}
			if from < 0 && w.to >= 0 {
				from = r.Cells
			}
			if rate++; from >= 0 {
				b.ways[from] = append(b.ways[from], w)
			}
		}
	}
	return b
}

func (b *binomial) reset() { clear(b.noted) }
func (*binomial) restart() {}

func (b *binomial) step(stop float64) (float64, error) {
	end := min(stop, grid{b.Time.Start, b.Step}.after(b.t))
	h := end - b.t
	b.accept.Run()
	copy(b.x, b.y)
	b.setClock(b.t)
	b.code.Run()
	if err := b.checkRates(b.t); err != nil {
		return 0, err
	}
	for cell, ways := range b.ways[:b.Cells] {
		for lane := 0; lane < b.Lanes && ways != nil; lane++ {
			at := cell*b.Lanes + lane
			if people, hazard := b.y[at], b.hazards[at]*h; people > 0 && hazard > 0 {
				if hazard > coarse && !b.noted[cell] {
					b.noteCoarse(cell)
				}
				if leaving := b.streams[lane].Leaving(people, hazard); leaving > 0 {
					b.next[at] -= leaving
					b.shareOut(leaving, ways, lane)
				}
			}
		}
	}
	for _, w := range b.ways[b.Cells] {
		for lane := range b.Lanes {
			mean := b.rates[w.rate+lane] * h
			if mean > 1<<53 {
				return 0, b.unbounded(w.to+lane, b.t)
			}
			b.send(b.streams[lane].Poisson(math.Max(mean, 0)), w, lane)
		}
	}
	return end, nil
}

// shareOut draws a multinomial, as one binomial after another.
func (b *binomial) shareOut(people float64, ways []way, lane int) {
	for ; len(ways) > 1 && people > 0; ways = ways[1:] {
		all := 0.0
		for _, w := range ways {
			all += max(b.rates[w.rate+lane], 0)
		}
		taking := b.streams[lane].Binomial(people, b.rates[ways[0].rate+lane]/all)
		b.send(taking, ways[0], lane)
		people -= taking
	}
	b.send(people, ways[0], lane)
}

func (b *binomial) send(people float64, w way, lane int) {
	if w.to >= 0 {
		b.next[w.to+lane] += people
	}
	if w.total >= 0 {
		b.next[w.total+lane] += people
	}
}

func (b *binomial) noteCoarse(cell int) {
	if b.noted[cell] = true; b.StateOf(cell).Proportional {
		b.note("a step of %g is coarse for the rates out of %s, and makes the wait there too long by a tenth or more: take a shorter --step", b.Step, b.StateOf(cell).Name)
	}
}
