package gillespie

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/engine/rng"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/system"
)

// A fixture is a simulator with the state that it changes.
type fixture struct {
	simulator    *Simulator
	state, start []float64
}

// newFixture loads a model, whose lines may be joined by semicolons. Its rules stay as they are at the start.
func newFixture(t *testing.T, text string) fixture {
	t.Helper()
	m, err := load.Text("m.epi", []byte(text+"; time 0 to 10"), ".")
	if err != nil {
		t.Fatal(err)
	}
	sys := system.New(m.Model, system.Request{Scenario: m.Scenarios[0]})
	atStart := sys.AtStart()
	f := fixture{state: make([]float64, sys.Size()), start: atStart(sys.Start.Node()).Values}
	f.simulator, err = New(sys, f.state, func(n *expr.Node) []float64 { return atStart(n).Values })
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// begin starts the run of a number.
func (f fixture) begin(number int) {
	copy(f.state, f.start)
	f.simulator.Reset(new(rng.NewStream(1, number)))
	f.simulator.Restart()
}

// advance is Advance without its pauses, in one endless segment.
func (f fixture) advance(t, stop float64) (float64, Outcome) {
	outcome := Paused
	for outcome == Paused {
		t, outcome = f.simulator.Advance(t, stop, math.Inf(1))
	}
	return t, outcome
}

// The totals are worked out by hand.
func TestTotalPropensity(t *testing.T) {
	for _, c := range []struct {
		name, model string
		want        float64
	}{
		{"mass action", "state S = 90, I = 10, R; infect f: S -> I = 0.5 * S * I / (S + I + R); flow g: I -> R = 0.25 * I", 4.5 + 2.5},
		{"nobody leaves an empty cell", "state A, B = 1; flow f: A -> B = 7; flow g: B -> = 2", 2},
		{
			name:  "a contact matrix",
			model: "group g = [a, b]; param C[g, g] = [[1, 2], [0, 4]]; state S[g] = [1, 10], I[g] = [3, 5]; infect f: S -> I = S * mix(C, I)",
			want:  1*(3+10) + 10*20,
		},
		{"the bound over the first day", "state X; flow f: -> X = 2 + 3 * t", 5},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := newFixture(t, c.model)
			f.begin(1)
			valid := f.simulator.openWindow(0, math.Inf(1))
			got := f.simulator.TotalPropensity()
			if !valid || math.Abs(got-c.want) > 1e-12 {
				t.Errorf("got %v (valid: %v), want %v", got, valid, c.want)
			}
		})
	}
}
