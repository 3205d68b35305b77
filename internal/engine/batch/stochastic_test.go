package batch_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/load"
)

func chanceJob(t *testing.T, text, method string, step float64, runs int) *batch.Job {
	t.Helper()
	m, err := load.Text("m.epi", []byte(text), ".")
	must(t, err)
	return &batch.Job{Model: m.Model, Scenarios: m.Scenarios, Measures: m.Measures, Runs: runs, Options: sim.Options{Method: method, Step: step, Seed: 7}}
}

func runsOf(t *testing.T, job *batch.Job) (runs []batch.Run) {
	t.Helper()
	must(t, job.Prepare())
	must(t, job.Each(t.Context(), func(run batch.Run) error {
		runs = append(runs, run)
		return run.Err
	}))
	return runs
}

// hasMoments holds the first measure to four standard errors, which it takes from the sample's own moments.
func hasMoments(t *testing.T, runs []batch.Run, mean, variance float64) {
	t.Helper()
	var values, squares batch.Moments
	for _, run := range runs {
		values.Add(run.Measures[0])
		squares.Add((run.Measures[0] - mean) * (run.Measures[0] - mean))
	}
	root := math.Sqrt(values.N)
	if math.Abs(values.Mean()-mean) > 4*values.SD()/root+1e-9 || math.Abs(squares.Mean()-variance) > 4*squares.SD()/root+1e-9 {
		t.Errorf("mean %v and variance %v, want %v and %v", values.Mean(), squares.Mean(), mean, variance)
	}
}

func TestStochasticMomentsMatchTheory(t *testing.T) {
	binomial := func(n, p float64) [2]float64 { return [2]float64{n * p, n * p * (1 - p)} }
	poisson := func(mean float64) [2]float64 { return [2]float64{mean, mean} }
	growth := math.Exp(-0.1 * 2)
	for _, c := range []struct {
		name, text string
		want       [2]float64
	}{
		{"birth and death", "state X = 20; flow b: -> X = X; flow d: X -> = 1.1 * X", [2]float64{20 * growth, 20 * 21 * growth * (1 - growth)}},
		{"immigration and death", "state X; flow in: -> X = 9; flow d: X -> = X", poisson(9 * (1 - math.Exp(-2)))},
		{"competing flows", "state A = 50, B, X; flow b: A -> B = A; flow x: A -> X = 0.5 * A", binomial(50, (1-math.Exp(-3))/3)},
		{"a seasonal hazard", "state X = 50; flow d: X -> = (1 + sin(5 * t)) * X / 2", binomial(50, math.Exp(-1-(1-math.Cos(10))/10))},
		{"a curve", "state X; flow in: -> X = linear(0.5: 0, 1: 12, 1.25: 0)", poisson(4.5)},
		{"a short rule", "param k = 0; state X = 50; flow d: X -> = k * X; from 0.3 to 0.31: k = 70", binomial(50, math.Exp(-0.7))},
		{"a rule on time alone", "param k = 0; state X; flow in: -> X = k; when t > 0.5 and t < 0.6 for 1: k = 6", poisson(6)},
		{"stages", "state E = 50, X; flow f: E -> X = E / 2 stages 2", binomial(50, 1-3*math.Exp(-2))},
		{"groups, and a move", "group g = [a, b]; state A[g], X; at 1: add 20 to A; flow up: A -> A[next g] = A; flow out: A -> X = A", binomial(40, 1-math.Exp(-1))},
	} {
		for _, method := range []string{"gillespie", "binomial"} {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				hasMoments(t, runsOf(t, chanceJob(t, c.text+"; time 0 to 2; measure x = final(X)", method, 1.0/512, 3000)), c.want[0], c.want[1])
			})
		}
	}
}

func TestStochasticExtinctionProbabilityIsOneOverR0(t *testing.T) {
	const text = "state I = 1; infect new: -> I = if(I < 30, 2.5, 0) * I; flow end: I -> = I; time 0 to 12; measure out = final(I) == 0"
	for _, method := range []string{"gillespie", "binomial"} {
		hasMoments(t, runsOf(t, chanceJob(t, text, method, 1.0/256, 3000)), 0.4, 0.24)
	}
}

func TestGillespieFiresAWhenRuleAtItsEvent(t *testing.T) {
	const text = "param k = 500; state X; flow in: -> X = k; when X >= 77: k = 0; time 0 to 2; measure x = final(X)"
	hasMoments(t, runsOf(t, chanceJob(t, text, "gillespie", 0, 20)), 77, 0)
}

