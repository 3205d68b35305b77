package program

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// checkAgainstInterpreter compiles a graph for every instruction set, in one lane and in several, and runs it on random inputs.
// Every lane must have the same bits as the constant folding of package expr gives, which shares no code with the compiler.
func checkAgainstInterpreter(t *testing.T, graph *expr.Node, inputs ...*expr.Node) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	for _, kernels := range simd.Available() {
		for _, lanes := range []int{1, simd.Line} {
			m := New(kernels, lanes)
			routine := m.Routine(graph)
			for _, input := range inputs {
				register := m.Input(input)
				for i := range register {
					register[i] = random.Float64()
				}
			}
			m.Refresh(expr.PerRun)
			routine.Run()
			for lane := range lanes {
				got := m.Lane(make([]float64, graph.Size), routine.Out, lane)
				want := m.Evaluator(lane)(graph).Values
				if !slices.Equal(got, want) {
					t.Fatalf("%s, lane %d of %d: got %v, want %v", kernels.Name, lane, lanes, got, want)
				}
			}
		}
	}
}

// The graphs share nodes, mix paces and take views, so they exercise hoisting, fusion and the reuse of registers.
func TestCompileRandomGraphs(t *testing.T) {
	const size = 5
	ops := []expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpMin, expr.OpMax}
	for seed := range uint64(100) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			var inputs []*expr.Node
			for _, pace := range []expr.Pace{expr.PerRun, expr.PerSegment, expr.PerMoment, expr.PerMoment} {
				inputs = append(inputs, expr.Input(size, pace, nil))
			}
			nodes := slices.Clone(inputs)
			pick := func() *expr.Node { return nodes[random.IntN(len(nodes))] }
			for range 20 {
				n := expr.Map(ops[random.IntN(len(ops))], pick(), pick())
				if random.IntN(4) == 0 {
					n = expr.Concat(expr.Slice(n, 2, size-2), expr.Slice(pick(), 0, 2))
				}
				nodes = append(nodes, n)
			}
			checkAgainstInterpreter(t, expr.Concat(nodes[len(nodes)-4:]...), inputs...)
		})
	}
}

func TestCompileInstructionCounts(t *testing.T) {
	x, y := expr.Input(4, expr.PerMoment, nil), expr.Input(4, expr.PerMoment, nil)
	parameter := expr.Input(4, expr.PerRun, nil)
	sqrt := func(n *expr.Node) *expr.Node { return expr.Map(expr.OpSqrt, n) }
	for _, c := range []struct {
		name  string
		graph *expr.Node
		want  int
	}{
		{"equal nodes are computed once", expr.Max(sqrt(x), expr.Min(sqrt(x), y)), 3},
		{"slow values are hoisted", expr.Max(x, sqrt(sqrt(parameter))), 1},
		{"a product and a sum are fused", expr.Add(expr.Mul(x, y), parameter), 1},
		{"a view needs no code", sqrt(expr.Slice(x, 1, 2)), 1},
		{"the parts of an output are computed in place", expr.Concat(sqrt(x), sqrt(y)), 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			available := simd.Available()
			got := len(New(available[len(available)-1], simd.Line).Routine(c.graph).Code)
			if got != c.want {
				t.Errorf("got %d instructions, want %d", got, c.want)
			}
		})
	}
}
