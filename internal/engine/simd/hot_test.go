package simd

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

// randomCode returns instructions that overwrite each other's operands freely, on more cells than the processor has registers.
func randomCode(set *Set, random *rand.Rand, registers [][]float64, weights []float64, lanes int) (code Code) {
	pick := func() []float64 { return registers[random.IntN(len(registers))] }
	for range 1 + random.IntN(25) {
		dst, a, b := pick(), pick(), pick()
		cells := len(dst) / lanes
		kind := random.IntN(8)
		switch {
		case kind == 0 && &dst[0] != &a[0]:
			code = append(code, set.Product(dst, weights[:cells*cells], a, cells, lanes)...)
		case kind == 1 && &dst[0] != &a[0] && &dst[0] != &b[0]:
			code = append(code, set.LaneProduct(dst, a, b, 1, lanes, lanes)...)
		case kind == 2:
			first, second := expr.OpAdd+expr.Op(random.IntN(3)), expr.OpAdd+expr.Op(random.IntN(3))
			code = append(code, set.Fused(first, second, random.IntN(2) == 0, dst, a, b, pick())...)
		case kind == 3:
			code = append(code, set.Map(expr.Op(random.IntN(int(expr.NumOps))), dst, a, b, pick())...)
		default:
			code = append(code, set.Map(expr.Op(random.IntN(int(expr.OpClamp)+1)), dst, a, b)...)
		}
	}
	return code
}

func TestCompileGivesTheSameBits(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		if !set.IsVector() {
			t.Skip("plain Go is not compiled")
		}
		shortened := 0
		for trial := range 400 {
			lanes, cells := 8<<random.IntN(2), 1+random.IntN(40)
			memory := Alloc(6 * cells * lanes)
			weights := normalValues(random, cells*cells)
			registers := slices.Collect(slices.Chunk(memory, cells*lanes))
			phases := []Phase{
				{randomCode(set, random, registers, weights, lanes), registers},
				{randomCode(set, random, registers, weights, lanes), registers[:3]},
			}
			values := normalValues
			if trial%2 == 1 {
				values = edgeValues
			}
			start := values(random, len(memory))
			copy(memory, start)
			phases[0].Code.Run()
			phases[1].Code.Run()
			want := slices.Clone(memory[:3*cells*lanes])

			copy(memory, start)
			compiled := set.compile(lanes, nil, phases)
			compiled.Run()
			if !slices.EqualFunc(memory[:len(want)], want, sameBits) {
				t.Fatalf("trial %d: compiled code differs", trial)
			}
			if len(compiled) < len(phases[0].Code)+len(phases[1].Code) {
				shortened++
			}
		}
		if runtime.GOOS == "linux" && shortened < 300 {
			t.Errorf("only %d of 400 codes were compiled", shortened)
		}
	})
}

func TestHotRunsOnceForEachCall(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, _ *rand.Rand) {
		count, twice, one := Alloc(64), Alloc(64), Alloc(64)
		Fill(one, 1)
		code := set.Hot(8, nil, Phase{
			Code:    slices.Concat(set.Map(expr.OpAdd, count, count, one), set.Map(expr.OpAdd, twice, count, count)),
			Results: [][]float64{count, twice},
		})
		for run := 1.0; run < warmUpRuns+2*timedRuns; run++ {
			code.Run()
			if count[63] != run || twice[9] != 2*run {
				t.Fatalf("run %g left %g and %g", run, count[63], twice[9])
			}
		}
	})
}

// Aliases and the error norm are what a solver's step adds to the instructions of randomCode.
func TestCompileSolverStep(t *testing.T) {
	const lanes, size, stages = 16, 5 * 16, 4
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		if !set.IsVector() {
			t.Skip("plain Go is not compiled")
		}
		k, before, after := Alloc(stages*size), Alloc(size), Alloc(size)
		copy(k, normalValues(random, len(k)))
		copy(before, k)
		weights := []float64{1, 0.3, 0, 1}
		aliases := map[*float64]*float64{&weights[0]: One, &weights[2]: Zero, &weights[3]: One, &before[lanes]: &k[lanes]}
		stepError := set.StepError(k[size:2*size], before, after, lanes, 0.5, 0.01)
		results := stepError.Memory[Line:]
		phase := Phase{
			Code:    slices.Concat(set.Product(after, weights, k, stages, size), stepError.Code),
			Results: [][]float64{after, results},
		}
		phase.Code.Run()
		want := slices.Concat(after, results)

		clear(after)
		clear(results)
		compiled := set.compile(lanes, aliases, []Phase{phase})
		compiled.Run()
		if got := slices.Concat(after, results); !slices.EqualFunc(got, want, sameBits) {
			t.Errorf("got %v, want %v", got, want)
		}
		if runtime.GOOS == "linux" && len(compiled) != 1 {
			t.Errorf("compiled to %d instructions, want 1", len(compiled))
		}
	})
}
