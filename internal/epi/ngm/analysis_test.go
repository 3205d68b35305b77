package ngm_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/option"
)

func mustLoad(t testing.TB, text string) *model.Model {
	t.Helper()
	if !strings.Contains(text, "time 0 to") {
		text += "; time 0 to 100"
	}
	return epitest.Model(t, text)
}

// analyzeWith analyses the last scenario of a model.
func analyzeWith(t testing.TB, text string, request ngm.Request) *ngm.Report {
	t.Helper()
	request.Model = mustLoad(t, text)
	request.Scenario = request.Model.Scenarios[len(request.Model.Scenarios)-1]
	report, err := ngm.Analyze(t.Context(), request)
	if err != nil {
		t.Fatalf("%v, in\n%s", err, text)
	}
	return report
}

func analyze(t testing.TB, text string, at float64) *ngm.Report {
	t.Helper()
	return analyzeWith(t, text, ngm.Request{At: at})
}

// A closedForm is a model with figures from theory.
type closedForm struct {
	name, model   string
	at, period    float64
	want          figures
	formula, note string // the note must be a part of one
	quiet         bool   // there must be no note on R0
}

func checkAll(t *testing.T, all []closedForm) {
	for _, c := range all {
		t.Run(c.name, func(t *testing.T) {
			r := analyzeWith(t, c.model, ngm.Request{At: c.at, Period: c.period})
			for name, want := range c.want {
				if got := figure(r, name); !near(got, want) {
					t.Errorf("%s is %.10g, want %.10g", name, got, want)
				}
			}
			notes := strings.Join(r.Notes.Say(option.Neutral), "\n")
			if !strings.Contains(notes, c.note) || c.quiet && len(r.NotesOnR0) > 0 {
				t.Errorf("got the notes %q, want %q", notes, c.note)
			}
			if c.formula != "" && r.Formula != c.formula {
				t.Errorf("got the formula %q, want %q", r.Formula, c.formula)
			}
		})
	}
}

func near(got, want float64) bool {
	return math.IsNaN(got) && math.IsNaN(want) || math.Abs(got-want) <= 1e-7*math.Abs(want)+1e-12
}

func figure(r *ngm.Report, name string) float64 {
	figures := map[string]float64{"r0": r.R0, "rt": r.Rt, "growth": r.GrowthRate, "doubling": r.DoublingTime, "generation": r.GenerationTime, "herd": r.HerdImmunity, "size": r.FinalSize,
		"to come": r.StillToCome, "controlled": r.R0Controlled}
	for _, v := range r.DiseaseFree {
		figures["free "+v.State.Name] = v.Total
	}
	for _, s := range r.Strains {
		figures["r0 "+s.Name], figures["rt "+s.Name] = s.R0, s.Rt
	}
	for _, e := range r.Elasticities {
		figures[e.Name] = e.Value
	}
	value, found := figures[name]
	if !found {
		return math.Inf(1)
	}
	return value
}

// finalSize solves z = s (1 − exp(−r0 (z + i))), in shares of the population.
func finalSize(r0, s, i float64) float64 {
	z := s
	for range 2000 {
		z = s * -math.Expm1(-r0*(z+i))
	}
	return z
}

const sir = "param beta = 0.5; param gamma = 0.2; state S = 990, I = 10, R; flow recovery: I -> R = gamma * I;"
const massAction = "infect infection: S -> I = beta * S * I / 1000;"

type figures = map[string]float64

var none = math.NaN()

