package ngm_test

import (
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/epi/ngm"
)

// infection has the R0 of 5 S. Its births bring 1 for each 50 days of life.
const (
	infection = "infect f: S -> I = 0.5 * S * I; flow end: I -> R = 0.1 * I;"
	mortal    = "infect f: S -> I = 0.5 * S * I; flow end: I -> R = 0.08 * I; flow a: S -> = S / 50; flow b: I -> = I / 50; flow c: R -> = R / 50;"
)

// Each expected value is that of the equilibrium, solved by hand.
func TestDiseaseFreeState(t *testing.T) {
	checkAll(t, []closedForm{
		{name: "the recovered", model: infection + "state S = 0.3, I = 0.1, R = 0.6", want: figures{"r0": 5, "free S": 1, "free R": 0, "controlled": none}, quiet: true},
		{name: "declared", model: infection + "param n = 2; state S = 0.3, I = 0.1, R = 0.6; disease_free S = n", want: figures{"r0": 10, "n": 1}, formula: "5 * n", quiet: true},
		{name: "declared by cell", want: figures{"r0": 3, "free S": 4},
			model: "group g = [a, b]; state S[g] = 9, I[g]; infect f: S -> I = S * I; flow end: I -> = I; disease_free S[a] = 1, S[b] = 3"},
		{name: "births fix it", model: mortal + "param born = 0.04; flow birth: -> S = born; state S = 0.3, I = 0.1, R", want: figures{"r0": 10, "born": 1}, formula: "250 * born", note: "would be 2"},
		{name: "births replace deaths", model: mortal + "flow birth: -> S = (S + I + R) / 50; state S = 1, I, R = 2", want: figures{"r0": 15}, quiet: true},
		{name: "a carrying capacity", model: mortal + "param K = 4; let N = S + I + R; flow birth: -> S = 0.1 * N * (1 - N / K); state S = 0.01, I, R", want: figures{"r0": 16, "K": 1}},
		{name: "no equilibrium", model: mortal + "flow birth: -> S = (S + I + R) / 40; state S = 1, I, R = 1", want: figures{"r0": 10}, note: "no equilibrium"},
		{name: "dying out", model: mortal + "flow birth: -> S = (S + I + R) / 60; state S = 1, I, R = 1", want: figures{"r0": 10}, note: "no equilibrium"},
		{name: "growth that does not matter", want: figures{"r0": 2}, quiet: true,
			model: "state S = 9, I = 1; flow birth: -> S = (S + I) / 10; infect f: S -> I = S * I / (S + I); flow end: I -> = I / 2"},
		{name: "maternal antibodies", model: mortal + "flow birth: -> P = 0.02; flow loss: P -> S = 0.18 * P; flow d: P -> = P / 50; state P, S = 1, I, R", want: figures{"r0": 4.5, "free P": 0.1, "controlled": none}},
		{name: "antibodies from immune mothers", want: figures{"r0": 5, "free M": 0}, quiet: true,
			model: mortal + "flow b1: -> S = S / 50; flow b2: -> M = (M + I + R) / 50; flow loss: M -> S = M / 5; flow d: M -> = M / 50; state M = 0.001, S = 0.2, I, R = 0.799"},
		{name: "ageing", want: figures{"r0": 10, "free S": 50},
			model: `group band = [young, old]; state S[band] = 1, I[band]; flow birth: -> S[young] = 1; flow on: S -> S[next band] = S / 10; flow off: S[old] -> = S[old] / 40
				param risk[band] = [1, 0]; infect f: S -> I = risk * S * I; flow end: I -> = I`},
		{name: "the dead", want: figures{"r0": 5, "controlled": none}, quiet: true,
			model: "param m = 0.02; state S = 1, I, X; flow birth: -> S = m; infect f: S -> I = S * I; flow a: S -> X = m * S; flow b: I -> X = 0.2 * I"},
		{name: "a tally and a stock", model: infection + "state S = 1, I, R, cases = 3, doses = 7; flow count: -> cases = rate(f); flow use: doses -> = 0.01", want: figures{"r0": 5}, quiet: true},
		{name: "quarantine of contacts", model: infection + "state S = 0.5, I, R, Q = 0.5; flow trace: S -> Q = S * I; flow free: Q -> S = Q / 14", want: figures{"r0": 5, "controlled": none}, quiet: true},
		{name: "a rule that holds without cases", model: "param b = 0.5; state S = 0.8, I = 0.2; infect f: S -> I = b * S * I; flow end: I -> = I / 10; when I < 0.1: b *= 2", want: figures{"r0": 10, "rt": 4}},
		{name: "one state for the recovered of all groups", want: figures{"r0": 3}, note: "shared among them",
			model: "group g = [a, b]; state S[g] = [1, 3], I[g], R = 8; param b[g] = [1, 0.1]; infect f: S -> I = b * S * I; flow end: I -> R = I"},
		{name: "partial immunity in a closed loop", want: figures{"r0": 5},
			model: "state P = 0.9, S = 0.1, I; infect again: P -> I = 0.1 * P * I; infect f: S -> I = 0.5 * S * I; flow end: I -> P = I / 10; flow back: P -> S = P / 99"},
		{name: "imports, whichever flow comes first", want: figures{"r0": 5},
			model: "state S = 0.1, I, R = 0.9; infect again: R -> I = 0.1 * R * I; " + infection + "flow back: R -> S = R / 99; flow abroad: S -> I = S / 1e6"},
		{name: "only patients are moved", want: figures{"r0": 4, "free S": 3},
			model: "group ward = [a, b]; state S[ward] = [1, 2], I[ward]; infect f: S -> I = 2 * S * I; flow end: I -> S = I; flow on: I[a] -> I[b] = I[a]"},
	})
}

