package sim

import (
	"math"
	"slices"
	"testing"
)

func TestIntegrateClosedForms(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name:  "one case in a billion",
			model: "state s = 1 - 1e-9, i = 1e-9; infect f: s -> i = s * i; time 0 to 22",
			want:  numbers{"i@5": 1 / (1 + (1e9-1)*math.Exp(-5)), "i@22": 1 / (1 + (1e9-1)*math.Exp(-22))},
		},
		{
			name: "short rules between rows",
			model: "param k = 0; state A = 1000; flow f: A -> = k * A; time 0 to 40 every 5; from 30.25 to 30.75: k = 1; " +
				"from 31 to 31.1: k = 2",
			want: numbers{"A@30": 1000, "A@35": 1000 * math.Exp(-0.7)},
		},
		{
			name: "rules multiply, in order",
			model: "param k = 1; let x = k; state A; time 0 to 4; k += 1; from 1 to 3: k *= 0.7; scenario a { from 2: k *= 0.5 }; " +
				"scenario b extends a { from 3: k = k + 3 }",
			want: numbers{"x@0": 2, "x@1": 1.4, "x@2": 0.7, "x@3": 4},
		},
		{
			name:  "a scenario reached twice counts once",
			model: "param k = 1; state A = k; time 0 to 1; scenario a { k *= 3 }; scenario b extends a; scenario c extends a, b",
			want:  numbers{"A@0": 3},
		},
		{
			name: "curves",
			model: "param mid = 2; let up = linear(1: 0, mid: 4, 4: 0); let stairs = steps(1: 5, mid: 7); state A, B; " +
				"flow a: -> A = up; flow b: -> B = stairs; time 0 to 5",
			want: numbers{"up@0": 0, "up@3": 2, "stairs@0": 5, "stairs@2": 7, "A@5": 6, "B@5": 31},
		},
		{
			name:  "a curve from a file, by dates",
			model: `let m = linear("mobility.csv", "work"); state A; flow a: -> A = m; time 2020-03-01 to 2020-03-09`,
			want:  numbers{"m@0": 1, "m@4": 0.75, "m@8": 0.5, "A@8": 2 + 3 + 1},
		},
		{
			name:  "Erlang stages with deaths",
			model: "state E = 1, I, D; flow onset: E -> I = E / 4 stages 2; flow death: E -> D = 0.1 * E; time 0 to 200 every 2",
			want:  numbers{"E@2": 2 * math.Exp(-1.2), "I@200": 25.0 / 36},
		},
		{
			name:  "stages branch at the last",
			model: "state E = 1, A, B; flow a: E -> A = 0.3 * E stages 3; flow b: E -> B = 0.1 * E stages 3; time 0 to 2",
			want:  numbers{"A@2": 0.75 * (1 - math.Exp(-2.4)*(1+2.4+2.88)), "b@1": 0.25 * (1 - math.Exp(-1.2)*(1+1.2+0.72))},
		},
		{
			name: "ageing, and axes in any order",
			model: "group age = [a, b]; group at = [x, y]; state S[age, at] = [[1, 2], [0, 0]], T[at, age], D; " +
				"flow f: S -> S[next age] = S; flow g: S[b] -> T[b] = 0 * S[b]; let u = sum(S + T, at); time 0 to 1",
			want: numbers{"S[a,y]@1": 2 * math.Exp(-1), "u[b]@1": 3 * (1 - math.Exp(-1)), "f[b,x]@1": 0},
		},
		{
			name: "row i of a matrix is the person at risk",
			model: "group g = [a, b, c]; group h = [x, y]; param C[g, g] = [[1, 2, 0], [3, 4, 0], [0, 0, 0]]; param w[h] = [1, 10]; " +
				"param pop[g] = [1, 2, 0]; state I[g] = [1, 4, 0]; let m = mix(C, I / pop); let n = mix(C, I * w); " +
				"let o = mix(C * w, I); let c = C[a, b]; time 0 to 1",
			want: numbers{"m[a]@0": 5, "m[b]@0": 11, "m[c]@0": 0, "n[b,y]@0": 190, "o[b,y]@0": 190, "c@0": 2},
		},
	})
}

func TestResetTimelineFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"knots out of order", "param a = 3\nstate X = linear(a: 1, 2: 5)", "this knot comes before"},
	})
}

func TestBisect(t *testing.T) {
	const threshold = 1.2345
	got := bisect(1, 2, func(x float64) bool { return x >= threshold })
	if got != threshold {
		t.Errorf("got %v, want the first float at which the condition holds, %v", got, threshold)
	}
}

func TestRecordSpan(t *testing.T) {
	const model = "param k = 0; state X; flow f: -> X = k; from 2 to 30: k = 1; from 20 to 25: k = 2; at 4: add 1 to X; time 0 to 10"
	var got [][2]float64
	for _, span := range runAlone(t, newTestPlan(t, model, Options{})).Spans {
		got = append(got, [2]float64{span.From, span.To})
	}
	want := [][2]float64{{2, 10}, {4, 4}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