func TestClosedForms(t *testing.T) {
	checkAll(t, []closedForm{
		{name: "SIR", model: sir + massAction, formula: "beta / gamma",
			want: figures{"r0": 2.5, "rt": 2.475, "growth": 0.295, "doubling": math.Ln2 / 0.295, "generation": 5, "herd": 0.6, "size": 1000 * finalSize(2.5, 0.99, 0.01), "beta": 1, "gamma": -1}},
		{name: "a divisor of states is held", model: sir + "infect f: S -> I = beta * S * I / (S + I + R)", want: figures{"r0": 2.5, "rt": 2.475}},
		{name: "below the threshold", model: sir + massAction + "scenario low { beta = 0.1 }",
			want: figures{"r0": 0.5, "growth": -0.101, "doubling": none, "herd": 0, "size": 1000 * finalSize(0.5, 0.99, 0.01), "beta": 1}},
		{name: "no transmission", model: sir + massAction + "beta = 0", want: figures{"r0": 0, "growth": none, "size": 0, "beta": none}, note: "no case causes another"},
		{name: "a rule in force at the start", model: sir + massAction + "when I > 5: beta *= 0.8; from 3: beta = 0", note: "rates of the start",
			want: figures{"r0": 2.5, "rt": 1.98, "size": 1000 * finalSize(2, 0.99, 0.01)}},
		{name: "after a rule", model: sir + massAction + "from 3: beta = 0", at: 3, want: figures{"rt": 0, "growth": -0.2, "r0": 2.5}},
		{name: "Erlang waits", model: "param b = 0.5; state S = 1, E, I, R; infect f: S -> E = b * S * I; flow onset: E -> I = E / 4 stages 2; flow end: I -> R = I / 6 stages 3",
			want: figures{"r0": 3, "generation": 4 + 6*4/6., "size": 0}, formula: "6 * b"},
		{name: "births", model: sir + massAction + "param mu = 0.05; flow born: -> S = mu * (S + I + R); flow a: S -> = mu * S; flow b: I -> = mu * I; flow c: R -> = mu * R",
			want: figures{"r0": 2, "size": none, "mu": -0.2}, formula: "beta / (gamma + mu)", note: "born keeps bringing"},
		{name: "waning and imported cases", model: sir + massAction + "flow waning: R -> S = R / 100; flow abroad: S -> I = S / 1e6", want: figures{"r0": 2.5, "size": none}},
		{name: "strong reinfection", model: sir + massAction + "infect again: R -> I = 0.9 * beta * R * I / 1000", want: figures{"r0": 2.5, "size": none}, note: "not over"},
		{name: "relapse", model: sir + massAction + "flow relapse: R -> I = 0.01 * R; flow death: R -> = 0.03 * R", want: figures{"r0": 2.5 / 0.75}},
		{name: "fear of the recovered", model: sir + "infect f: S -> I = beta * exp(-R) * S * I / 1000", want: figures{"r0": 2.5}},
		{name: "guards at 0", model: sir + "infect f: S -> I = if(I > 0, beta * S * max(0, I) / 1000, 0)", want: figures{"r0": 2.5}},
		{name: "a power of the cases", model: sir + "infect f: S -> I = beta * S * I^0.9 / 1000", want: figures{"r0": none, "herd": none}, note: "not in proportion"},
		{name: "more cases, fewer infections", model: sir + "infect f: S -> I = beta * exp(-I) * S * I / 1000", want: figures{"r0": 2.5, "rt": 2.475 * math.Exp(-10)}},
		{name: "the square of the cases", model: sir + "infect f: S -> I = beta * S * I^2 / 1000", want: figures{"r0": 0}, note: "one more case"},
		{name: "treatment at its capacity", model: sir + massAction + "flow treat: I -> R = min(0.3 * I, 1)", want: figures{"r0": 1, "rt": 0.495 / 0.3, "growth": 0.195}},
		{name: "a fixed number treated", model: sir + massAction + "flow treat: I -> R = 1", want: figures{"r0": none, "rt": 0.495 / 0.3}, note: "fixed number"},
		{name: "a threshold of cases", model: sir + "infect f: S -> I = beta * S * floor(I) / 1000", want: figures{"r0": none}, note: "only above"},
		{name: "a chance of infection", model: sir + "infect f: S -> I = S * (1 - exp(-beta * I / 1000))", want: figures{"r0": 2.5}},
		{name: "cases from abroad within the force", model: sir + "infect f: S -> I = beta * S * (I + 0.1) / 1000", want: figures{"r0": 2.5, "rt": 2.475}},
		{name: "a share of another flow", want: figures{"r0": 0.5 * 0.6 / 0.2},
			model: "state S = 1, E, I, Q; infect f: S -> E = S * I / 2; flow onset: E -> I = E / 3; flow traced: I -> Q = 0.4 * rate(onset); flow end: I -> = I / 5"},
		{name: "onset marked as an infection", want: figures{"r0": 2.5, "generation": 8, "size": finalSize(2.5, 0.99, 0.01)},
			model: "state S = 0.99, E, I = 0.01; infect f: S -> E = S * I / 2; infect onset: E -> I = E / 3; flow end: I -> = I / 5"},
		{name: "no linearisation", want: figures{"r0": none, "rt": none}, note: "do not grow as",
			model: "state S = 1, I, H; infect f: S -> I = 3 * S * sqrt(I * H); flow admit: I -> H = I / 4; flow end: H -> = H"},
		{name: "no susceptibles", model: "state x = 0.1; infect f: -> x = 0.5 * (1 - x) * x; flow end: x -> = x / 5", want: figures{"r0": 2.5, "rt": 2.25}},
		{name: "what is still to come", model: "state S = 0.99, I = 0.01; param beta = 0; infect f: S -> I = beta * S * I; flow end: I -> = I / 5; from 5: beta = 0.5", at: 5,
			want: figures{"size": 0, "to come": finalSize(2.5, 0.99, 0.01/math.E)}},
		{name: "nobody recovers", model: "state S = 0.9, I = 0.1; infect f: S -> I = 0.5 * S * I",
			want: figures{"r0": none, "rt": none, "growth": 0.45, "herd": none, "size": 0.9, "generation": none}, note: "nobody ever leaves I"},
		{name: "water", formula: "(direct + drinking * shed / decay) / gamma", want: figures{"r0": 3, "decay": -2. / 3, "herd": 2. / 3},
			model: `param direct = 0.2; param drinking = 4e-9; param shed = 1e7; param decay = 0.1; param gamma = 0.2; state S = 1, I, R, W = 5
				infect f: S -> I = S * (direct * I + drinking * W); flow a: I -> R = gamma * I; flow b: -> W = shed * I; flow c: W -> = decay * W`},
		{name: "Ross and Macdonald", formula: "sqrt(a^2 * m / (g * mu))", note: "several host species", want: figures{"r0": 6, "herd": none, "a": 1, "m": 0.5, "generation": 10},
			model: `param a = 0.3; param m = 4; param g = 0.1; param mu = 0.1; state S = 1, I, R, U = m, V; infect bite: S -> I = a * S * V; infect feed: U -> V = a * U * I
				flow r: I -> R = g * I; flow born: -> U = mu * (U + V); flow x: U -> = mu * U; flow y: V -> = mu * V`},
		{name: "two strains", formula: "max(a, b)", want: figures{"r0": 3, "a": 0, "b": 1},
			model: "param a = 2; param b = 3; state S = 1, A, B; infect f: S -> A = a * S * A; infect g: S -> B = b * S * B; flow x: A -> = A; flow y: B -> = B"},
		{name: "groups that the susceptibles lack", want: figures{"r0": 0.9*2 + 0.1*10, "days[bad]": 1 / 2.8},
			model: `group kind = [mild, bad]; param share[kind] = [0.9, 0.1]; param days[kind] = [2, 10]; state S = 0.8, I[kind] = 0.1
				infect f: S -> I = share * S * sum(I); flow r: I -> = I / days`},
		{name: "fast travel", want: figures{"r0": 2 / 0.1},
			model: `group town = [a, b]; param beta[town] = [2, 2]; state S[town] = 1, I[town]; infect f: S -> I = beta * S * I; flow r: I -> = 0.1 * I
				flow there: I[a] -> I[b] = 50 * I[a]; flow back: I[b] -> I[a] = 70 * I[b]`},
	})
}

