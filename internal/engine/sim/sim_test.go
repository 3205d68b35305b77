package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/system"
)

// plan settles a model, whose lines may be joined by semicolons, with all its columns and measures.
func plan(t testing.TB, text string, o Options, varied ...string) *Plan {
	t.Helper()
	m, err := load.Text("m.epi", []byte(text), "testdata")
	if err != nil {
		t.Fatal(err)
	}
	request := system.Request{Scenario: m.Scenarios[len(m.Scenarios)-1], Measures: m.Measures}
	for _, s := range m.Columns() {
		request.Series = append(request.Series, s.Series())
	}
	for _, name := range varied {
		target, err := m.Target("test", name)
		if err != nil {
			t.Fatal(err)
		}
		request.Varied = append(request.Varied, target)
	}
	p, err := NewPlan(system.New(m.Model, request), o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// runAll makes a run for each input, in one batch.
func runAll(t testing.TB, p *Plan, inputs ...[]float64) []Result {
	t.Helper()
	results, chosen := make([]Result, len(inputs)), make([]int, len(inputs))
	numbered := make([]Input, len(inputs))
	for i := range chosen {
		chosen[i], numbered[i] = i, Input{inputs[i], i + 1}
	}
	if err := p.NewRunner((len(inputs)+7)/8*8).Run(t.Context(), numbered, chosen, results); err != nil {
		t.Fatal(err)
	}
	return results
}

// values runs a model, and names its numbers "X@10" for rows, and as they are for measures.
func values(t testing.TB, text string, o Options) map[string]float64 {
	t.Helper()
	p := plan(t, text, o)
	result := runAll(t, p, nil)[0]
	if result.Err != nil {
		t.Fatal(result.Err)
	}
	all, columns := map[string]float64{}, p.Row.Names()
	for i, x := range result.Rows {
		all[fmt.Sprintf("%s@%v", columns[i%len(columns)], p.Times[i/len(columns)])] = x
	}
	for i, name := range p.Results.Names() {
		all[name] = result.Measures[i]
	}
	return all
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*math.Abs(want) || math.IsNaN(got) && math.IsNaN(want)
}

type want = map[string]float64

// Each model has a closed form. They hold for every method.
var closedForms = []struct {
	name, text string
	want       want
}{
	{"one case in a billion", "state s = 1 - 1e-9, i = 1e-9; infect f: s -> i = s * i; time 0 to 22",
		want{"i@5": 1 / (1 + (1e9-1)*math.Exp(-5)), "i@22": 1 / (1 + (1e9-1)*math.Exp(-22))}},
	{"a flow's column counts those who moved", "state A = 1000; flow f: A -> = 0.1 * A; time 0 to 10 every 4",
		want{"f@0": 0, "f@8": 1000 * (math.Exp(-0.4) - math.Exp(-0.8)), "f@10": 1000 * (math.Exp(-0.8) - math.Exp(-1))}},
	{"short rules between rows", "param k = 0; state A = 1000; flow f: A -> = k * A; time 0 to 40 every 5; from 30.25 to 30.75: k = 1; from 31 to 31.1: k = 2",
		want{"A@30": 1000, "A@35": 1000 * math.Exp(-0.7)}},
	{"rules multiply, in order", "param k = 1; let x = k; state A; time 0 to 4; k += 1; from 1 to 3: k *= 0.7; scenario a { from 2: k *= 0.5 }; scenario b extends a { from 3: k = k + 3 }",
		want{"x@0": 2, "x@1": 1.4, "x@2": 0.7, "x@3": 4}},
	{"a scenario reached twice counts once", "param k = 1; state A = k; time 0 to 1; scenario a { k *= 3 }; scenario b extends a; scenario c extends a, b",
		want{"A@0": 3}},
	{"curves", "param mid = 2; let up = linear(1: 0, mid: 4, 4: 0); let stairs = steps(1: 5, mid: 7); state A, B; flow a: -> A = up; flow b: -> B = stairs; time 0 to 5",
		want{"up@0": 0, "up@3": 2, "stairs@0": 5, "stairs@2": 7, "A@5": 6, "B@5": 31}},
	{"a curve from a file, by dates", `let m = linear("mobility.csv", "work"); state A; flow a: -> A = m; time 2020-03-01 to 2020-03-09`,
		want{"m@0": 1, "m@4": 0.75, "m@8": 0.5, "A@8": 2 + 3 + 1}},
	{"Erlang stages with deaths", "state E = 1, I, D; flow onset: E -> I = E / 4 stages 2; flow death: E -> D = 0.1 * E; time 0 to 200 every 2",
		want{"E@2": 2 * math.Exp(-1.2), "I@200": 25.0 / 36}},
	{"stages branch at the last", "state E = 1, A, B; flow a: E -> A = 0.3 * E stages 3; flow b: E -> B = 0.1 * E stages 3; time 0 to 2",
		want{"A@2": 0.75 * (1 - math.Exp(-2.4)*(1+2.4+2.88)), "b@1": 0.25 * (1 - math.Exp(-1.2)*(1+1.2+0.72))}},
	{"doses stop when nobody is left", "state S = 1000, V, W; flow jab: S -> V = 300; flow again: V -> W = 500; let r = rate(again); time 0 to 5",
		want{"W@3": 900, "S@4": 0, "V@4": 0, "W@5": 1000, "jab@4": 100, "r@2": 300, "r@5": 0}},
	{"an empty state passes on what comes in, and fills again", "state S = 10, V; flow in: -> S = steps(0: 2, 5: 20); flow jab: S -> V = 12; time 0 to 6",
		want{"S@3": 0, "V@5": 20, "S@6": 8}},
	{"one group is vaccinated after another", "state A = 10, B = 100, V; flow a: A -> V = if(A > 0, 4, 0); flow b: B -> V = if(A > 0, 0, 4); time 0 to 10",
		want{"A@3": 0, "V@10": 40}},
	{"empty states with flows both ways lose nobody", "state A, B, C; flow i: -> A = 1; flow a: A -> B = 500; flow b: B -> A = 500; flow c: B -> C = 2; let all = A + B + C; time 0 to 0.1",
		want{"all@0.1": 0.1}},
	{"when and until", "param out = 0; state X; flow in: -> X = 1; flow drain: X -> = out; when X > 3 until X < 1: out = 3; time 0 to 8 every 0.5",
		want{"X@3.5": 2, "X@5": 2, "X@6.5": 2, "X@8": 2}},
	{"when for fires again at once, and at the start", "param k = 0; state X, Y; flow x: -> X = 1; flow y: -> Y = k; when X < 2.5 for 2: k = 1; time 0 to 9",
		want{"Y@1": 1, "Y@9": 4}},
	{"each cell has its own switch", "group g = [a, b]; param k[g] = [1, 2]; state X[g]; flow f: -> X = k; when X > 3: k = 0; time 0 to 5",
		want{"X[a]@2": 2, "X[b]@2": 3, "X[a]@5": 3}},
	{"moves", "group g = [a, b]; state S[g] = [5, 50], E; at 1: move 10 from S to E; at 2: add 0.5 * E to E; time 0 to 2",
		want{"S[a]@1": 0, "S[b]@1": 40, "E@1": 15, "E@2": 22.5}},
	{"ageing, and axes in any order", "group age = [a, b]; group at = [x, y]; state S[age, at] = [[1, 2], [0, 0]], T[at, age], D; flow f: S -> S[next age] = S; flow g: S[b] -> T[b] = 0 * S[b]; let u = sum(S + T, at); time 0 to 1",
		want{"S[a,y]@1": 2 * math.Exp(-1), "u[b]@1": 3 * (1 - math.Exp(-1)), "f[b,x]@1": 0}},
	{"row i of a matrix is the person at risk", "group g = [a, b, c]; group h = [x, y]; param C[g, g] = [[1, 2, 0], [3, 4, 0], [0, 0, 0]]; param w[h] = [1, 10]; param pop[g] = [1, 2, 0]; state I[g] = [1, 4, 0]; let m = mix(C, I / pop); let n = mix(C, I * w); let o = mix(C * w, I); let c = C[a, b]; time 0 to 1",
		want{"m[a]@0": 5, "m[b]@0": 11, "m[c]@0": 0, "n[b,y]@0": 190, "o[b,y]@0": 190, "c@0": 2}},
	{"measures", "state X, Y = 8; flow f: -> X = 1; flow g: Y -> = 1; time 0 to 6; measure top = peak(X * Y); measure day = peak_time(X * Y); measure then = at(X, day + 0.5); measure half = first_time(X * Y > top / 2); measure never = first_time(X > 9); measure soon = never < 3; measure f = total(f)",
		want{"top": 16, "day": 4, "then": 4.5, "half": 2, "never": math.NaN(), "soon": 0, "f": 6}},
}

func TestClosedForms(t *testing.T) {
	for _, c := range closedForms {
		for _, o := range []Options{{Method: "ode"}, {Method: "stiff"}, {Method: "rk4", Step: 0.02}, {Method: "euler", Step: 1e-4}} {
			t.Run(c.name+"/"+o.Method, func(t *testing.T) {
				tolerance := 1e-6
				if o.Method == "euler" {
					tolerance = 1e-3 // its error is of the order of its step
				}
				got := values(t, c.text, o)
				for name, want := range c.want {
					if x, ok := got[name]; !ok || !near(x, want, tolerance) && (want != 0 || math.Abs(x) > 1e-12) {
						t.Errorf("%s is %v, want %v", name, x, want)
					}
				}
			})
		}
	}
}

func TestAdaptiveMethodsMissNothingShort(t *testing.T) {
	for text, want := range map[string]float64{
		"state X; flow f: -> X = if(t > 300.2 and t < 300.3, 10, 0); time 0 to 400 every 400":                    1,
		"state X; flow f: -> X = exp(-(t - 300)^2); time 0 to 400 every 400":                                     math.Sqrt(math.Pi),
		"state Y, X; flow y: -> Y = 1; flow f: -> X = if(Y > 50 and Y < 50.01, 100, 0); time 0 to 400 every 400": 1,
		"state Y, X; flow y: -> Y = 1; flow f: -> X = max(0, 2 - abs(Y - 150)); time 0 to 400 every 400":         4,
		// B peaks at 1/e, and passes the threshold for a fortieth of a day.
		"param k = 0; state A = 1, B, X; flow a: A -> B = A; flow b: B -> = B; flow f: -> X = k; when B > 0.36785 for 3: k = 1; time 0 to 400 every 400": 3,
		"state Y = 4, X; flow f: Y -> X = sqrt(Y); time 0 to 400 every 400":                                                                              4,
		"state A = 1, X; flow a: A -> = A; flow f: -> X = if(A < 0.5, 1, 0); time 0 to 400 every 400":                                                    400 - math.Ln2,
	} {
		for _, method := range []string{"ode", "stiff"} {
			if got := values(t, text, Options{Method: method})["X@400"]; !near(got, want, 1e-6) {
				t.Errorf("%s by %s: got %v, want %v", text, method, got, want)
			}
		}
	}
}

// A step across a jump has more error than its estimate says, but a hundred of them keep the promised 0.01%.
func TestAWeeklyClinicIsNeverMissed(t *testing.T) {
	got := values(t, "state X; let d = t - 7 * floor(t / 7); flow f: -> X = if(d > 5 and d < 5.1, 1, 0); time 0 to 350", Options{})
	if !near(got["X@350"], 5, 1e-4) {
		t.Errorf("got %v, want 5", got["X@350"])
	}
}

func TestADeepTroughIsFollowed(t *testing.T) {
	for _, method := range []string{"ode", "stiff"} {
		got := values(t, "param r = 0; state X = 1; flow in: -> X = r * X; flow out: X -> = X; from 150: r = 2; time 0 to 300 every 150", Options{Method: method})
		if !near(got["X@150"], math.Exp(-150), 1e-5) || !near(got["X@300"], 1, 1e-5) {
			t.Errorf("%s: got %v", method, got)
		}
	}
}

// The values are those of the Bari test set for initial value problems, and Hairer and Wanner.
func TestRobertson(t *testing.T) {
	const text = "state A = 1, B, C; flow a: A -> B = 0.04 * A; flow b: B -> A = 1e4 * B * C; flow c: B -> C = 3e7 * B^2; time 0 to 1e11 every 1e11"
	for _, method := range []string{"ode", "stiff"} {
		got := values(t, text, Options{Method: method})
		if !near(got["A@1e+11"], 0.2083340149701255e-7, 1e-4) || !near(got["B@1e+11"], 0.8333360770334713e-13, 1e-4) {
			t.Errorf("%s: got %v", method, got)
		}
	}
}

func TestFixedSteps(t *testing.T) {
	const decay = "param k = 0.5; state A = 1; flow f: A -> = k * A; time 0 to 3 every 0.5"
	rk4Factor := 1 - 0.5 + 0.25/2 - 0.125/6 + 0.0625/24
	for _, c := range []struct {
		method, more, name string
		want               float64
	}{
		{"euler", "", "A@3", 0.125},
		{"euler", "", "A@1.5", 0.375}, // between two steps
		{"euler", "; from 1.5: k = 0.25", "A@3", 0.375 * 0.875 * 0.75},
		{"euler", "; let seen = steps(0: 1, 1.5: 2)", "A@3", 0.125}, // what is only shown splits no step
		{"euler", "; k = 3", "A@1", 0},
		{"rk4", "", "A@3", rk4Factor * rk4Factor * rk4Factor},
	} {
		if got := values(t, decay+c.more, Options{Method: c.method, Step: 1})[c.name]; !near(got, c.want, 1e-14) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	long, short := values(t, decay, Options{Method: "rk4", Step: 1}), values(t, decay, Options{Method: "rk4", Step: 1, End: new(1.5)})
	if long["A@1.5"] != short["A@1.5"] {
		t.Errorf("another end changes a row from %v to %v", long["A@1.5"], short["A@1.5"])
	}
}

func TestFaultsNameTheirLineTimeAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"state X = 1\nflow growth: -> X = X^2":                                                    "m.epi:2:6: X grows without bound at time 1",
		"state X\nflow f: -> X = 1 / abs(5 - t)":                                                  "at time 5",
		"state X = 9\nflow f: X -> = linear(0: 1, 8: -1) * X":                                     "m.epi:2:6: the flow f is negative at time 4",
		"param k = 1\nstate X = 9\nflow f: X -> = k * X\nfrom 3: k = -1":                          "the flow f is negative at time 3",
		"state X = 9\nflow f: X -> = X * sqrt(3 - t)":                                             "m.epi:2:20: the flow f has no value at time 3: there is no square root",
		"state X = 9\nlet y = X / (t - 4)":                                                        "m.epi:2:11: y has no value at time 4: 9 is divided by zero",
		"state X = 9\nlet y = max(0, log(-X))":                                                    "no logarithm of -9",
		"state X = 9\nmeasure m = peak(X / (t - 4))":                                              "at time 4: 9 is divided by zero",
		"state X\nmeasure m = 1 / final(X)":                                                       "the measure m has no value",
		"param N = 5\nstate X = N - 6":                                                            "the start of X is -1",
		"state X\nat 2: add -1 to X":                                                              "no negative number",
		"param a = 3\nstate X = linear(a: 1, 2: 5)":                                               "this knot comes before",
		"param k = 2\nstate X\nflow i: -> X = k\nflow o: X -> = 1\nwhen X > 1 until X < 1: k = 0": "on and off without end",
		"state X\nflow i: -> X = if(X > 1, 0, 2e3)\nflow o: X -> = 1e3":                           "short steps",
	} {
		err := runAll(t, plan(t, text+"\ntime 0 to 10", Options{}), nil)[0].Err
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v\nwant %s", text, err, want)
		}
	}
}

