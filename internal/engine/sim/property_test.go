package sim

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/simd"
)

// These tests check invariants of whole runs, on random models.

// randomModel is a closed model of 1,000 people in the states X0 to X3. With
// groups, it is the same model with its people split evenly among them.
func randomModel(seed uint64, groups bool) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var text strings.Builder
	axes := ""
	cells := 1
	infectious := "X1 / 1000"
	if groups {
		axes = "[a, b]"
		cells = 6
		infectious = "sum(mix(C, X1 / (1000 / 6)), b) / 2"
		text.WriteString("group a = [p, q, r]\ngroup b = [u, v]\nparam C[a, a] = [[0.5, 0.3, 0.2], [0.1, 0.1, 0.8], [0, 1, 0]]\n")
	}
	fmt.Fprintf(&text, "param beta = %v\nparam day = 9\n", 0.5+random.Float64())
	fmt.Fprintf(&text, "state X0%[1]s = 990 / %[2]d, X1%[1]s = 10 / %[2]d, X2%[1]s, X3%[1]s\n", axes, cells)
	fmt.Fprintf(&text, "infect infection: X0 -> X1 = beta * X0 * %s\n", infectious)
	fmt.Fprintf(&text, "flow wait: X1 -> X2 = 0.2 * X1 stages %d\ntime 0 to 30\n", 1+random.IntN(3))
	for k := range random.IntN(5) {
		from := random.IntN(4)
		rate := random.Float64()
		forms := []string{
			"%[1]v * X%[2]d",
			"%[1]v * X%[2]d * (1 + sin(t))",
			"linear(2: 0, day: %[1]v) * X%[2]d",
			"%[1]v * X%[2]d / (1 + X3 * %[3]d / 100)",
			"%[1]v * 30 / %[3]d + 0 * %[2]d",
		}
		if from == 1 {
			forms = forms[:4] // a fixed draw on a staged state that is nearly empty is very stiff
		}
		to := (from + 1 + random.IntN(3)) % 4
		fmt.Fprintf(&text, "flow f%d: X%d -> X%d = %s\n", k, from, to, fmt.Sprintf(forms[random.IntN(len(forms))], rate, from, cells))
	}
	rules := []string{
		"",
		"from day to 20: beta *= 0.4",
		"when sum(X1) > 90 until sum(X1) < 40: beta *= 0.1",
		fmt.Sprintf("at day: move 300 / %d from X1 to X3", cells),
	}
	return text.String() + rules[random.IntN(len(rules))] + "\nlet all = sum(X0 + X1 + X2 + X3)\nlet ill = sum(X1)\n"
}

var methods = []string{"ode", "stiff", "rk4", "euler"}

func TestPropertyConservation(t *testing.T) {
	for seed := range uint64(80) {
		text := randomModel(seed, seed%8 >= 4)
		for name, x := range solve(t, text, Options{Method: methods[seed%4]}) {
			if x < 0 || strings.HasPrefix(name, "all@") && !near(x, 1000, 1e-9) {
				t.Fatalf("%s is %v by %s in\n%s", name, x, methods[seed%4], text)
			}
		}
	}
}

func TestPropertyIdenticalGroupsEqualNoGroups(t *testing.T) {
	for seed := range uint64(60) {
		o := Options{Method: methods[seed%4]}
		whole, split := solve(t, randomModel(seed, false), o), solve(t, randomModel(seed, true), o)
		for day := range 31 {
			name := fmt.Sprint("ill@", day)
			if math.Abs(whole[name]-split[name]) > 1e-4 {
				t.Fatalf("%s is %v whole and %v in groups, by %s in\n%s", name, whole[name], split[name], o.Method, randomModel(seed, true))
			}
		}
	}
}

func randomInputs(seed uint64, n int) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	inputs := make([][]float64, n)
	for i := range inputs {
		inputs[i] = []float64{0.3 + random.Float64(), 3 + 10*random.Float64()}
	}
	return inputs
}

func TestPropertyLaneEqualsRunAlone(t *testing.T) {
	for seed := range uint64(40) {
		p := newTestPlan(t, randomModel(seed, seed%2 == 0), Options{}, "beta", "day")
		inputs := randomInputs(seed, 11)
		for i, result := range runAll(t, p, inputs...) {
			alone := runAll(t, p, inputs[i])[0]
			if result.Err != nil || !slices.EqualFunc(result.Rows, alone.Rows, func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }) {
				t.Fatalf("lane %d differs (%v) in\n%s", i, result.Err, randomModel(seed, seed%2 == 0))
			}
		}
	}
}

// The tolerance is tight enough for the code to grow hot, so this covers its compiled form too.
func TestPropertyInstructionSetsGiveTheSameBits(t *testing.T) {
	for seed := range uint64(16) {
		p := newTestPlan(t, randomModel(seed, seed%2 == 0), Options{Rtol: 1e-13}, "beta", "day")
		inputs := randomInputs(seed, []int{8, 1, 13}[seed%3])
		var want []Result
		for _, kernels := range simd.Available() {
			p.kernels = kernels
			got := runAll(t, p, inputs...)
			if want == nil {
				want = got
			}
			if !slices.EqualFunc(got, want, func(a, b Result) bool { return a.Err == nil && slices.Equal(a.Rows, b.Rows) }) {
				t.Fatalf("%s differs from plain Go (%v) in\n%s", p.kernels.Name, got[0].Err, randomModel(seed, seed%2 == 0))
			}
		}
	}
}
