package system

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

func TestFindStops(t *testing.T) {
	for _, c := range []struct {
		statement      string
		stops, kinks   []float64
		needsStepLimit bool
	}{
		{"from 10 to 20: beta = 0.1", []float64{10, 20}, nil, false},
		{"beta = linear(5: 1, 8: 2)", []float64{5, 8}, nil, false},
		{"at 7: add 1 to I", []float64{7}, nil, false},
		{"beta = min(2 * t + 1, 61)", nil, []float64{30}, false},
		{"beta = min(I, 61)", nil, nil, true},
		{"measure m = peak(steps(5: 1, 8: 2))", nil, nil, false},
	} {
		t.Run(c.statement, func(t *testing.T) {
			s := build(t, sir+c.statement)
			stops := slices.Compact(slices.Sorted(slices.Values(s.Schedule.Stops.Values)))
			if !slices.Equal(stops, c.stops) || !slices.Equal(s.Schedule.Kinks.Values, c.kinks) || s.Schedule.NeedsStepLimit != c.needsStepLimit {
				t.Errorf("got the stops %v, the kinks %v and a step limit: %v", stops, s.Schedule.Kinks.Values, s.Schedule.NeedsStepLimit)
			}
		})
	}
}

func TestTrigger(t *testing.T) {
	s := build(t, sir+"when I > 500 until S < 100: beta = 0")
	trigger := s.Schedule.Triggers[0]
	for _, c := range []struct {
		name                   string
		on, s, i, flip, margin float64
	}{
		{name: "stays off", s: 900, i: 480, margin: -20},
		{name: "goes on", s: 900, i: 510, flip: 1, margin: 10},
		{name: "until wins", s: 95, i: 510, margin: -5},
		{name: "stays on", on: 1, s: 130, i: 0, margin: -30},
		{name: "goes off", on: 1, s: 95, i: 510, flip: 1, margin: 5},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := at(s, 0, c.s, c.i, 0)
			in[trigger.Switch] = expr.Const(c.on)
			in.want(t, trigger.Flip.Node, c.flip)
			in.want(t, trigger.Margin, c.margin)
		})
	}
}
