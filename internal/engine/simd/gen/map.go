package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// An operation is the vector form of the simd.Op with its name.
type operation struct {
	name  string
	arity int
	body  func(v unit, x []vector) vector
}

var elementwise = []operation{
	{"Copy", 1, func(_ unit, x []vector) vector { return x[0] }},
	arithmetic("Add", build.VADDPD),
	arithmetic("Sub", build.VSUBPD),
	arithmetic("Mul", build.VMULPD),
	{"Div", 2, func(v unit, x []vector) vector {
		zero := v.zero()
		return v.choose(equal, v.do(build.VORPD, x[0], x[1]), zero, zero, v.do(build.VDIVPD, x[0], x[1]))
	}},
	extreme("Min", build.VMINPD),
	extreme("Max", build.VMAXPD),
	{"Clamp", 1, func(v unit, x []vector) vector { return v.do(build.VMAXPD, v.zero(), x[0]) }}, // it passes on its second operand's NaN
	comparison("Less", less),
	comparison("LessEqual", lessEqual),
	comparison("Equal", equal),
	{"Select", 3, func(v unit, x []vector) vector {
		return v.unlessNaN(v.choose(notEqual, x[0], v.zero(), x[1], x[2]), x[0], x[0])
	}},
	{"Abs", 1, func(v unit, x []vector) vector { return v.do(build.VANDPD, x[0], v.constant(math.MaxInt64)) }},
	{"Sqrt", 1, func(v unit, x []vector) vector { return v.sqrt(x[0]) }},
	{"Floor", 1, func(v unit, x []vector) vector { return v.floor(x[0]) }},
	{"Exp", 1, func(v unit, x []vector) vector { return v.exp(x[0]) }},
	{"Sin", 1, func(v unit, x []vector) vector { return v.turned(x[0], 0) }},
	{"Cos", 1, func(v unit, x []vector) vector { return v.turned(x[0], 1) }},
}

// fused lists (a first b) second c, and c - (a first b), for the arithmetic
// operations, in the order that simd.Set.Fused counts on. Each rounds twice, as the pair does.
func fused() (all []operation) {
	add, sub, mul := elementwise[1], elementwise[2], elementwise[3]
	from := operation{"From", 2, func(v unit, x []vector) vector { return sub.body(v, []vector{x[1], x[0]}) }}
	for _, first := range []operation{add, sub, mul} {
		for _, second := range []operation{add, sub, mul, from} {
			all = append(all, operation{first.name + second.name, 3, func(v unit, x []vector) vector {
				return second.body(v, []vector{first.body(v, x), x[2]})
			}})
		}
	}
	return all
}

func arithmetic(name string, op func(...operand.Op)) operation {
	return operation{name, 2, func(v unit, x []vector) vector { return v.do(op, x[0], x[1]) }}
}

func extreme(name string, op func(...operand.Op)) operation {
	return operation{name, 2, func(v unit, x []vector) vector { return v.unlessNaN(v.do(op, x[0], x[1]), x[0], x[1]) }}
}

func comparison(name string, predicate uint8) operation {
	return operation{name, 2, func(v unit, x []vector) vector {
		return v.unlessNaN(v.choose(predicate, x[0], x[1], v.constant(math.Float64bits(1)), v.zero()), x[0], x[1])
	}}
}

// A tile is a number of vectors that one turn of a loop handles.
type tile struct {
	unit
	vectors int
}

// tiles covers any length: with each of the counts of vectors in turn, then with scalars.
func tiles(v unit, counts ...int) []tile {
	var all []tile
	for _, count := range counts {
		all = append(all, tile{v, count})
	}
	return append(all, tile{scalar, 1})
}

func (op operation) emit(v unit) {
	loaded := fields([]int{fieldN, fieldDst, fieldA, fieldB, fieldC}[:2+op.arity]...)
	n, dst, args, i := loaded[0], loaded[1], loaded[2:], zeroed()
	counts := []int{4, 1}
	if slices.Contains([]string{"Exp", "Sin", "Cos", "OfLeaving"}, op.name) { // too long to gain by unrolling
		counts = counts[1:]
	}
	for _, t := range tiles(v, counts...) {
		while(i, n, t.vectors*t.width, func() {
			for k := range t.vectors {
				var x []vector
				for _, arg := range args {
					x = append(x, t.load(element(arg, i, k*t.width)))
				}
				t.move(op.body(t.unit, x), element(dst, i, k*t.width))
			}
		})
	}
}
