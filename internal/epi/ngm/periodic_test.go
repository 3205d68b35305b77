package ngm_test

import "testing"

// Where one state is infected, R0 is the mean of F over the mean of V. The other values are
// roots of the monodromy matrix's radius, by SciPy's DOP853 and brentq.
func TestPeriodicR0(t *testing.T) {
	const (
		season = "param size = 0.8; let season = 1 + size * cos(2 * pi * t / 50);"
		sir    = season + "param beta = 0.5; state S = 1, I; infect f: S -> I = beta * season * S * I; flow end: I -> = I / 5;"
	)
	checkAll(t, []closedForm{
		{name: "no period", model: sir, want: figures{"r0": 4.5}, note: "<period 365>"},
		{name: "one infected state", model: sir, period: 50, want: figures{"r0": 2.5, "herd": 0.6, "rt": 4.5, "size": 0}, quiet: true},
		{name: "two periods", model: sir, period: 100, want: figures{"r0": 2.5}},
		{name: "another period", model: sir, period: 40, want: figures{"r0": none}, note: "not the same 40 later"},
		{name: "school terms", period: 50, want: figures{"r0": 0.3 * 2.5},
			model: "param beta = 0.5; state S = 1, I; infect f: S -> I = beta * S * I; flow end: I -> = I / 5; from 0 to 35: beta = 0; from 50 to 85: beta = 0"},
		{name: "vaccination", model: sir + "state V; flow jab: S -> V = S / 10; flow back: V -> S = V / 40", period: 50, want: figures{"r0": 2.5, "controlled": 0.5}},
		{name: "a latent state", period: 50, want: figures{"r0": 2.3357833317228645},
			model: season + "state S = 1, E, I; infect f: S -> E = 0.5 * season * S * I; flow onset: E -> I = E / 10; flow end: I -> = I / 5"},
		{name: "seasonal mosquitoes", period: 50, want: figures{"r0": 1.9789455576708015},
			model: season + `size = 0.9; state S = 1, I, U = 5, V; flow born: -> U = 10 * season; flow x: U -> = U / 10; flow y: V -> = V / 10
				infect bite: S -> I = 0.1 * S * V; infect feed: U -> V = 0.002 * U * I; flow end: I -> S = I / 20`},
	})
}
