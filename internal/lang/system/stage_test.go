package system

import "testing"

// E has three stages, each left at 3 × 0.1, and they hold 10, 20 and 70 people.
// Without other flows the derivatives of E1, E2, E3 and I are -3, -3, -15 and 21.
func TestStages(t *testing.T) {
	for _, c := range []struct {
		name, flow   string
		want         []float64
		proportional bool
	}{
		{"the chain alone", "", []float64{-3, -3, -15, 21}, true},
		{"arrivals enter the first", "flow f: -> E = 5", []float64{2, -3, -15, 21}, true},
		{"splitByFactor", "flow f: E -> = E / 2", []float64{-8, -13, -50, 21}, true},
		{"splitByOccupancy", "flow f: E -> = 10", []float64{-4, -5, -22, 21}, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := build(t, "state E = 9, I\nflow onset: E -> I = 0.1 * E stages 3\n"+c.flow)
			inputs{}.want(t, s.Start.Node(), 9, 0, 0, 0)
			at(s, 0, 10, 20, 70, 0).want(t, s.Plain.RHS, c.want...)
			if got := s.States[0].Proportional; got != c.proportional {
				t.Errorf("Proportional is %v", got)
			}
		})
	}
}
