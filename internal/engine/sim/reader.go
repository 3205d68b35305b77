package sim

import (
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// A reader computes values from the state in x, without changing the run.
type reader struct {
	run           *run
	code          simd.Code
	out           []float64
	timed, shared bool // it reads the clock; it reads the rates that flows deliver
}

func (r *run) newReader(value *expr.Node) *reader {
	routine, shared := r.Routine(value), r.ReadsShares(value)
	return &reader{r, routine.Code, routine.Out, shared || readsClock(value), shared}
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
