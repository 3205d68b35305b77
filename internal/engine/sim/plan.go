// Package sim runs a system through time. One timeline keeps the knots, rules
// and rows; a method only says how the state gets from one moment to a later one.
package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// The defaults. The absolute tolerance lies far below one case in a billion, and
// sinks with any state that dwindles, so that the error is relative whatever the
// model counts in.
const (
	DefaultRtol = 1e-8
	DefaultAtol = 1e-20
	DefaultStep = 0.1
)

// Limits on a run, well above real use.
const (
	MaxValues        = 100_000_000 // in the rows of one run
	MaxFixedSteps    = 100_000_000
	MaxAdaptiveSteps = 5_000_000
	MaxEvents        = 2_000_000_000
	MaxStiffCells    = 4_000
)

// Options say how to solve. What is zero is taken from the model, or else the defaults.
type Options struct {
	Method           string
	Step, Rtol, Atol float64
	Seed             uint64 // of a stochastic method
	End              *float64
	At               []float64 // the times of the rows, in place of the model's own
}

// Plan is a system with all that is settled before a run. Goroutines may share it.
type Plan struct {
	*system.System
	Method           string
	Step, Rtol, Atol float64
	Seed             uint64
	Remarks          note.List // notes that hold for every run
	Time             model.Time
	Times            []float64 // of the rows of a Result

	kernels     *simd.Set
	ownRows     []float64
	sinkingAtol bool
	switched    []system.Trigger // what the timeline watches
}