func matrix(n int, entry func(i, j int) float64) string {
	rows := make([]string, n)
	for i := range rows {
		cells := make([]string, n)
		for j := range cells {
			cells[j] = fmt.Sprint(entry(i, j))
		}
		rows[i] = "[" + strings.Join(cells, ", ") + "]"
	}
	return "[" + strings.Join(rows, ", ") + "]"
}

func group(name string, n int) string {
	labels := make([]string, n)
	for i := range labels {
		labels[i] = fmt.Sprint(name, i)
	}
	return fmt.Sprintf("group %s = [%s];", name, strings.Join(labels, ", "))
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// Regions in a row, which meet their neighbours, have the radius 1 + 2 × 0.1 × cos(π / (n + 1)), with others close beside it.
func TestThousandsOfCells(t *testing.T) {
	const ages, regions = 8, 120
	r := analyze(t, group("age", ages)+group("region", regions)+
		"param C[age, age] = "+matrix(ages, func(i, j int) float64 { return float64((1 + i) * (ages - j)) })+
		";param M[region, region] = "+matrix(regions, func(i, j int) float64 { return indicator(i == j) + 0.1*indicator(i-j == 1 || j-i == 1) })+
		`;param beta = 0.005; state S[age, region] = 1, E[age, region], I[age, region]
		infect f: S -> E = beta * S * mix(C, mix(M, I)); flow onset: E -> I = E / 2; flow end: I -> = I / 4`, 0)
	r0 := 0.005 * 4 * 120 * (1 + 0.2*math.Cos(math.Pi/(regions+1)))
	for name, want := range (figures{"r0": r0, "growth": (-0.75 + math.Sqrt(0.0625+0.5*r0)) / 2, "generation": 6, "beta": 1, "M": 1}) {
		if got := figure(r, name); !near(got, want) {
			t.Errorf("%s is %.10g, want %.10g", name, got, want)
		}
	}
}

// The matrix is one Jordan block, whose eigenvalue rounding moves by a third under Arnoldi's method.
func TestAOneWayChain(t *testing.T) {
	r := analyze(t, group("town", 60)+"param M[town, town] = "+matrix(60, func(i, j int) float64 { return indicator(i == j || i == j+1) })+
		";state S[town] = 1, I[town]; infect f: S -> I = 2 * S * mix(M, I); flow end: I -> = I", 0)
	if !near(r.R0, 2) || !near(r.GrowthRate, 1) {
		t.Errorf("R0 is %v and the growth rate %v, want 2 and 1", r.R0, r.GrowthRate)
	}
}
