package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// The timeline cuts a run into segments, within which the equations are smooth.
type timeline struct {
	since, until float64   // the bounds of this segment
	stops        []float64 // of all lanes, in order
	stepsTaken   int

	stopTimes program.Routine
	backwards []program.Routine // for each of the Orders
	moves     []move
	triggers  *triggers // nil if there are none
}

func (r *run) prepareTimeline() {
	stops := r.Stops
	if r.IsAdaptive() {
		stops = expr.Concat(stops, r.Kinks)
	}
	r.stopTimes = r.Routine(stops)
	for _, order := range r.Orders {
		r.backwards = append(r.backwards, r.Routine(expr.Not(expr.Map(expr.OpLessEqual, order.Earlier, order.Later))))
	}
	for _, m := range r.Moves {
		r.moves = append(r.moves, r.newMove(m))
	}
	if len(r.switched) > 0 {
		r.triggers = newTriggers(r)
	}
}

func (r *run) beginTimeline() error {
	for k, backwards := range r.backwards {
		if i := slices.IndexFunc(backwards.Get(), isSet); i >= 0 {
			return r.fault(i, func() error {
				return syntax.Errorf(r.Orders[k].Pos, "with these parameters, this knot comes before the one on its left")
			})
		}
	}
	r.stops = r.stops[:0]
	for _, t := range r.stopTimes.Get() {
		if t > r.t && (len(r.stops) == 0 || t != r.stops[len(r.stops)-1]) {
			r.stops = append(r.stops, t)
		}
	}
	slices.Sort(r.stops)
	if r.triggers != nil {
		r.triggers.reset()
	}
	r.logWindows()
	return nil
}

func isSet(x float64) bool { return x != 0 }

// travel takes the run from its start to its end.
func (r *run) travel() error {
	for r.t <= r.Time.End {
		if err := r.arrive(); err != nil {
			return err
		}
		if r.t == r.Time.End {
			return r.observeEnd()
		}
		if err := r.advance(); err != nil {
			return err
		}
	}
	return nil // a fixed step went past the end, and the last row was within it
}

// arrive begins a segment: it applies what is due at t, and finds the next stop.
func (r *run) arrive() error {
	r.since, r.until = r.t, math.Inf(1)
	simd.Fill(r.Input(model.Since), r.t)
	r.Refresh(expr.PerSegment)
	for _, m := range r.moves {
		if err := r.applyMove(m); err != nil {
			return err
		}
	}
	if r.triggers != nil {
		if err := r.triggers.settle(); err != nil {
			return err
		}
		r.until = slices.Min(r.triggers.offAt)
	}
	if i, _ := slices.BinarySearch(r.stops, math.Nextafter(r.t, math.Inf(1))); i < len(r.stops) {
		r.until = min(r.until, r.stops[i])
	}
	copy(r.next, r.y)
	r.method.restart()
	return nil
}

// advance steps to the end of the segment, or to the moment when a rule fires.
func (r *run) advance() (err error) {
	for fired := false; !fired && r.t < min(r.until, r.Time.End); r.t = r.stepEnd {
		if err := r.checkIn(); err != nil {
			return err
		}
		if r.stepEnd, err = r.method.step(r.until); err != nil {
			return err
		}
		fired = r.triggers != nil && r.triggers.interrupt()
		if err := r.observeBefore(r.stepEnd); err != nil {
			return err
		}
	}
	r.accept.Run()
	return nil
}

// checkIn reports progress, and fails once nobody waits for the run.
func (r *run) checkIn() error {
	r.stepsTaken++
	if r.stepsTaken%max(1<<18/len(r.x), 1) == 0 && r.runner.Progress != nil {
		r.runner.Progress((r.t - r.Time.Start) / (r.Time.End - r.Time.Start))
	}
	return r.ctx.Err()
}

// within keeps a time off the segment's bounds, where a formula in t may jump.
func (r *run) within(t float64) float64 {
	switch {
	case t >= r.until:
		return math.Nextafter(r.until, math.Inf(-1))
	case t <= r.since && r.Method != "euler": // whose step is defined by the rates at its start
		return math.Nextafter(r.since, math.Inf(1))
	}
	return t
}

// locate finds when something happens that had not by the time before, and has by the time after.
func locate(before, after float64, happened func(t float64) bool) float64 {
	for range 64 {
		middle := before + (after-before)/2
		switch {
		case middle <= before || middle >= after:
			return after
		case happened(middle):
			after = middle
		default:
			before = middle
		}
	}
	return after
}

// logging reports whether anyone can use the spans of this run.
func (r *run) logging() bool { return r.Lanes == 1 && r.pass == 0 && len(r.Times) > 0 }

func (r *run) logSpan(rule *model.Rule, from, to float64) {
	span := Span{rule, max(from, r.Time.Start), min(to, r.Time.End)}
	if r.logging() && span.From <= span.To && (from < to || rule.At != nil) && !slices.Contains(r.spans, span) {
		r.spans = append(r.spans, span)
	}
}

func (r *run) logWindows() {
	if !r.logging() {
		return
	}
	evaluate := r.Evaluator(0)
	for _, w := range r.Windows {
		for i, from := range evaluate(w.From).Values {
			r.logSpan(w.Rule, from, evaluate(w.To).Values[i])
		}
	}
}
