package main

import (
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An operation is the vector form of the expr.Op with its name.
type operation struct {
	name  string
	arity int
	body  func(v isa, x []vector) vector // emits the result for the arguments x
}

// elementwise is in the order of expr.Op, as simd.Set.Map requires.
var elementwise = []operation{
	{"Copy", 1, func(_ isa, x []vector) vector { return x[0] }},
	arithmetic("Add", build.VADDPD),
	arithmetic("Sub", build.VSUBPD),
	arithmetic("Mul", build.VMULPD),
	{"Div", 2, func(v isa, x []vector) vector { // 0/0 is 0
		zero := v.zero()
		return v.compareAndBlend(equal, v.do(build.VORPD, x[0], x[1]), zero, zero, v.do(build.VDIVPD, x[0], x[1]))
	}},
	minMax("Min", build.VMINPD),
	minMax("Max", build.VMAXPD),
	{"Clamp", 1, func(v isa, x []vector) vector { return v.do(build.VMAXPD, v.zero(), x[0]) }}, // a NaN stays, as the second operand
	comparison("Less", less),
	comparison("LessEqual", lessEqual),
	comparison("Equal", equal),
	{"Select", 3, func(v isa, x []vector) vector {
		return v.propagateNaN(v.compareAndBlend(notEqual, x[0], v.zero(), x[1], x[2]), x[0], x[0])
	}},
	{"Abs", 1, func(v isa, x []vector) vector { return v.abs(x[0]) }},
	{"Sqrt", 1, func(v isa, x []vector) vector { return v.sqrt(x[0]) }},
	{"Floor", 1, func(v isa, x []vector) vector { return v.floor(x[0]) }},
	{"Exp", 1, func(v isa, x []vector) vector { return v.exp(x[0]) }},
	{"Sin", 1, func(v isa, x []vector) vector { return v.shiftedSin(x[0], 0) }},
	{"Cos", 1, func(v isa, x []vector) vector { return v.shiftedSin(x[0], 1) }},
}

var exitProbability = operation{"ExitProbability", 1, func(v isa, x []vector) vector { return v.exitProbability(x[0]) }}

// fused lists (a first b) second c, and c - (a first b), for the arithmetic
// operations, in the order that simd.Set.Fused requires. Each rounds twice, as the separate operations do.
func fused() (all []operation) {
	add, sub, mul := elementwise[1], elementwise[2], elementwise[3]
	reverseSub := operation{"ReverseSub", 2, func(v isa, x []vector) vector { return sub.body(v, []vector{x[1], x[0]}) }}
	for _, first := range []operation{add, sub, mul} {
		for _, second := range []operation{add, sub, mul, reverseSub} {
			all = append(all, operation{first.name + second.name, 3, func(v isa, x []vector) vector {
				return second.body(v, []vector{first.body(v, x), x[2]})
			}})
		}
	}
	return all
}

func arithmetic(name string, op func(...operand.Op)) operation {
	return operation{name, 2, func(v isa, x []vector) vector { return v.do(op, x[0], x[1]) }}
}

func minMax(name string, op func(...operand.Op)) operation {
	return operation{name, 2, func(v isa, x []vector) vector { return v.propagateNaN(v.do(op, x[0], x[1]), x[0], x[1]) }}
}

func comparison(name string, predicate uint8) operation {
	return operation{name, 2, func(v isa, x []vector) vector {
		return v.propagateNaN(v.compareAndBlend(predicate, x[0], x[1], v.number(1), v.zero()), x[0], x[1])
	}}
}

// A tile is a number of vectors that one iteration of an unrolled loop handles.
type tile struct {
	isa     isa
	vectors int
}

// length returns the number of values in the tile.
func (t tile) length() int { return t.vectors * t.isa.width }

// tiles lists the loops that together cover an array of any length: one for each count of vectors, and then a scalar one.
func tiles(v isa, counts ...int) []tile {
	var all []tile
	for _, count := range counts {
		all = append(all, tile{v, count})
	}
	return append(all, tile{scalar, 1})
}

// emit emits the kernel dst[i] = op(a[i], b[i], c[i]).
func (op operation) emit(v isa) {
	n, dst := field(fieldN), field(fieldDst)
	var args []reg.GPVirtual
	for k := range op.arity {
		args = append(args, field(fieldA+k))
	}
	i := zeroed()
	counts := []int{4, 1}
	if slices.Contains([]string{"Exp", "Sin", "Cos", "ExitProbability"}, op.name) { // too long to gain by unrolling
		counts = counts[1:]
	}
	for _, t := range tiles(v, counts...) {
		while(i, n, t.length(), func() {
			for k := range t.vectors {
				var x []vector
				for _, arg := range args {
					x = append(x, t.isa.load(element(arg, i, k*t.isa.width)))
				}
				t.isa.move(op.body(t.isa, x), element(dst, i, k*t.isa.width))
			}
		})
	}
}
