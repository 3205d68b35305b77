package sim

import (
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
	for _, out := range outputs {
		values = append(values, out.Value)
	}
	all := expr.Concat(values...)
	reader := &reader{run: r, code: r.Compile(outputs...), shared: r.ReadsShares(all)}
	reader.timed = reader.shared || readsClock(all)

	// Neighbouring stretches are fetched as one.
	first, end, offset := 0, 0, 0
	fetch := func() {
		x := r.x[first*r.Lanes : end*r.Lanes]
		reader.fetch = append(reader.fetch, r.Product(x, r.weights, r.work[first*r.Lanes:], len(r.weights), len(r.x))...)
		reader.fetch = append(reader.fetch, r.clamp(x)...)
	}
	reaches := expr.Reaches(all)
	for _, input := range r.Vector() {
		reach, reads := reaches[input]
		if reader.shared {
			reach, reads = expr.Stretch{End: input.Size}, true
		}
		if reads {
			if offset+reach.First > end {
				fetch()
				first = offset + reach.First
			}
			end = offset + reach.End
		}
		offset += input.Size
	}
	fetch()
	return reader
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
	rd.fetch.Run()
	return rd.at(t)
}
