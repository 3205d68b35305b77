package jit

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"
)

// eachWidth runs a subtest for each instruction set, and skips those that cannot run here.
func eachWidth(t *testing.T, test func(t *testing.T, width int)) {
	hasAVX2 := cpu.X86.HasAVX2 && cpu.X86.HasFMA
	for _, set := range []struct {
		name      string
		width     int
		available bool
	}{
		{"avx2", widthAVX2, hasAVX2},
		{"avx512", widthAVX512, hasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ},
	} {
		t.Run(set.name, func(t *testing.T) {
			if !set.available {
				t.Skip("the processor lacks these instructions")
			}
			memory := mapExecutable([]byte{0xC3})
			if memory == nil {
				t.Skip("the system gives no executable memory")
			}
			unmap(memory)
			test(t, set.width)
		})
	}
}

// apply is the reference: an Op in plain Go, as Intel's manual defines its instruction.
func apply(op Op, a, b float64) float64 {
	x, y := math.Float64bits(a), math.Float64bits(b)
	pick := func(condition bool, yes, no uint64) float64 {
		if condition {
			return math.Float64frombits(yes)
		}
		return math.Float64frombits(no)
	}
	mask := func(condition bool) float64 { return pick(condition, math.MaxUint64, 0) }
	return [...]float64{
		Add: a + b, Sub: a - b, Mul: a * b, Div: a / b,
		Min: pick(a < b, x, y), Max: pick(a > b, x, y),
		SubBits: math.Float64frombits(x - y),
		And:     math.Float64frombits(x & y), Or: math.Float64frombits(x | y), AndNot: math.Float64frombits(y &^ x),
		Less: mask(a < b), LessEqual: mask(a <= b), Equal: mask(a == b), NotEqual: mask(a != b),
		Unordered: mask(math.IsNaN(a) || math.IsNaN(b)),
	}[op]
}

const lanes = 16

// A tracked is a value in a graph, with what it must come to in each lane.
type tracked struct {
	value *Value
	want  [lanes]float64
}

// hasNaN tells which results of arithmetic to leave out: the bits of such a NaN depend on the order of the operands.
func (v tracked) hasNaN() bool { return slices.ContainsFunc(v.want[:], math.IsNaN) }

// A randomProgram builds graphs, and works out in plain Go what they must leave in memory.
type randomProgram struct {
	random  *rand.Rand
	cells   []float64 // that the function reads and writes
	scalars []float64 // that it broadcasts
	want    []float64 // the cells after the graphs so far
	graph   *Graph
	values  []tracked // of that graph
}

// operand returns a cell, a scalar, or any earlier value, so that many values are live at once.
func (p *randomProgram) operand() tracked {
	kind := p.random.IntN(4)
	switch {
	case kind == 0:
		return p.scalar()
	case kind == 1 || len(p.values) == 0:
		i := p.randomCell()
		return tracked{p.graph.Load(addressOf(&p.cells[i])), [lanes]float64(p.want[i:])}
	}
	return p.values[p.random.IntN(len(p.values))]
}

func (p *randomProgram) randomCell() int { return lanes * p.random.IntN(len(p.cells)/lanes) }

func (p *randomProgram) scalar() tracked {
	uniform := func(v *Value, x float64) tracked {
		return tracked{v, [lanes]float64(slices.Repeat([]float64{x}, lanes))}
	}
	if p.random.IntN(8) == 0 {
		return uniform(p.graph.One(), 1)
	}
	x := &p.scalars[p.random.IntN(len(p.scalars))]
	return uniform(p.graph.Broadcast(addressOf(x)), *x)
}

func (p *randomProgram) addOperation() {
	op := Op(p.random.IntN(int(Unordered) + 1))
	a, b := p.operand(), p.operand()
	result := tracked{value: p.graph.Do(op, a.value, b.value)}
	for lane := range lanes {
		result.want[lane] = apply(op, a.want[lane], b.want[lane])
	}
	if op > Div || !result.hasNaN() {
		p.values = append(p.values, result)
	}
}

