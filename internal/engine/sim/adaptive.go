package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

// A scheme is a step with an estimate of its error.
type scheme interface {
	order() float64 // of the error in one step
	// begin tells that t has moved on.
	begin()
	// try fills next and the slope at the step's end, and runs the judge. A run alone is left with the errors in x.
	try(h float64) error
	weigh(theta, h float64, weights []float64)
}

// adaptive holds the error of every cell of every lane within the tolerance.
type adaptive struct {
	*run
	scheme   scheme
	explicit *dopri
	implicit *rodas // made when first needed
	stiff    bool   // the next step is to be implicit

	first, last *slope // at the start of a step, and at its end
	spareSlope  *slope
	// An attempt begins by carrying the last one's end over to its own start, so one that fails is rewound.
	carry, rewind simd.Code
	stale         bool // first is not the last step's last

	doubts       *program.Routine // nil if they change within a segment
	ratesAreSafe bool             // in this segment no rate can be negative

	hasFixedDraws bool // some state is not Proportional

	judge    *simd.StepError
	negative bool // in next

	atol                         float64
	h, taken, longest            float64 // the step to try, the last one taken, the limit
	steps, stiffSteps, troughsAt int
	checkedAt                    float64 // the time at the last check of progress
}

func newAdaptive(r *run) *adaptive {
	r.allocWork(7)
	a := &adaptive{run: r, longest: math.Inf(1)}
	a.hasFixedDraws = slices.ContainsFunc(r.States, func(s *system.State) bool { return !s.Proportional })
	if r.MayPulse {
		a.longest = max(min(1, r.Time.Every), (r.Time.End-r.Time.Start)/1e5)
	}
	a.judge = r.StepError(r.x, r.y, r.next, r.Lanes, r.Atol, r.Rtol)
	if r.Doubts.Pace < expr.PerMoment {
		a.doubts = new(r.Routine(r.Doubts))
	}
	first, last := r.row(dormandPrince.rows[0]), r.row(dormandPrince.rows[6])
	a.carry = slices.Concat(r.accept, r.Map(expr.OpCopy, first, last))
	a.rewind = slices.Concat(r.Map(expr.OpCopy, r.next, r.y), r.Map(expr.OpCopy, last, first))
	a.explicit = newDopri(a)
	a.first, a.last = a.explicit.slopes[0], a.explicit.slopes[6]
	return a
}

func (a *adaptive) reset() {
	a.scheme, a.h, a.steps, a.stiffSteps, a.troughsAt, a.checkedAt = a.explicit, 0, 0, 0, 0, a.t
	a.setAtol(a.Atol)
	a.stiff = a.Method == "stiff"
}

func (a *adaptive) restart() { a.stale = true }

func (a *adaptive) weigh(t float64, weights []float64) {
	a.scheme.weigh((t-a.t)/a.taken, a.taken, weights)
}

func (a *adaptive) step(stop float64) (float64, error) {
	if err := a.beginStep(); err != nil {
		return 0, err
	}
	const safety = 0.94
	stop = min(stop, a.Time.End)
	shortest := 1e-15 * max(4*math.Abs(a.t), 1e-100)
	for growth := 5.0; ; growth = 1 {
		a.h = max(min(a.h, a.longest), shortest)
		end := a.t + a.h
		if a.t+1.05*a.h >= stop {
			end = stop
		}
		a.taken = end - a.t
		ratio, err := a.attempt()
		if err != nil {
			return 0, err
		}
		if !(ratio <= 1) && a.h == shortest {
			if err := a.atImpasse(ratio); err != nil {
				return 0, err
			}
			ratio = 1e-3
		}
		if !(ratio <= 1) {
			a.rewind.Run()
		}
		factor := safety * roughPower(ratio, -0.5/a.scheme.order())
		switch {
		case math.IsNaN(ratio):
			a.h, a.clamping = a.taken/5, true
		case ratio > 1:
			a.h = a.taken * min(max(factor, 0.2), 0.9)
		default:
			if end < stop || factor < 1 { // a step cut short says little of the next
				a.h = a.taken * min(factor, growth)
			}
			a.stepEnd = end
			a.followTroughs()
			a.keepAboveZero()
			return a.stepEnd, a.watchStiffness()
		}
	}
}

// roughPower is x to a small power, within 2%, from the bits of x as its logarithm.
func roughPower(x, power float64) float64 {
	const one = 0x3FF0 << 48
	return math.Float64frombits(uint64(one + int64(power*float64(int64(math.Float64bits(x))-one))))
}

// beginStep finds the slope at t and y.
func (a *adaptive) beginStep() error {
	if a.stiff {
		if a.implicit == nil {
			a.implicit = newRodas(a)
		}
		a.scheme = a.implicit
	}
	if a.stale || a.rationing {
		a.accept.Run()
		if err := a.slopeAfresh(); err != nil {
			return err
		}
		a.rewind.Run()
	}
	if a.h == 0 { // a hundredth of the time in which the largest cell could change wholly
		fall, rise := a.Extremes(a.first.out).Find()
		_, largest := a.Extremes(a.y).Find()
		a.h = min(0.01*(largest+a.atol)/max(-fall, rise, 0), 1)
	}
	a.scheme.begin()
	return nil
}

// attempt tries a step, and returns the square of its error over the tolerance, in
// the worst lane. That is the usual root mean square over the cells, except that
// many quiet cells may not hide more than 8 times the tolerance in another.
func (a *adaptive) attempt() (float64, error) {
	if err := a.scheme.try(a.taken); err != nil {
		return 0, err
	}
	negative, worst, sum := a.judge.Found()
	a.negative = negative
	if !(sum <= math.MaxFloat64) {
		return math.NaN(), a.watchProgress()
	}
	return max(sum/float64(a.Size()), worst/64), a.watchProgress()
}

// culprit is the cell with the worst error in the last attempt, or in a batch a cell of the worst lane.
func (a *adaptive) culprit() (cell int) {
	if a.Lanes > 1 {
		if lane := expr.NotFinite(a.judge.Sums()); lane >= 0 {
			return lane
		}
		return floats.MaxIdx(a.judge.Sums())
	}
	worst := 0.0
	for i, e := range a.x {
		if i == a.Cells && worst > 0.1 { // a state tells more than the total of a flow
			break
		}
		ratio := math.Abs(e)/(a.atol+a.Rtol*max(a.y[i], a.next[i])) + 0*a.next[i]
		if math.IsNaN(ratio) {
			return i
		}
		if ratio > worst {
			cell, worst = i, ratio
		}
	}
	return cell
}

// atImpasse explains why the shortest step fails. It passes a jump in the flow
// into an empty cell, where no step has a small relative error.
func (a *adaptive) atImpasse(ratio float64) error {
	i := a.culprit()
	if a.Lanes > 1 {
		return ejection{i}
	}
	if math.IsNaN(ratio) {
		a.careful = true
		copy(a.x, a.y)
		a.rewind.Run()
		if err := a.scheme.try(a.taken); err != nil {
			return err
		}
		return a.unbounded(i, a.t)
	}
	if math.Abs(a.x[i]) <= 1e-10*max(1, a.largest(a.y, i)) && math.Abs(a.next[i]-a.y[i]) <= 1e-8*max(1, a.largest(a.y, i)) {
		return nil
	}
	if a.next[i] > a.y[i] {
		return a.unbounded(i, a.t)
	}
	return a.cellFault(i, func(name string) *syntax.Diagnostic {
		return syntax.Errorf(syntax.Pos{}, "%s changes too fast to follow at %s", name, a.Time.Describe(a.t))
	})
}
