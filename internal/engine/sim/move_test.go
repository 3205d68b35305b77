package sim

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestApplyMove(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name:  "moves",
			model: "group g = [a, b]; state S[g] = [5, 50], E; at 1: move 10 from S to E; at 2: add 0.5 * E to E; time 0 to 2",
			want:  numbers{"S[a]@1": 0, "S[b]@1": 40, "E@1": 15, "E@2": 22.5},
		},
	})
}

func TestApplyMoveFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"negative amount", "state X\nat 2: add -1 to X", "no negative number"},
	})
}

// To round each of the four amounts of 1.5 by itself would move 8 people.
func TestApplyMoveKeepsTheTotalWhenRounding(t *testing.T) {
	const model = "group g = [a, b, c, d]; state S[g] = 9, V[g]; at 1: move 1.5 from S to V; let all = sum(V); time 0 to 2"
	got := solve(t, model, Options{Method: "binomial"})
	if got["all@2"] != 6 || got["V[a]@2"] != math.Round(got["V[a]@2"]) {
		t.Errorf("got %v in all and %v in one cell, want 6 and a whole number", got["all@2"], got["V[a]@2"])
	}
}

// binomialPMF gives the probabilities of 0, 1, … n.
func binomialPMF(n int, p float64) []float64 {
	pmf := make([]float64, n+1)
	for k := range pmf {
		pmf[k] = distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
	}
	return pmf
}

// Each model's x has a distribution that is known by theory. Every frequency must be within 4.5 standard errors of it.
func TestDrawWholePeople(t *testing.T) {
	const runs = 4000
	const pair = "group g = [a, b]; "
	for _, c := range []struct {
		name, model, x string
		pmf            []float64
	}{
		{"a product", "state S = 4, V; at 1: move 0.1 * S from S to V", "V", binomialPMF(4, 0.1)},
		{"a quotient", "state S = 4, V; at 1: move S / 10 from S to V", "V", binomialPMF(4, 0.1)},
		{"a let", "param p = 0.7; state S = 6, V; let due = p * S; at 1: move due from S to V", "V", binomialPMF(6, 0.7)},
		{"a share by prevalence", "state S = 6, I = 2, V; at 1: move S * I / (S + I) from S to V", "V", binomialPMF(6, 0.25)},
		{"twice", "state S = 5, V; at 0: move S / 2 from S to V; at 1: move S / 2 from S to V", "V", binomialPMF(5, 0.75)},
		{"over the whole", "state S = 3, V; at 1: move 1.5 * S from S to V", "V", []float64{3: 1}},
		{"a cell", pair + "param p[g] = [0.9, 0.2]; state S[g] = [3, 5], V[g]; at 1: move p * S from S to V", "V[b]", binomialPMF(5, 0.2)},
		{"independent cells", pair + "state S[g] = [3, 5], V; at 1: move S / 2 from S to V", "V", binomialPMF(8, 0.5)},
		{"one of two targets", pair + "param p[g] = [0.5, 0.3]; state S = 5, V[g]; at 1: move p * S from S to V", "V[b]", binomialPMF(5, 0.3)},
		{"both of two targets", pair + "param p[g] = [0.5, 0.3]; state S = 5, V[g]; at 1: move p * S from S to V", "sum(V)", binomialPMF(5, 0.8)},
		{"ageing", "group g = [a, b, c]; state A[g] = [9, 4, 0]; at 1: move A / 2 from A to A[next g]", "A[c]", binomialPMF(4, 0.5)},
		{"stages", staged + "at 1: move 0.3 * E from E to V", "sum(V)", binomialPMF(12, 0.3)},

		{"a number", "state S = 4, V; at 1: move 1.25 from S to V", "V", []float64{0, 0.75, 0.25}},
		{"an addition", "state V; at 1: add 0.3 to V", "V", []float64{0.7, 0.3}},
		{"a share of another state", "state S = 4, I = 5, V; at 1: move I / 2 from S to V", "V", []float64{2: 0.5, 3: 0.5}},
		{"a capped share", "state S = 40, V; at 1: move min(S / 2, 3) from S to V", "V", []float64{3: 1}},
		{"doses dealt out", pair + "state S[g] = [30, 50], V; at 1: move 3 * S / sum(S) from S to V", "V", []float64{3: 1}},
		{"a number from stages", staged + "at 1: move 3 from E to V", "V[a]", []float64{3: 1}},
		{"too few for two targets", pair + "group h = [c, d]; state S[h] = 1, V[g, h]; at 1: move 5 from S to V", "sum(V)", []float64{2: 1}},

		{"a start", "state S = 99.6, I = 0.4", "I", []float64{0.6, 0.4}},
		{"the population at the start", "state S = 9.6, E = 0.2, I = 0.2", "S + E + I", []float64{10: 1}},
		{"a start spread thinly", "group g = [a, b, c, d, e]; state S = 98, I[g] = 0.4", "sum(I)", []float64{2: 1}},
	} {
		for _, method := range []string{"gillespie", "binomial"} {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				plan := newTestPlan(t, c.model+"; time 0 to 2; measure x = final("+c.x+")", Options{Method: method, Step: 0.5, Seed: 1})
				counts := map[float64]float64{}
				for _, result := range runInBatches(t, plan, plan.BatchSize(), runs) {
					counts[result.Measures[0]]++
				}
				for k, p := range c.pmf {
					if got := counts[float64(k)]; math.Abs(got-runs*p) > 4.5*math.Sqrt(runs*p*(1-p)) {
						t.Errorf("%v runs have %d, want %.1f", got, k, runs*p)
					}
					delete(counts, float64(k))
				}
				if len(counts) > 0 {
					t.Errorf("impossible values: %v", counts)
				}
			})
		}
	}
}

// staged has 6 people in each group of E, who spread over its first stages. The chance of leaving by day 1 is 1e-8.
const staged = "group g = [a, b]; state E[g] = 6, V[g]; flow end: E -> = E / 5 stages 20; "

// The lanes have their moves on different days.
func TestDrawWholePeopleAloneAsInABatch(t *testing.T) {
	const model = `param day = 1; state S = 90.5, I = 9.5, V; infect new: S -> I = S * I / 200
		at day: move 0.3 * S from S to V; at 3: add 0.5 to I; at 4: move I / 2 from I to V; time 0 to 6`
	for _, method := range []string{"gillespie", "binomial"} {
		plan := newTestPlan(t, model, Options{Method: method, Seed: 1}, "day")
		var points [][]float64
		for i := range 16 {
			points = append(points, []float64{float64(1 + i%5)})
		}
		for i, inBatch := range runAll(t, plan, points...) {
			alone := make([]Result, 1)
			err := plan.NewRunner(1).Run(t.Context(), []Input{{Point: points[i], Number: i + 1}}, []int{0}, alone)
			if err != nil || alone[0].Err != nil || !slices.Equal(alone[0].Rows, inBatch.Rows) {
				t.Errorf("%s: run %d is %v alone, and %v in a batch", method, i+1, alone[0].Rows, inBatch.Rows)
			}
		}
	}
}
