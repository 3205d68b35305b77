package sim

import (
	"strings"
	"testing"
)

func TestSSAFailures(t *testing.T) {
	for _, c := range []failure{
		{"negative propensity", "state X = 9; flow f: -> X = 1 - t", "the flow f is negative"},
		{"event limit", "state X = 9; flow f: -> X = 1e12", "would pass the limit of 2000000000 events: use binomial or ode"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := runAll(t, newTestPlan(t, c.model+"; time 0 to 10", Options{Method: "gillespie"}), nil)[0].Err
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}
