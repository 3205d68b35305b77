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

// randomModel is a closed model of 1,000 people in the states X0 to X3. With
// groups, it is the same model with its people split evenly among them.
func randomModel(seed uint64, groups bool) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var text strings.Builder
	axes, cells, infectious := "", 1, "X1 / 1000"
	if groups {
		axes, cells, infectious = "[a, b]", 6, "sum(mix(C, X1 / (1000 / 6)), b) / 2"
		text.WriteString("group a = [p, q, r]\ngroup b = [u, v]\nparam C[a, a] = [[0.5, 0.3, 0.2], [0.1, 0.1, 0.8], [0, 1, 0]]\n")
	}
	fmt.Fprintf(&text, "param beta = %v\nparam day = 9\nstate X0%[2]s = 990 / %[3]d, X1%[2]s = 10 / %[3]d, X2%[2]s, X3%[2]s\n", 0.5+random.Float64(), axes, cells)
	fmt.Fprintf(&text, "infect infection: X0 -> X1 = beta * X0 * %s\nflow wait: X1 -> X2 = 0.2 * X1 stages %d\ntime 0 to 30\n", infectious, 1+random.IntN(3))
	for k := range random.IntN(5) {
		from, rate := random.IntN(4), random.Float64()
		forms := []string{"%[1]v * X%[2]d", "%[1]v * X%[2]d * (1 + sin(t))", "linear(2: 0, day: %[1]v) * X%[2]d", "%[1]v * X%[2]d / (1 + X3 * %[3]d / 100)", "%[1]v * 30 / %[3]d + 0 * %[2]d"}
		if from == 1 {
			forms = forms[:4] // a fixed draw on a staged state that is nearly empty is very stiff
		}
		fmt.Fprintf(&text, "flow f%d: X%d -> X%d = %s\n", k, from, (from+1+random.IntN(3))%4, fmt.Sprintf(forms[random.IntN(len(forms))], rate, from, cells))
	}
	rules := []string{"", "from day to 20: beta *= 0.4", "when sum(X1) > 90 until sum(X1) < 40: beta *= 0.1", fmt.Sprintf("at day: move 300 / %d from X1 to X3", cells)}
	return text.String() + rules[random.IntN(len(rules))] + "\nlet all = sum(X0 + X1 + X2 + X3)\nlet ill = sum(X1)\n"
}

var methods = []string{"ode", "stiff", "rk4", "euler"}

func TestClosedModelsConservePeople(t *testing.T) {
	for seed := range uint64(80) {
		text := randomModel(seed, seed%8 >= 4)
		for name, x := range values(t, text, Options{Method: methods[seed%4]}) {
			if x < 0 || strings.HasPrefix(name, "all@") && !near(x, 1000, 1e-9) {
				t.Fatalf("%s is %v by %s in\n%s", name, x, methods[seed%4], text)
			}
		}
	}
}

func TestIdenticalGroupsEqualNoGroups(t *testing.T) {
	for seed := range uint64(60) {
		o := Options{Method: methods[seed%4]}
		whole, split := values(t, randomModel(seed, false), o), values(t, randomModel(seed, true), o)
		for day := range 31 {
			if name := fmt.Sprint("ill@", day); math.Abs(whole[name]-split[name]) > 1e-4 {
				t.Fatalf("%s is %v whole and %v in groups, by %s in\n%s", name, whole[name], split[name], o.Method, randomModel(seed, true))
			}
		}
	}
}

func randomInputs(seed uint64, n int) [][]float64 {
	random, inputs := rand.New(rand.NewPCG(seed, 1)), make([][]float64, n)
	for i := range inputs {
		inputs[i] = []float64{0.3 + random.Float64(), 3 + 10*random.Float64()}
	}
	return inputs
}

func TestALaneEqualsARunAlone(t *testing.T) {
	for seed := range uint64(40) {
		p, inputs := plan(t, randomModel(seed, seed%2 == 0), Options{}, "beta", "day"), randomInputs(seed, 11)
		for i, result := range runAll(t, p, inputs...) {
			alone := runAll(t, p, inputs[i])[0]
			if result.Err != nil || !slices.EqualFunc(result.Rows, alone.Rows, func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }) {
				t.Fatalf("lane %d differs (%v) in\n%s", i, result.Err, randomModel(seed, seed%2 == 0))
			}
		}
	}
}

// The tolerance is tight enough for the code to grow hot, so this covers its compiled form too.
func TestEveryInstructionSetGivesTheSameBits(t *testing.T) {
	for seed := range uint64(16) {
		p := plan(t, randomModel(seed, seed%2 == 0), Options{Rtol: 1e-13}, "beta", "day")
		inputs := randomInputs(seed, []int{8, 1, 13}[seed%3])
		var want []Result
		for _, p.kernels = range simd.Available() {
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