func TestPopulationsThatMove(t *testing.T) {
	const patches = `param b = 1; param out = 0.02; param back = 0.05; state S1 = 999, S2 = 2000, I1 = 1, I2
		infect f1: S1 -> I1 = b * S1 * I1 / 1000; flow end1: I1 -> S1 = I1; flow end2: I2 -> S2 = I2; infect f2: S2 -> I2 = b * S2 * I2 * 1e-5
		flow go: S1 -> S2 = out * S1; flow come: S2 -> S1 = back * S2;`
	checkAll(t, []closedForm{
		{name: "to and fro", model: patches, want: figures{"r0": 15.0 / 7, "free S2": 6000.0 / 7, "out": -2.0 / 7}, note: "would be 1"},
		{name: "one way", model: patches + "back = 0", want: figures{"r0": 1}, note: "no equilibrium"},
		{name: "not at all", model: patches + "back = 0; out = 0", want: figures{"r0": 1}, quiet: true},
		{name: "turnover of risk", want: figures{"r0": 2.5},
			model: `group risk = [high, low]; param b[risk] = [1, 0.1]; state S[risk] = [1, 9], I[risk]; infect f: S -> I = b * S * I; flow end: I -> S = I
				flow down: S[high] -> S[low] = 3 * S[high]; flow up: S[low] -> S[high] = S[low]`},
	})
}

func TestImmuneLeftOutOfTheStart(t *testing.T) {
	const recovery = "param beta = 0.5; flow end: I -> R = 0.2 * I;"
	checkAll(t, []closedForm{
		{name: "a named size", want: figures{"r0": 2.5, "rt": 1.25, "N": 0}, formula: "5 * beta", note: "would be 2",
			model: recovery + "param N = 1000; state S = 500, I = 100, R = 200; infect f: S -> I = beta * S * I / N"},
		{name: "a size in the start", want: figures{"r0": 2.5, "rt": 1.75},
			model: recovery + "param town = 1000; state S = 0.7 * town, I, R; let force = beta * I / town; infect f: S -> I = force * S"},
		{name: "by group", want: figures{"r0": 2.5, "free S": 30},
			model: "group g = [a, b]; param N[g] = [10, 20]; state S[g] = [5, 2], I[g]; infect f: S -> I = 2.5 * S * I / N; flow end: I -> = I"},
		{name: "fractions", model: recovery + "state S = 0.6, I = 0.01, R; infect f: S -> I = beta * S * I", want: figures{"r0": 2.5, "rt": 1.5}, note: "less than 1"},
		{name: "a bare number", model: recovery + "state S = 800, I, R; infect f: S -> I = beta * S * I / 1000", want: figures{"r0": 2}, note: "would be 2.5"},
		{name: "nobody", model: recovery + "param N = 1000; state S = 990, I = 10, R; infect f: S -> I = beta * S * I / N", want: figures{"r0": 2.5, "N": -1}, quiet: true},
		{name: "free beds", want: figures{"r0": 0.5 / 0.14}, note: "only the disease uses up",
			model: `state S = 1, I, H, B = 10; infect f: S -> I = 0.5 * S * I; flow end: I -> = 0.1 * I; flow admit: I -> H = 0.004 * B * I; flow leave: H -> = H / 9
				flow take: B -> = rate(admit); flow free: -> B = rate(leave)`},
	})
}

func TestVaccinatedBirthsInOneOfTwoPopulations(t *testing.T) {
	// Without the vaccine there are 1,000 in each, and R0 is 3 in the first.
	const cities = `param p = 0.8; state A = 200, B = 1000, V = 800, X, Y; flow a: A -> = A / 50; flow b: B -> = B / 50; flow v: V -> = V / 50; flow born: -> B = 20
		infect f: A -> X = 0.003 * A * X; infect g: B -> Y = 0.001 * B * Y; flow x: X -> = X; flow y: Y -> = Y;`
	const numbers = cities + "flow missed: -> A = 4; flow vaccinated: -> V = 16"
	checkAll(t, []closedForm{
		{name: "by the coverage", model: cities + "flow missed: -> A = 20 * (1 - p); flow vaccinated: -> V = 20 * p", want: figures{"r0": 3, "controlled": 1, "herd": 2.0 / 3}},
		{name: "by name", model: strings.NewReplacer("A", "S1", "B", "S2", "V", "V1").Replace(numbers), want: figures{"r0": 3}},
		{name: "by nothing", model: numbers, want: figures{"r0": none}, note: "it is 3 if they belong with A, and 1.8 if with B"},
	})
}

