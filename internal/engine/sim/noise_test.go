package sim

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

// In each model the flow into O is 0 by algebra, so the epidemic is plain SIR with R0 = 2.
func TestRoundingNoise(t *testing.T) {
	const (
		sir = "state S = 99900, I = 100, R, O, D; infect inf: S -> I = 0.4 * S * I / 1e5; flow die: O -> D = O / 5; let x = I / 5; " +
			"time 0 to 300; measure left = final(S); measure dead = final(D); "
		recovery = "flow r: I -> R = x; "
		left     = 20284.59 // the root of the final size equation, S = 99900 exp(−2 (1 − S / 1e5))
	)
	for _, c := range []struct {
		name, model string
		maxDead     float64
	}{
		{"a remainder", "let got = min(x / 3, 1e9) * 3; flow r: I -> R = got; flow o: I -> O = x - got", 0},
		{"a part unmet", "let got = min(x / 3, 1e9) * 3; flow r: I -> R = got; flow o: I -> O = x * (1 - got / x)", 0},
		{"a comparison", recovery + "flow o: -> O = if(min(x / 3, 1e9) * 3 < x, 5, 0)", 0},
		{"a rule", recovery + "param k = 0; when min(x / 3, 1e9) * 3 < x: k = 1; flow o: -> O = k", 0},
		{"parts of a whole", recovery + "flow o: I -> O = x - 0.7 * x - 0.3 * x", 1e-6},
		{"a constant", recovery + "flow o: I -> O = (1 - 0.9 - 0.1) * x", 0},
		{"a conserved sum", recovery + "flow o: -> O = 1e5 - S - I - R", 1e-6},
		{"only positive", recovery + "flow o: -> O = max(1e5 - S - I - R, 0)", 1e-6},
	} {
		for _, method := range []string{"ode", "stiff", "rk4", "euler", "binomial", "gillespie"} {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				p := newTestPlan(t, sir+c.model, Options{Method: method})
				runner, results := p.NewRunner(1), make([]Result, 1)
				if err := runner.Run(t.Context(), []Input{{Number: 1}}, []int{0}, results); err != nil || results[0].Err != nil {
					t.Fatal(err, results[0].Err)
				}
				got := results[0]
				tolerance := 1e-6
				if method == "euler" || p.IsStochastic() {
					tolerance = 0.1
				}
				if !near(got.Measures[0], left, tolerance) || math.Abs(got.Measures[1]) > c.maxDead {
					t.Errorf("got %v", got.Measures)
				}
				if got.Notes.Has(note.EmptyState) || got.Notes.Has(note.CoarseStep) {
					t.Error(got.Notes)
				}
				if a, ok := runner.single.method.(*adaptive); ok && a.steps > 3000 {
					t.Errorf("it takes %d steps", a.steps)
				}
			})
		}
	}
}

func TestRoundingNoiseHidesNoNegativeRate(t *testing.T) {
	checkFailures(t, []failure{
		{"a little", "state X = 9, O\nflow f: X -> O = min(X, 100) - 1.000001 * X", "the flow f is negative at time 0"},
		{"later", "state X, O\nflow i: -> X = 1\nflow f: -> O = min(X, 4) - X", "the flow f is negative at time 4"},
	})
}

// Those who find no bed go to a field hospital, and the rest overflow. Both are shared out by need, and neither is ever full.
func TestRoundingNoiseInSharedBeds(t *testing.T) {
	const model = `group age = [a, b, c]; param ph[age] = [0.1, 0.47, 0.03]
		state S[age] = 5e5, I[age] = 1, H[age], F[age], O[age]
		infect infection: S -> I = 0.4 * S * sum(I) / 1.5e6
		let need = ph * 0.2 * I
		let got = need / sum(need) * min(sum(need), max(1e6 - sum(H), 0))
		let rest = need - got
		let field = rest / sum(rest) * min(sum(rest), max(50 - sum(F), 0))
		flow mild: I -> = (1 - ph) * 0.2 * I; flow admit: I -> H = got; flow divert: I -> F = field
		flow overflow: I -> O = need - got - field
		time 0 to 300; measure elsewhere = peak(sum(F + O)); measure unmet = peak(sum(rest))`
	for _, method := range []string{"ode", "stiff", "rk4", "euler"} {
		if got := solve(t, model, Options{Method: method}); got["elsewhere"] != 0 || got["unmet"] != 0 {
			t.Errorf("%s: %v found no bed, and %v a day", method, got["elsewhere"], got["unmet"])
		}
	}
}
