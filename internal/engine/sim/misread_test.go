package sim

import (
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestMisreadForcing(t *testing.T) {
	const clinic = "if(t - 7 * floor(t / 7) < 2 / 24, 600, 0)"
	for _, c := range []struct {
		rate, method string
		step         float64
		want         string // in the warning, if there is to be one
	}{
		{clinic, "euler", 1, "by 1100%"}, // a whole day for two hours
		{clinic, "rk4", 0.1, "by 18%"},   // a whole step in nine weeks, and 5/6 of one in the first
		{clinic, "binomial", 0.125, "gillespie"},
		{clinic, "rk4", 0.001, ""},
		{"exp(-1e6 * (t - 30.02)^2)", "rk4", 0.1, "by 100%"},
		{"1 + cos(2 * pi * t)", "euler", 1, "by 100%"},
		{"if(k > 0, " + clinic + ", 0); param k = 0; when X > 5: k = 1", "euler", 1, "the flow f"},
		{"1 + k; param k = 0; when abs(t - 30.5) < 0.01: k = 1", "binomial", 1, "this rule"},
		{"if(t - 7 * floor(t / 7) < 5, 1, 0)", "euler", 1, ""},
		{"if(t - 7 * floor(t / 7) < 5, 1, 0)", "rk4", 0.1, ""},
		{"1 + cos(2 * pi * t / 7)", "euler", 1, ""},
		{"exp(-t / 5)", "euler", 1, ""},
		{"exp(-((t - 30) / 2)^2)", "euler", 1, ""},
		{"if(t == 30, 100, 0)", "euler", 1, ""},
		{"k * exp(-t); param k = 0; from 3.02 to 3.05: k = 1", "rk4", 0.1, ""},
	} {
		t.Run(c.rate+"/"+c.method, func(t *testing.T) {
			p := newTestPlan(t, "state X = 10; time 0 to 70; flow f: -> X = "+c.rate, Options{Method: c.method, Step: c.step})
			if p.SharedNotes.Has(note.CoarseStep) != (c.want != "") || c.want != "" && !strings.Contains(p.SharedNotes[0].String(), c.want) {
				t.Errorf("got %v, want %q", p.SharedNotes, c.want)
			}
		})
	}
}

func TestFixedStepsTellOfCaps(t *testing.T) {
	for rate, wantNote := range map[string]bool{"if(H < 50, 300, 0)": true, "if(H > 0, 300, 0)": false, "if(t < 5, 300, 0)": false} {
		for _, method := range []string{"rk4", "binomial", "ode"} {
			p := newTestPlan(t, "state H = 1; flow admit: -> H = "+rate+"; time 0 to 10", Options{Method: method, Step: 0.1})
			if got := p.SharedNotes.Has(note.CoarseStep); got != (wantNote && method != "ode") {
				t.Errorf("%s under %s has the notes %v", rate, method, p.SharedNotes)
			}
		}
	}
}
