package sim

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestRationing(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name:  "doses stop when nobody is left",
			model: "state S = 1000, V, W; flow jab: S -> V = 300; flow again: V -> W = 500; let r = rate(again); time 0 to 5",
			want:  numbers{"W@3": 900, "S@4": 0, "V@4": 0, "W@5": 1000, "jab@4": 100, "r@2": 300, "r@5": 0},
		},
		{
			name:  "an empty state passes on what comes in, and fills again",
			model: "state S = 10, V; flow in: -> S = steps(0: 2, 5: 20); flow jab: S -> V = 12; time 0 to 6",
			want:  numbers{"S@3": 0, "V@5": 20, "S@6": 8},
		},
		{
			name:  "one group is vaccinated after another",
			model: "state A = 10, B = 100, V; flow a: A -> V = if(A > 0, 4, 0); flow b: B -> V = if(A > 0, 0, 4); time 0 to 10",
			want:  numbers{"A@3": 0, "V@10": 40},
		},
		{
			name: "empty states with flows both ways lose nobody",
			model: "state A, B, C; flow i: -> A = 1; flow a: A -> B = 500; flow b: B -> A = 500; flow c: B -> C = 2; " +
				"let all = A + B + C; time 0 to 0.1",
			want: numbers{"all@0.1": 0.1},
		},
	})
}

// Every capacity is more than is needed, so all who come in go straight out, and the flows follow from the balance of each state.
func TestRationingInCircles(t *testing.T) {
	const circle = "state A, B, C; flow i: -> A = 1; flow c: B -> C = 10; let r = rate(b); time 0 to 1; "
	checkClosedForms(t, []closedForm{
		{"two states", circle + "flow a: A -> B = 1000; flow b: B -> A = 1000", numbers{"A@1": 0, "B@1": 0, "C@1": 1, "b@1": 100, "r@1": 100}},
		{"a tiny leak", circle + "flow a: A -> B = 1e12; flow b: B -> A = 1e12", numbers{"A@1": 0, "B@1": 0, "C@1": 1, "b@1": 1e11}},
		{"a bottleneck", circle + "flow a: A -> B = 50; flow b: B -> A = 990", numbers{"A@1": 0.5, "B@1": 0, "C@1": 0.5}},
		{"a rate that reads another", circle + "flow a: A -> B = 1000; flow b: B -> A = 1000 + rate(c)", numbers{"A@1": 0, "C@1": 1}},
		{
			name:  "an inflow that changes",
			model: "state X = 1, A, B, C; flow i: X -> A = X; flow a: A -> B = 1e4; flow b: B -> A = 1e4; flow c: B -> C = 2; time 0 to 1",
			want:  numbers{"A@1": 0, "B@1": 0, "C@1": 1 - 1/math.E},
		},
		{"nobody to pass round", "state A, B; flow a: A -> B = 9; flow b: B -> A = 5; time 0 to 1", numbers{"a@1": 0, "b@1": 0}},
		{"nobody, at equal rates", "state A, B; flow a: A -> B = 9; flow b: B -> A = 9; time 0 to 1", numbers{"a@1": 0, "b@1": 0}},
	})
}

// The circle is a queue whose server takes 13 a day, and which empties and fills again. The adaptive methods must neither stall nor lose anybody.
func TestRationingInACircleThatRefills(t *testing.T) {
	const model = "state A = 50, B, C, Out; flow i: -> A = 10 + 9 * sin(t / 3); flow a: A -> B = 1000; flow b: B -> C = 900 + A; " +
		"flow c: C -> A = 800; flow o: C -> Out = 13; time 0 to 200; measure all = final(A + B + C + Out)"
	for _, method := range []string{"ode", "stiff"} {
		if got, want := solve(t, model, Options{Method: method})["all"], 2050+27*(1-math.Cos(200.0/3)); !near(got, want, 1e-8) {
			t.Errorf("%s: there are %v people, want %v", method, got, want)
		}
	}
}