func TestVaccination(t *testing.T) {
	const mortalX = mortal + "flow d: X -> = X / 50; state S = 0.2, X = 0.8, I, R;"
	checkAll(t, []closedForm{
		{name: "at birth", model: mortal + "flow b1: -> S = 0.004; flow b2: -> R = 0.016; state S = 0.2, I, R = 0.8", want: figures{"r0": 5, "controlled": 1}, quiet: true},
		{name: "at birth, with no name", model: mortalX + "flow b1: -> S = 0.004; flow b2: -> X = 0.016", want: figures{"r0": 5, "controlled": 1}, note: "taken for vaccinated"},
		{name: "at birth, and waning", model: mortalX + "flow b1: -> S = 0.004; flow vaccinated: -> X = 0.016; flow back: X -> S = X / 50", want: figures{"r0": 5, "controlled": 3}, quiet: true},
		{name: "leaky", model: mortalX + "flow birth: -> S = 0.02; flow p: S -> X = 0.08 * S; infect g: X -> I = 0.05 * X * I", want: figures{"r0": 5, "controlled": 1.4}},
		{name: "after maternal antibodies", want: figures{"r0": 4.5, "controlled": 1.5},
			model: mortal + "flow birth: -> M = 0.02; flow x: M -> S = 0.06 * M; flow y: M -> R = 0.12 * M; flow d: M -> = M / 50; state M, S = 1, I, R"},
		{name: "closed, with waning", model: infection + "state S = 0.5, V = 0.5, I, R; flow jab: S -> V = S / 10; flow jab_wanes: V -> S = V / 40", want: figures{"r0": 5, "controlled": 1}, quiet: true},
		{name: "a campaign", model: infection + "state S = 0.5, I, R = 0.5; flow p: S -> R = S / 10", want: figures{"r0": 5, "controlled": none}, quiet: true},
		{name: "a campaign of fixed doses", model: infection + "state S = 0.5, V = 0.5, I, R; flow jab: S -> V = 0.01", want: figures{"r0": 5, "controlled": none}, quiet: true},
		{name: "not begun", model: infection + "param v = 0; state S = 0.5, V = 0.5, I, R; flow jab: S -> V = v * S; from 9: v = 1", want: figures{"r0": 5, "controlled": none}},
		{name: "by a move", model: infection + "state S = 1, V, I, R; at 0: move 0.8 from S to V", want: figures{"r0": 5, "rt": 1}},
		{name: "named, with no flow", model: infection + "state S = 0.2, vaccinated = 0.8, I, R", want: figures{"r0": 5, "rt": 1}, quiet: true},
		{name: "with no name and no flow", model: infection + "state S = 0.2, X = 0.8, I, R", want: figures{"r0": none, "herd": none, "rt": 1}, note: "disease_free S = 1"},
		{name: "too few to matter", model: infection + "state S = 1, X = 0.001, I, R", want: figures{"r0": 5}, quiet: true},
		{name: "leaky, with no name and no flow", model: infection + "state S = 0.2, X = 0.8, I, R; infect g: X -> I = 0.1 * X * I", want: figures{"r0": none}, note: "disease_free S = 1"},
		{name: "as a group", want: figures{"r0": 30, "rt": 10}, quiet: true,
			model: `group age = [a, b]; group status = [vaccinated, unvaccinated]; param risk[status] = [0.2, 1]; state S[age, status] = [[3, 1], [2, 0]], I[age, status]
				infect f: S -> I = risk * S * sum(I); flow end: I -> = I / 5`},
		{name: "on going to school", want: figures{"r0": 40, "controlled": 10},
			model: `group age = [a, b]; state S[age] = 1, V[age], I[age]; flow birth: -> S[a] = 1; flow up: S -> S[next age] = 0.025 * S; flow jab: S -> V[next age] = 0.075 * S
				flow d1: S[b] -> = S[b] / 40; flow d2: V[b] -> = V[b] / 40; param risk[age] = [0, 1]; infect f: S -> I = risk * S * I; flow end: I -> = I`},
	})
}

func TestDeclaredStateMustBeFreeOfDisease(t *testing.T) {
	for text, want := range map[string]string{"S = 1, I = 0.1": "I is an infected state", "S = -1": "no number of people"} {
		m := mustLoad(t, infection+"state S = 1, I, R; disease_free "+text)
		if _, err := ngm.Analyze(t.Context(), ngm.Request{Model: m, Scenario: m.Scenarios[0]}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