func TestRoundingIsNoNegativeFlow(t *testing.T) {
	got := values(t, "state X = 999, Y = 1 - 0.9 - 0.1; flow f: -> X = 3 * X * (1 - X / 1000); time 0 to 500", Options{Rtol: 1e-5})
	if !near(got["X@500"], 1000, 1e-4) {
		t.Errorf("got %v", got["X@500"])
	}
}

func TestALaneThatFailsOrTurnsStiffLeavesTheOthersAlone(t *testing.T) {
	p := plan(t, "param k = 1; state A = 1000, B, C; flow a: A -> B = k * A; flow b: B -> A = k * B; flow c: B -> C = 0.01 * B; time 0 to 1000 every 1000; measure c = final(C)", Options{}, "k")
	mixed, sound := runAll(t, p, []float64{1}, []float64{-1}, []float64{1e7}, []float64{2}), runAll(t, p, []float64{1}, []float64{2})
	if mixed[1].Err == nil || !near(mixed[2].Measures[0], 1000*(1-math.Exp(-5)), 1e-6) {
		t.Errorf("got %+v and %+v", mixed[1], mixed[2])
	}
	if !slices.Equal(mixed[0].Rows, sound[0].Rows) || !slices.Equal(mixed[3].Rows, sound[1].Rows) {
		t.Errorf("the sound lanes changed from %v to %v", sound, mixed)
	}
}