func TestRationingInALongChain(t *testing.T) {
	labels := make([]string, 1500)
	for i := range labels {
		labels[i] = fmt.Sprint("g", i)
	}
	model := "group g = [" + strings.Join(labels, ", ") + "]; state A[g], Out; flow i: -> A[g0] = 1; flow on: A -> A[next g] = 5; " +
		"flow out: A[g1499] -> Out = 5; time 0 to 1"
	for _, method := range []string{"ode", "rk4"} {
		if got := solve(t, model, Options{Method: method})["Out@1"]; !near(got, 1, 1e-12) {
			t.Errorf("%s: %v of 1 came out", method, got)
		}
	}
}

// The expected shares come from iterating their definition down from 1, which leads to the greatest fixed point.
func TestRationingOnRandomGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		n := 2 + random.IntN(7)
		rates := make([][]float64, n) // to each state, and then out
		supply, demand := make([]float64, n), make([]float64, n)
		supply[0] = float64(1 + random.IntN(9))
		model := fmt.Sprintf("time 0 to 1; state X%d; flow in: -> X0 = %v", n, supply[0])
		for i := range n {
			model += fmt.Sprintf("; state X%d", i)
			rates[i] = make([]float64, n+1)
			for j := range n + 1 {
				if j == i+1 || j != i && random.IntN(3) == 0 {
					rates[i][j] = float64(1 + random.IntN(60))
					demand[i] += rates[i][j]
					model += fmt.Sprintf("; flow f%d_%d: X%[1]d -> X%[2]d = %v", i, j, rates[i][j])
				}
			}
		}
		shares, inflow := slices.Repeat([]float64{1}, n), make([]float64, n)
		for range 20_000 {
			for j := range n {
				inflow[j] = supply[j]
				for i := range n {
					inflow[j] += rates[i][j] * shares[i]
				}
				shares[j] = min(1, inflow[j]/demand[j])
			}
		}
		for _, method := range []string{"ode", "stiff", "rk4", "euler"} {
			got := solve(t, model, Options{Method: method})
			for i := range n {
				kept, passed := inflow[i]-demand[i]*shares[i], rates[i][i+1]*shares[i]
				if math.Abs(got[fmt.Sprintf("X%d@1", i)]-kept) > 1e-9 || !near(got[fmt.Sprintf("f%d_%d@1", i, i+1)], passed, 1e-9) {
					t.Fatalf("%s: X%d should keep %v and pass on %v in %s: got %v", method, i, kept, passed, model, got)
				}
			}
		}
	}
}

// Each lane of a batch has its own shares. What the exit cannot take stays behind.
func TestRationingInABatch(t *testing.T) {
	const model = "param k = 1; state A, B, C; flow i: -> A = k; flow a: A -> B = 2000; flow b: B -> A = 1000; flow c: B -> C = 10; " +
		"time 0 to 1; measure gone = final(C)"
	for i, result := range runAll(t, newTestPlan(t, model, Options{}, "k"), []float64{0}, []float64{3}, []float64{30}) {
		if want := []float64{0, 3, 10}[i]; result.Err != nil || math.Abs(result.Measures[0]-want) > 1e-9 {
			t.Errorf("got %v (%v), want %v", result.Measures, result.Err, want)
		}
	}
}

// 1,000 people at 300 doses a day last for 10/3 days.
func TestNoteRationing(t *testing.T) {
	const doses = "state S = 1000, V; flow jab: S -> V = 300; time 0 to 9"
	for _, c := range []struct {
		name, model, method string
		kind                note.Kind
		want                string
	}{
		{"adaptive", doses, "ode", note.EmptyState, "S is empty at time 3.33"},
		{"fixed step", doses, "euler", note.EmptyState, "S runs empty in the step from time 3"},
		{"step too long", "state S = 9; flow f: S -> = 3 * S; time 0 to 9", "euler", note.CoarseStep, "a step of 1 is too long"},
	} {
		t.Run(c.name, func(t *testing.T) {
			notes := runAlone(t, newTestPlan(t, c.model, Options{Method: c.method, Step: 1})).Notes
			if len(notes) != 1 || notes[0].Kind != c.kind || !strings.Contains(notes[0].String(), c.want) {
				t.Errorf("got %v, want one note of the kind %s with %q", notes, c.kind, c.want)
			}
		})
	}
}
