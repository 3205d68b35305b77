package ngm_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/system"
)

// A plan is the choices and numbers of a random model, which can be written in several ways.
type plan struct {
	ages, strains                                                int
	births, latent, vector, larvae, waning, partial, vaccination bool
	parameters                                                   string
	people                                                       []float64 // of each age
}

func randomPlan(random *rand.Rand) plan {
	coin := func() bool { return random.IntN(2) == 0 }
	some := func(scale float64) float64 { return scale * (0.5 + random.Float64()) }
	p := plan{
		ages: 1 + random.IntN(3), strains: 1 + random.IntN(2),
		births: coin(), latent: coin(), vector: coin(), larvae: coin(), waning: coin(), partial: coin(), vaccination: coin(),
	}
	for range p.ages {
		p.people = append(p.people, some(300))
	}
	p.parameters = group("a", p.ages) + group("k", p.strains) +
		"param C[a, a] = " + matrix(p.ages, func(_, _ int) float64 { return some(0.1) }) +
		";param fitness[k] = " + list([]float64{some(1), 0.35 + 1.5*float64(random.IntN(2))}[:p.strains])
	for _, name := range strings.Fields("gamma sigma mv hatch") {
		p.parameters += fmt.Sprintf(";param %s = %v", name, some(0.2))
	}
	for _, name := range strings.Fields("mu omega nu step") {
		p.parameters += fmt.Sprintf(";param %s = %v", name, some(0.03))
	}
	return p
}

func list(values []float64) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ", ") }

// A start gives the people of a state in each age, or its one number, as text.
type start map[string]string

// anyStart shares out the people of each age among all their states.
func (p plan) anyStart(random *rand.Rand) start {
	s, left := start{"U": "77", "W": "5", "L": "400"}, slices.Clone(p.people)
	for _, state := range p.humanStates()[1:] {
		values := make([]float64, p.ages)
		for a := range values {
			values[a] = 0.5 * random.Float64() * left[a]
			left[a] -= values[a]
			if state == "E" || state == "I" {
				values[a] /= float64(p.strains)
			}
		}
		s[state] = list(values)
	}
	s["S"] = list(left)
	return s
}

func (p plan) humanStates() []string {
	states := []string{"S", "I", "R"}
	if p.latent {
		states = append(states, "E")
	}
	if p.vaccination {
		states = append(states, "X")
	}
	return states
}

// write gives the model's text. With a source of randomness, it spells the same equations in another way.
// The parameter scale multiplies every infection, and 0 for nu stops vaccination.
func (p plan) write(s start, respell *rand.Rand) string {
	either := func(usual, other string) string {
		if respell != nil && respell.IntN(2) == 0 {
			return other
		}
		return usual
	}
	var lines, flows []string
	add := func(keyword, arrow, rate string) {
		name := func() string { return fmt.Sprintf("%s f%d: %s = ", keyword, len(flows), arrow) }
		if either("", "split") != "" {
			flows = append(flows, name()+"0.3 * "+rate)
			rate = "0.7 * " + rate
		}
		flows = append(flows, name()+rate)
	}
	all := "0"
	for _, state := range p.humanStates() {
		axes := "[a]"
		if state == "E" || state == "I" {
			axes = "[a, k]"
			all += " + sum(" + state + ", k)"
		} else {
			all += " + " + state
		}
		lines = append(lines, fmt.Sprintf("param %s0[a] = %s; state %[1]s%[3]s = %[1]s0", state, cmp.Or(s[state], "0"), axes))
		if p.births {
			add("flow", state+" ->", "mu * "+state)
			if p.ages > 1 {
				add("flow", state+" -> "+state+"[next a]", "step * "+state)
			}
		}
	}
	lines = append(lines, p.parameters, "param scale = 1", "let N = "+all)
	if p.births {
		add("flow", "-> S[a0]", "20")
	}

	force := "scale * fitness * mix(C, I / N)"
	if p.vector {
		force = "scale * fitness * 0.2 * W / sum(N)"
		lines = append(lines, fmt.Sprintf("state U = %s, W[k] = %s", cmp.Or(s["U"], "1"), cmp.Or(s["W"], "0")))
		add("infect", "U -> W", "scale * 0.2 * U * sum(I, a) / sum(N)")
		add("flow", "U ->", "mv * U")
		add("flow", "W ->", "mv * W")
		if p.larvae {
			lines = append(lines, "state Y = "+cmp.Or(s["L"], "1"))
			add("flow", "-> Y", "900 * U / (100 + U)")
			add("flow", "Y -> U", "hatch * Y")
			add("flow", "Y ->", "Y^2 / 9000")
		} else {
			add("flow", "-> U", "200")
		}
	}
	lines = append(lines, "let force = "+force)
	first := "I"
	if p.latent {
		first = "E"
		add(either("flow", "infect"), "E -> I", "sigma * E")
	}
	if either("", "by share") == "" {
		add("infect", "S -> "+first, "force * S")
	} else { // the two add up to the same
		lines = append(lines, "let share = sum(I) / (sum(I) + sum(force))")
		add("infect", "S -> "+first, "force * S * share")
		add("infect", "S -> "+first, "(1 - share) * force * S")
	}
	add("flow", "I -> R", either("gamma * I", "gamma * I * N / N"))
	if p.waning {
		add("flow", "R -> S", "omega * R")
	}
	if p.partial {
		add("infect", "R -> "+first, "0.4 * force * R")
	}
	if p.vaccination {
		add("flow", "S -> X", "nu * S")
		add("infect", "X -> "+first, "0.2 * force * X")
	}
	if respell != nil {
		respell.Shuffle(len(flows), reflect.Swapper(flows))
	}
	return strings.Join(append(lines, flows...), ";") + "; time 0 to 3000 every 1000;"
}