// NewPlan checks the options against the system.
func NewPlan(s *system.System, o Options) (*Plan, error) {
	kernels, err := simd.Chosen()
	if err != nil {
		return nil, err
	}
	p := &Plan{
		System: s, Seed: o.Seed, kernels: kernels, Time: s.Model.Time, Method: cmp.Or(o.Method, s.Model.Method),
		Step: cmp.Or(o.Step, s.Model.Step, DefaultStep), Rtol: cmp.Or(o.Rtol, DefaultRtol), Atol: cmp.Or(o.Atol, DefaultAtol),
	}
	p.sinkingAtol, p.switched = o.Atol == 0, s.Triggers
	if p.IsAdaptive() {
		p.switched = slices.Concat(s.Triggers, s.Crossings)
	}
	if o.End != nil {
		p.Time.End = *o.End
	}
	if p.IsStochastic() {
		if err := p.planChance(o.Step != 0 || s.Model.Step != 0 && s.Model.Method == p.Method); err != nil {
			return nil, err
		}
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	if err := p.placeRows(o.At); err != nil {
		return nil, err
	}
	return p, nil
}

// Kernels is the instruction set that the plan runs on.
func (p *Plan) Kernels() *simd.Set { return p.kernels }

// IsFixed reports whether the method takes steps of a fixed size.
func (p *Plan) IsFixed() bool {
	return p.Method == "euler" || p.Method == "rk4" || p.Method == "binomial"
}

// IsAdaptive reports whether the method keeps to a tolerance.
func (p *Plan) IsAdaptive() bool { return p.Method == "ode" || p.Method == "stiff" }

// IsStochastic reports whether the method draws random numbers.
func (p *Plan) IsStochastic() bool { return IsStochastic(p.Method) }

// IsStochastic reports whether a method draws random numbers.
func IsStochastic(method string) bool { return method == "gillespie" || method == "binomial" }

func (p *Plan) check() error {
	span, positive := p.Time.End-p.Time.Start, func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	finest := 1e-12 * max(math.Abs(p.Time.Start), math.Abs(p.Time.End))
	switch {
	case !slices.Contains(model.Methods, p.Method):
		return fmt.Errorf("there is no method %q: %s", p.Method, spell.Hint(p.Method, model.Methods))
	case !positive(span):
		return fmt.Errorf("the end must come after the start, which is at %s", p.Time.Describe(p.Time.Start))
	case !positive(p.Step):
		return errors.New("the step must be above 0")
	case !(p.Rtol >= 1e-14 && p.Rtol <= 0.1):
		return errors.New("the relative tolerance must lie between 1e-14 and 0.1")
	case !positive(p.Atol):
		return errors.New("the absolute tolerance must be above 0")
	case span/p.Time.Every > model.MaxRows:
		return fmt.Errorf("this end makes %.3g rows, and the limit is %d: space them more widely with every", span/p.Time.Every, model.MaxRows)
	case p.IsFixed() && span/p.Step > MaxFixedSteps:
		return fmt.Errorf("a step of %g makes %.3g steps, and the limit is %d", p.Step, span/p.Step, MaxFixedSteps)
	case p.Time.Every < finest || p.IsFixed() && p.Step < finest:
		return errors.New("the times are too large for rows or steps so close together: count time from nearer the start")
	case p.Method == "stiff" && p.Size() > MaxStiffCells:
		return fmt.Errorf("the stiff method takes at most %d equations, and this model has %d", MaxStiffCells, p.Size())
	}
	return nil
}

func (p *Plan) placeRows(at []float64) error {
	rows := grid{p.Time.Start, p.Time.Every}
	for k := 0; k == 0 || rows.at(k) < p.Time.End-1e-9*p.Time.Every; k++ {
		p.ownRows = append(p.ownRows, rows.at(k))
	}
	p.ownRows = append(p.ownRows, p.Time.End)
	if len(p.Row) == 0 {
		return nil
	}
	p.Times = p.ownRows
	if at != nil {
		p.Times = slices.Compact(slices.Sorted(slices.Values(at)))
	}
	for _, t := range at {
		if !(t >= p.Time.Start && t <= p.Time.End) {
			return fmt.Errorf("there can be no row at %s: the run goes from %s to %s", p.Time.Describe(t), p.Time.Describe(p.Time.Start), p.Time.Describe(p.Time.End))
		}
	}
	if values := float64(len(p.Times)) * float64(p.Row.Size()); values > MaxValues {
		return fmt.Errorf("%d rows of %d columns pass the limit of %d values: ask for fewer rows, or for measures", len(p.Times), p.Row.Size(), MaxValues)
	}
	return nil
}

// RowSpacing is the time between rows, or 0 if they are not the model's own.
func (p *Plan) RowSpacing() float64 {
	if !slices.Equal(p.Times, p.ownRows) {
		return 0
	}
	return p.Time.Every
}

// A grid is the times start + k × spacing.
type grid struct{ start, spacing float64 }

// at gives 0.3 for 3 × 0.1, so that the grid meets the times that people write.
func (g grid) at(k int) float64 {
	offset := float64(float64(k) * g.spacing)
	t := g.start + offset
	if tidy := math.Round(t*1e9) / 1e9; math.Abs(tidy-t) <= 1e-15*(math.Abs(g.start)+offset) {
		return tidy
	}
	return t
}

// after returns the first time of the grid that is later than t.
func (g grid) after(t float64) float64 {
	k := max(int((t-g.start)/g.spacing)-1, 0)
	for g.at(k) <= t {
		k++
	}
	return g.at(k)
}

// Footprint is about how many values a run's result holds. It counts no more than the model's own
// columns and measures, so that the added lines of a chart do not change the batches, and with them the last digits.
func (p *Plan) Footprint() int {
	cells := func(symbols []*model.Symbol) (sum int) {
		for _, s := range symbols {
			sum += s.Shape.Size()
		}
		return sum
	}
	return 1 + len(p.Times)*min(p.Row.Size(), cells(p.Model.Columns())) + min(p.Results.Size(), cells(p.Model.Measures))
}

// BatchSize is how many runs are best made side by side. Where that can change
// a result it depends on the plan alone, so that no result depends on the machine.
func (p *Plan) BatchSize() int {
	const (
		stateRoom = 1024    // values in a state vector, for a step to work within the cache
		room      = 1 << 22 // values in all registers and rows
	)
	ownStops := len(p.switched) > 0 || p.Stops.Pace > expr.Never
	cells := p.Footprint()
	expr.Walk(func(n *expr.Node) {
		if !n.IsConst() {
			cells += n.Size
		}
	}, p.Plain.Change)
	lanes := 64
	switch {
	case p.Method == "gillespie" && p.canRace():
		return min(4*simd.Line, max(room/cells/simd.Line*simd.Line, 1))
	case ownStops && p.IsFixed(): // one lane's stop would split the others' steps
		return 1
	case ownStops || p.Kinks.Pace > expr.Never: // every lane waits at the stops of all
		lanes = 2 * simd.Line
	}
	for lanes > simd.Line && (lanes*p.Size() > stateRoom || lanes*cells > room) {
		lanes /= 2
	}
	if lanes*cells > room || p.Size() > 2*stateRoom || p.Method == "stiff" || p.Method == "gillespie" {
		return 1
	}
	return lanes
}