func TestGillespieFindsABriefConditionOnTime(t *testing.T) {
	const text = "param k = 0; state X; flow in: -> X = k; when cos(t - 1.3) > 0.999999 for 9: k = 10; time 0 to 2; measure x = final(X)"
	mean := 10 * (0.7 + math.Acos(0.999999))
	hasMoments(t, runsOf(t, chanceJob(t, text, "gillespie", 0, 2000)), mean, mean)
}

const mixing = `group g = [a, b]
param C[g, g] = [[2, 1], [0.5, 3]]
param beta = 0.25
let N = S + E + I + R
state S[g] = [5000, 9000], E[g], I[g] = [500, 100], R[g]
infect infection: S -> E = beta * S * mix(C, I / N)
flow onset: E -> I = E / 2 stages 2
flow recovery: I -> R = 0.3 * I
flow jab: S[a] -> R[a] = 40
from 4: C *= 0.8
when sum(I) > 1500 for 3: beta *= 0.5
at 2: move 0.1 * E from E to R
time 0 to 10
measure infected = sum(total(infection))`

// The mean differs from the equations by the order of one person, and binomial's by that of its step.
func TestStochasticMeanOfALargePopulationFollowsTheODE(t *testing.T) {
	want := runsOf(t, chanceJob(t, mixing, "ode", 0, 0))[0].Measures[0]
	for _, method := range []string{"gillespie", "binomial"} {
		var s batch.Moments
		for _, run := range runsOf(t, chanceJob(t, mixing, method, 1.0/512, 200)) {
			s.Add(run.Measures[0])
		}
		if math.Abs(s.Mean()-want) > 4*s.SD()/math.Sqrt(s.N) {
			t.Errorf("%s gives %v, and the equations %v", method, s.Mean(), want)
		}
	}
}

func TestStochasticRunDependsOnlyOnSeedAndNumber(t *testing.T) {
	text := strings.Replace(mixing, "when", "# when", 1) + "\nscenario twin"
	for _, method := range []string{"gillespie", "binomial"} {
		many, alone := chanceJob(t, text, method, 0, 70), chanceJob(t, text, method, 0, 1)
		many.RecordColumns()
		alone.Threads, alone.FirstRun = 1, 67
		all := runsOf(t, many)
		if got := runsOf(t, alone)[0].Measures; !slices.Equal(got, all[66].Measures) || !slices.Equal(all[66].Rows, all[70+66].Rows) || slices.Equal(all[66].Rows, all[65].Rows) {
			t.Errorf("%s: run 67 is %v alone, %v among others, and %v in an equal scenario", method, got, all[66].Measures, all[70+66].Measures)
		}
		for _, x := range all[0].Rows {
			if x < 0 || x != math.Round(x) {
				t.Fatalf("%s: %v people", method, x)
			}
		}
	}
}

func TestStochasticMethodsRefuseFractionsAndBadRates(t *testing.T) {
	for text, want := range map[string]string{
		"state s = 0.999, i = 0.001":                         "whole people",
		"state X = 9; flow f: X -> = (1 - t) * X":            "negative",
		"state X = 9; flow f: X -> = 50; flow g: -> X = 1/X": "divided by zero",
	} {
		for _, method := range []string{"gillespie", "binomial"} {
			job := chanceJob(t, text+"; time 0 to 9", method, 0, 20)
			err := job.Prepare()
			if err == nil {
				err = job.Each(t.Context(), func(run batch.Run) error { return run.Err })
			}
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s by %s: got %v, want %s", text, method, err, want)
			}
		}
	}
}

// The quantile q of 1, 2, …, 41 is 1 + 40 q.
func TestSummariserStatistics(t *testing.T) {
	var s batch.Summariser
	for k := range 41 {
		s.Add(batch.Run{Result: &sim.Result{Measures: []float64{float64(1 + k*7%41)}}})
	}
	s.Add(batch.Run{Result: &sim.Result{Measures: []float64{math.NaN()}}})
	for k, stat := range s.Take().Stats {
		if want := []float64{21, math.Sqrt(143.5), 2, 11, 21, 31, 40}[k]; math.Abs(stat.Measures[0]-want) > 1e-12 {
			t.Errorf("%s is %v, want %v", stat.Stat, stat.Measures[0], want)
		}
	}
}