// run gives the rows of some series of a model.
func run(t *testing.T, text string, series ...string) [][]float64 {
	m := mustLoad(t, text)
	request := system.Request{Scenario: m.Scenarios[0]}
	for _, name := range series {
		request.Series = append(request.Series, m.Symbol(name).Series())
	}
	plan, err := sim.NewPlan(system.New(m, request), sim.Options{Atol: 1e-200})
	if err != nil {
		t.Fatal(err)
	}
	results, err := new(batch.Job).Pool(plan).Run(t.Context(), [][]float64{nil})
	if err != nil || results[0].Err != nil {
		t.Fatal(err, results[0].Err, text)
	}
	return slices.Collect(slices.Chunk(results[0].Rows, plan.Row.Size()))
}

// seeded is the start that the model comes to if the disease never comes and nobody is vaccinated, with a very few cases.
func (p plan) seeded(t *testing.T) start {
	s := start{"I": "1e-150"}
	series := []string{"S"}
	if p.vector {
		series = append(series, "U")
	}
	if p.vector && p.larvae {
		series = append(series, "Y")
	}
	last := run(t, p.write(start{"S": list(p.people), "U": "50"}, nil)+"nu = 0; scale = 0", series...)[3]
	s["S"] = list(last[:p.ages])
	for i, value := range last[p.ages:] {
		s[[]string{"U", "L"}[i]] = fmt.Sprint(value)
	}
	return s
}

// R0 is the factor by which all transmission must fall for a few cases to stay level. That needs no matrix.
func TestR0IsTheThresholdOfGrowth(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 2))
		p := randomPlan(random)
		text := p.write(p.anyStart(random), nil)
		r0 := analyzeWith(t, text, ngm.Request{Headlines: true}).R0
		if !(r0 > 0) {
			t.Fatalf("R0 is %v in %s", r0, text)
		}
		seeded := p.write(p.seeded(t), nil) + "nu = 0;"
		for _, times := range []float64{0.999, 1.001, 1.3} {
			scaled := seeded + fmt.Sprintf("scale = %v", times/r0)
			rows := run(t, scaled, "I")
			shown := math.Log(floats.Sum(rows[3])/floats.Sum(rows[2])) / 1000
			derived := analyzeWith(t, scaled, ngm.Request{Headlines: true})
			if shown > 0 != (times > 1) || math.Abs(shown-derived.GrowthRate) > 1e-7 || math.Abs(derived.R0-times) > 1e-6 {
				t.Fatalf("seed %d, at %v times the threshold: cases grow at %v, but the growth rate is %v and R0 is %v, in %s", seed, times, shown, derived.GrowthRate, derived.R0, text)
			}
		}
	}
}

func TestRewritingKeepsR0(t *testing.T) {
	for seed := range uint64(80) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := randomPlan(random)
		s := p.anyStart(random)
		usual := analyzeWith(t, p.write(s, nil), ngm.Request{Headlines: true})
		text := p.write(s, random)
		other := analyzeWith(t, text, ngm.Request{Headlines: true})
		for _, name := range []string{"r0", "controlled", "rt", "growth", "generation"} {
			if !near(figure(other, name), figure(usual, name)) || math.IsNaN(usual.R0) {
				t.Fatalf("seed %d: %s is %v, and was %v, in %s\n%v", seed, name, figure(other, name), figure(usual, name), text, other.Notes)
			}
		}
	}
}
