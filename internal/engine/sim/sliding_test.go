package sim

import (
	"math"
	"strings"
	"testing"
)

// ward fills as 200 (1 − exp(−t/10)), and so reaches 100 at 10 ln 2. From then on 10 a day are admitted, and 10 turned away.
const ward = "param beds = 100; param demand = 20; state H, O; flow out: H -> = H / 10; time 0 to 30; "

const wardFullAt = 10 * math.Ln2

func TestSlidingSpellings(t *testing.T) {
	var cases []closedForm
	for _, flows := range [][2]string{
		{"if(H < beds, demand, 0)", "demand - rate(admit)"},
		{"if(H < beds, demand, 0)", "if(H >= beds, demand, 0)"},
		{"if(H <= beds, demand, 0)", "if(H >= beds, demand, 0)"},
		{"demand * (H / beds < 1)", "if(beds - H > 0, 0, demand)"},
		{"if(log(H / beds) < 0, demand, 0)", "if(H^2 > beds^2, demand, 0)"},
		{"if(H < beds and t < 99 and O < 1e4, demand, 0)", "demand * (not H < beds)"},
		{"if(H < beds, sqrt(demand), 0)^2", "if(H < beds, 0, 2) * if(H < beds, 0, demand / 2)"},
	} {
		cases = append(cases, closedForm{
			name:  flows[0] + " and " + flows[1],
			model: ward + "flow admit: -> H = " + flows[0] + "; flow away: -> O = " + flows[1] + "; let a = rate(admit); let b = " + flows[1],
			want:  numbers{"H@20": 100, "O@30": 10 * (30 - wardFullAt), "a@5": 20, "a@20": 10, "b@20": 10, "admit@20": 10, "b@5": 0},
		})
	}
	checkAdaptive(t, 1e-6, cases)
}

