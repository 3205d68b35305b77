package simd

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

// randomCode works on registers that overwrite each other freely, and are too many for the processor's own.
func randomCode(set *Set, random *rand.Rand, registers [][]float64, weights []float64, lanes int) (code Code) {
	pick := func() []float64 { return registers[random.IntN(len(registers))] }
	for range 1 + random.IntN(25) {
		dst, a, b := pick(), pick(), pick()
		cells := len(dst) / lanes
		switch kind := random.IntN(8); {
		case kind == 0 && &dst[0] != &a[0]:
			code = append(code, set.Product(dst, weights[:cells*cells], a, cells, lanes)...)
		case kind == 1 && &dst[0] != &a[0] && &dst[0] != &b[0]:
			code = append(code, set.LaneProduct(dst, a, b, 1, lanes, lanes)...)
		case kind == 2:
			code = append(code, set.Fused(expr.OpAdd+expr.Op(random.IntN(3)), expr.OpAdd+expr.Op(random.IntN(3)), random.IntN(2) == 0, dst, a, b, pick())...)
		case kind == 3:
			code = append(code, set.Map(expr.Op(random.IntN(int(expr.NumOps))), dst, a, b, pick())...)
		default:
			code = append(code, set.Map(expr.Op(random.IntN(int(expr.OpClamp)+1)), dst, a, b)...)
		}
	}
	return code
}

func TestCompiledCodeGivesTheSameBits(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		if set.run == nil {
			return
		}
		shortened := 0
		for trial := range 400 {
			lanes, cells := 8<<random.IntN(2), 1+random.IntN(40)
			memory, weights := Alloc(6*cells*lanes), ordinary(random, cells*cells)
			registers := slices.Collect(slices.Chunk(memory, cells*lanes))
			phases := []Phase{
				{randomCode(set, random, registers, weights, lanes), registers},
				{randomCode(set, random, registers, weights, lanes), registers[:3]},
			}
			start := []func(*rand.Rand, int) []float64{ordinary, awkward}[trial%2](random, len(memory))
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

func TestHotCodeRunsOnceForEachCall(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, _ *rand.Rand) {
		count, twice, one := Alloc(64), Alloc(64), Alloc(64)
		Fill(one, 1)
		code := set.Hot(8, nil, Phase{slices.Concat(set.Map(expr.OpAdd, count, count, one), set.Map(expr.OpAdd, twice, count, count)), [][]float64{count, twice}})
		for run := 1.0; run < warmUp+2*trial; run++ {
			code.Run()
			if count[63] != run || twice[9] != 2*run {
				t.Fatalf("run %g left %g and %g", run, count[63], twice[9])
			}
		}
	})
}