func (p *randomProgram) addDotProducts() {
	results := make([]tracked, 1+p.random.IntN(4))
	sums := p.graph.DotProducts(len(results), 1+p.random.IntN(4), func(row, k int) (*Value, *Value) {
		weight, x := p.scalar(), p.operand()
		sum := &results[row].want
		for lane := range lanes {
			if k == 0 {
				sum[lane] = weight.want[lane] * x.want[lane]
			} else {
				sum[lane] = math.FMA(weight.want[lane], x.want[lane], sum[lane])
			}
		}
		return weight.value, x.value
	})
	for row, result := range results {
		result.value = sums[row]
		if !result.hasNaN() {
			p.values = append(p.values, result)
		}
	}
}

func (p *randomProgram) addStore() {
	v := p.operand()
	i := p.randomCell()
	p.graph.Store(addressOf(&p.cells[i]), v.value, p.random.IntN(3))
	copy(p.want[i:], v.want[:])
}

func (p *randomProgram) addGraph(f *Function, steps int) {
	p.graph = f.NewGraph()
	p.values = nil
	for range steps {
		switch p.random.IntN(6) {
		case 0:
			p.addDotProducts()
		case 1, 2:
			p.addStore()
		default:
			p.addOperation()
		}
	}
	f.Add(p.graph, func(uintptr) bool { return true })
}

func normalValues(random *rand.Rand, n int) []float64 {
	x := aligned(n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func sameBits(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

func TestFunctionEqualsPlainGoOnRandomGraphs(t *testing.T) {
	eachWidth(t, func(t *testing.T, width int) {
		const trials = 200
		random := rand.New(rand.NewPCG(1, 2))
		spilled := 0
		for trial := range trials {
			p := &randomProgram{random: random, cells: normalValues(random, lanes*(1+random.IntN(300))), scalars: normalValues(random, 50)}
			p.want = slices.Clone(p.cells)
			f := NewFunction(width)
			p.addGraph(f, 1+random.IntN(600))
			p.addGraph(f, 1+random.IntN(600))
			if !f.Finish(lanes) {
				t.Fatalf("trial %d did not compile", trial)
			}
			f.Call()
			runtime.KeepAlive(p)
			if !slices.EqualFunc(p.cells, p.want, sameBits) {
				t.Fatalf("trial %d left other values than plain Go", trial)
			}
			// A slot this far in is used only when more values are live than there are registers.
			if slices.ContainsFunc(f.scratch[8*width:splatStart], func(x float64) bool { return x != 0 }) {
				spilled++
			}
		}
		if spilled < trials/4 {
			t.Errorf("only %d of %d trials ran out of registers", spilled, trials)
		}
	})
}

func TestFunctionWithMoreScalarsThanSplatSlots(t *testing.T) {
	eachWidth(t, func(t *testing.T, width int) {
		const n = 1500
		memory := aligned(lanes + n)
		sums, scalars := memory[:lanes], memory[lanes:]
		f := NewFunction(width)
		g := f.NewGraph()
		sum := g.Zero()
		for i := range scalars {
			scalars[i] = float64(i + 1)
			sum = g.Do(Add, sum, g.Broadcast(addressOf(&scalars[i])))
		}
		g.Store(addressOf(&sums[0]), sum, 0)
		f.Add(g, func(uintptr) bool { return true })
		if !f.Finish(lanes) {
			t.Fatal("did not compile")
		}
		f.Call()
		if want := n * (n + 1) / 2.0; slices.Min(sums) != want || slices.Max(sums) != want {
			t.Errorf("got %v, want %v in each lane", sums, want)
		}
	})
}

func TestFinishFailsWhenSpillSlotsRunOut(t *testing.T) {
	// Each square is used by a sum and again by a later one, so all are live at once.
	const n = 2 * splatStart / widthAVX2
	memory := aligned(n * widthAVX2)
	f := NewFunction(widthAVX2)
	g := f.NewGraph()
	sum := g.Zero()
	for range 2 {
		for i := range n {
			x := g.Load(addressOf(&memory[i*widthAVX2]))
			sum = g.Do(Add, sum, g.Do(Mul, x, x))
		}
	}
	g.Store(addressOf(&memory[0]), sum, 0)
	f.Add(g, func(uintptr) bool { return true })
	if f.Finish(widthAVX2) {
		t.Error("the function compiled")
	}
}