func TestSlidingClosedForms(t *testing.T) {
	const capped = ward + "flow admit: -> H = if(H < beds, demand, 0); let open = H < beds; let a = rate(admit); "
	checkAdaptive(t, 1e-6, []closedForm{
		{"on the cap", capped + "measure full = first_time(H >= beds)", numbers{"open@6": 1, "open@7": 0, "a@7": 10, "full": 7}},
		{"days on the cap", capped + "state days; flow count: -> days = H >= beds", numbers{"days@30": 30 - 10*math.Ln2}},
		{"days on the cap, until demand fades", capped + "state days; flow count: -> days = H >= beds; demand = linear(10: 20, 30: 0)", numbers{"days@30": 20 - 10*math.Ln2}},
		{"turned away", capped + "state away; flow count: -> away = demand * (H >= beds)", numbers{"away@30": 10 * (30 - 10*math.Ln2)}},
		{"demand stops", capped + "from 20: demand = 0", numbers{"H@20": 100, "H@30": 100 / math.E}},
		{"demand fades", capped + "demand = linear(10: 20, 30: 0)", numbers{"H@20": 100, "open@15": 0, "open@21": 1, "H@30": 100 - 100/math.E}},
		{"more beds", capped + "from 20: beds = 1000", numbers{"H@30": 200 - 100/math.E, "a@20": 20}},
		{"fewer beds", capped + "from 20: beds = 50", numbers{"H@25": 100 * math.Exp(-0.5), "a@25": 0, "H@30": 50, "a@30": 5}},
		{"a cap that moves", capped + "beds = 100 + max(t - 10, 0) + 2 * sin(t) * (t > 5 * pi)", numbers{"a@25": 12.5 + 0.2*math.Sin(25) + 2*math.Cos(25)}},
		{"a move", capped + "at 20: move 50 from H to O", numbers{"H@22": 200 - 150*math.Exp(-0.2), "H@30": 100}},
		{"a move that reads a rate", capped + "at 0: add rate(admit) to O; at 20: add rate(admit) to O", numbers{"O@30": 30}},
		{"full from the start", strings.Replace(capped, "state H", "state H = 100", 1), numbers{"a@0": 10, "H@30": 100}},
		{"a rule that reads the rate", capped + "param k = 0; flow o: -> O = k; when rate(admit) < 5: k = 1", numbers{"O@30": 0}},
		{"a rule on the cap", capped + "param k = 0; flow o: -> O = k; when H >= beds: k = 1", numbers{"O@30": 30 - wardFullAt}},
		{"a comparison on the rate", capped + "flow o: -> O = if(rate(admit) < 5, 7, rate(admit) < 15)", numbers{"O@30": 30 - wardFullAt}},
		{
			// The demand is under the 10 discharges a day only within 0.01 of day 20, and by 4/3 × 0.01 × 10 in all.
			name:  "a brief dip",
			model: capped + "demand = min(20, 1e5 * (t - 20)^2); measure h = 100 - at(H, 20.01)",
			want:  numbers{"H@21": 100, "H@20": 100 - 0.2/3*(1-0.01*3/80*5/3)},
		},
		{
			// Half of the time the stay is 20 and the fatality 0.1, and half of the time they are 20/3 and 0.3.
			name: "two things switch together",
			model: "state H = 100, D; let stay = if(H > 100, 20/3, 20); let fatality = if(H > 100, 0.3, 0.1); flow in: -> H = 10; " +
				"flow die: H -> D = fatality * H / stay; flow live: H -> = (1 - fatality) * H / stay; time 0 to 10",
			want: numbers{"D@10": 10 * (0.5*0.5 + 0.5*4.5), "stay@5": 40.0 / 3},
		},
		{
			name:  "a floor of 0",
			model: "state S = 100, V; flow b: -> S = 10; flow jab: S -> V = if(S > 0, 30, 0); let r = rate(jab); time 0 to 20",
			want:  numbers{"V@4": 120, "V@20": 300, "r@10": 10},
		},
		{
			// The queue is 500 − 10 (t − 10 ln 2) − 200 ln 2 + 5 t, until it is empty at 100 − 20 ln 2.
			name: "a queue that runs empty",
			model: "state Q = 500, H; flow q: -> Q = 5; flow admit: Q -> H = if(H < 100, 20, 0); flow out: H -> = H / 10; " +
				"time 0 to 100",
			want: numbers{"Q@50": 250 - 100*math.Ln2, "H@80": 100, "H@100": 50 + 50*math.Exp(-2*math.Ln2)},
		},
		{
			name: "regions",
			model: "group r = [a, b, c, d]; group age = [young, old]; param beds[r] = [100, 100, 50, 500]; param d[age] = [5, 15]; " +
				"state H[r, age], O[r, age]; let got = if(sum(H, age) < beds, d, 0); flow admit: -> H = got; flow away: -> O = d - got; " +
				"flow out: H -> = H / 10; time 0 to 30",
			want: numbers{"H[a,old]@30": 75, "H[b,young]@30": 25, "got[c,old]@30": 3.75, "O[d,old]@30": 0, "O[a,old]@30": 7.5 * (30 - wardFullAt)},
		},
		{
			// Region a is held at its own cap, and b takes what is left of the nation's.
			name: "a cap within a cap",
			model: "group r = [a, b]; param beds[r] = [50, 500]; state H[r]; let got = if(H < beds and sum(H) < 150, 20, 0); " +
				"flow admit: -> H = got; flow out: H -> = H / 10; time 0 to 30",
			want: numbers{"H[a]@30": 50, "H[b]@30": 100, "got[a]@30": 5, "got[b]@30": 10},
		},
		{
			// I is held at 100, so S falls by 10 a day. The weight is no longer linear in time, and the surface is curved.
			name: "prevalence held at a threshold",
			model: "state S = 900, I = 100, R; let beta = if(I / (S + I + R) > 0.1, 0.05, 0.5); infect f: S -> I = beta * S * I / 1000; " +
				"flow g: I -> R = I / 10; time 0 to 60",
			want: numbers{"S@60": 300, "I@60": 100, "beta@40": 0.2},
		},
		{
			// By SciPy's DOP853 at 1e-12, in three phases that events divide.
			name: "an epidemic",
			model: "state S = 99990, I = 10, H, O; infect f: S -> I = 0.3 * S * I / 1e5; flow g: I -> = I / 10; " +
				"flow admit: -> H = if(H < 500, I / 100, 0); flow away: -> O = if(H < 500, 0, I / 100); flow out: H -> = H / 10; time 0 to 150",
			want: numbers{"H@60": 500, "H@150": 7.37933943, "O@150": 5859.52306506},
		},
		{
			name:  "a branch that is undefined beyond its surface",
			model: "state X = 9; flow f: X -> = 1 + if(X > 5, sqrt(X - 5), 0); time 0 to 5",
			want:  numbers{"X@5": 4 - 2*math.Log(3)},
		},
	})
}

// The switch acts on I only through E, so I swings about the threshold ever faster. In the limit 10 a day pass through E.
func TestCrossingThatSwingsEverFaster(t *testing.T) {
	checkAdaptive(t, 1e-2, []closedForm{{
		name:  "SEIR",
		model: "state E, I; flow f: -> E = if(I > 100, 0, 30); flow g: E -> I = E / 2; flow r: I -> = I / 10; time 0 to 365",
		want:  numbers{"I@365": 100, "E@365": 20},
	}})
}

func TestSlidingInLanes(t *testing.T) {
	const model = ward + "flow admit: -> H = if(H < beds, demand, 0); flow away: -> O = demand - rate(admit); measure o = final(O)"
	inputs := [][]float64{{100}, {100}, {50}, {170}, {300}, {20}, {199}, {130}, {60}}
	for i, result := range runAll(t, newTestPlan(t, model, Options{}, "beds"), inputs...) {
		beds := min(inputs[i][0], 200)
		want := (20 - beds/10) * max(30+10*math.Log(1-beds/200), 0)
		if result.Err != nil || !near(result.Measures[0], want, 1e-6) {
			t.Errorf("%v beds turn away %v (%v), want %v", beds, result.Measures, result.Err, want)
		}
	}
}

func TestCrossingFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"an undefined inequality", "state X = 5, Y\nflow f: X -> = 1\nflow g: -> Y = if(sqrt(X - 2) > 1, 1, 2)", "no square root of"},
	})
}
