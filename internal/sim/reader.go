package sim

import (
	"slices"

	"github.com/kermack/kermack/internal/expr"
	"github.com/kermack/kermack/internal/model"
	"github.com/kermack/kermack/internal/program"
	"github.com/kermack/kermack/internal/simd"
)

// A reader computes values from the state at some moment, without changing the run.
type reader struct {
	run           *run
	code          simd.Code
	out           []float64
	fetch         simd.Code // interpolates the cells that code needs into x
	whole         simd.Code // fetch and code in one piece
	timed, shared bool      // it reads the clock; it reads the rates that flows deliver
}

func (r *run) newReader(value *expr.Node) *reader {
	out := r.Alloc(value.Size)
	reader := r.readerInto(program.Output{Value: value, Into: out})
	reader.out = out
	return reader
}

func (r *run) readerInto(outputs ...program.Output) *reader {
	var values []*expr.Node
	var results [][]float64
	for _, out := range outputs {
		values, results = append(values, out.Value), append(results, out.Into)
	}
	all := expr.Concat(values...)
	reader := &reader{run: r, code: r.Compile(outputs...), shared: r.ReadsShares(all)}
	reader.timed = reader.shared || readsClock(all)

	for _, stretch := range r.stretches(all, reader.shared) {
		reader.fetch = slices.Concat(reader.fetch, r.combination(0, r.weights, stretch), r.clamp(r.cells(r.x, stretch)))
	}
	reader.whole = r.Hot(simd.Phase{Code: slices.Concat(reader.fetch, reader.code), Results: results})
	return reader
}

// stretches finds the cells of the state that a graph reads, or all of them. Neighbours are joined.
func (r *run) stretches(n *expr.Node, all bool) (stretches []expr.Stretch) {
	if all {
		return []expr.Stretch{{End: r.Size()}}
	}
	reaches, offset := expr.Reaches(n), 0
	for _, input := range r.Vector() {
		if reach, reads := reaches[input]; reads {
			if last := len(stretches) - 1; last < 0 || stretches[last].End < offset+reach.First {
				stretches = append(stretches, expr.Stretch{First: offset + reach.First})
			}
			stretches[len(stretches)-1].End = offset + reach.End
		}
		offset += input.Size
	}
	return stretches
}

func readsClock(n *expr.Node) bool { return expr.Reads(model.T, n) || expr.Reads(model.CurveT, n) }

// at reads the state in x as that of time t.
func (rd *reader) at(t float64) []float64 {
	if rd.timed {
		simd.Fill(rd.run.clock, t)
	}
	if rd.shared {
		rd.run.allowUnlessEmpty(rd.run.x)
		rd.run.ration()
	}
	rd.code.Run()
	return rd.out
}

// now reads the state y.
func (rd *reader) now() []float64 {
	copy(rd.run.x, rd.run.y)
	return rd.at(rd.run.t)
}

// weighed reads the state that the run's weights give, as that of time t.
func (rd *reader) weighed(t float64) []float64 {
	if rd.shared {
		rd.fetch.Run()
		return rd.at(t)
	}
	if rd.timed {
		simd.Fill(rd.run.clock, t)
	}
	rd.whole.Run()
	return rd.out
}
