package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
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
	comparison("Less", less),
	comparison("LessEqual", lessEqual),
	comparison("Equal", equal),
	{"Select", 3, func(v unit, x []vector) vector {
		return v.unlessNaN(v.choose(notEqual, x[0], v.zero(), x[1], x[2]), x[0], x[0])
	}},
	{"Abs", 1, func(v unit, x []vector) vector { return v.do(build.VANDPD, x[0], v.constant(math.MaxInt64)) }},
	{"Sqrt", 1, func(v unit, x []vector) vector {
		root := v.register()
		build.VSQRTPD(x[0], root)
		return root
	}},
	{"Floor", 1, func(v unit, x []vector) vector { return v.floor(x[0]) }},
}

// fused lists (a first b) second c, and c - (a first b), for the arithmetic
// operations, in the order of simd.Set's table. Each rounds twice, as the pair does.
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
	for _, t := range tiles(v, 4, 1) {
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

// product multiplies matrices, keeping a block of the result in registers.
func product(v unit, height int, counts ...int) {
	loaded := fields(fieldDst, fieldA, fieldN, fieldRows, fieldInner, fieldStride)
	dst, a, n, rows, inner, stride := loaded[0], loaded[1], loaded[2], loaded[3], loaded[4], loaded[5]
	repeat(rows, height, func() {
		i := zeroed()
		for _, t := range tiles(v, counts...) {
			while(i, n, t.vectors*t.width, func() {
				sums := make([]vector, height*t.vectors)
				for s := range sums {
					sums[s] = t.zero()
				}
				weights, b := copied(a), fields(fieldB)[0]
				repeat(copied(inner), 1, func() {
					var column []vector
					eachRow(weights, inner, height, func(_ int, row reg.GPVirtual) {
						column = append(column, t.broadcast(operand.Mem{Base: row}))
					})
					for k := range t.vectors {
						x := t.load(element(b, i, k*t.width))
						for r, weight := range column {
							build.VFMADD231PD(x, weight, sums[r*t.vectors+k])
						}
					}
					build.ADDQ(operand.U8(8), weights)
					build.LEAQ(element(b, stride, 0), b)
				})
				eachRow(dst, n, height, func(r int, row reg.GPVirtual) {
					for k := range t.vectors {
						t.move(sums[r*t.vectors+k], element(row, i, k*t.width))
					}
				})
			})
		}
		for range height {
			build.LEAQ(element(dst, n, 0), dst)
			build.LEAQ(element(a, inner, 0), a)
		}
	})
}

// laneProduct is product with a matrix of its own in each of the n lanes.
func laneProduct(v unit) {
	loaded := fields(fieldDst, fieldA, fieldN, fieldRows, fieldInner, fieldStride)
	dst, a, n, rows, inner, stride := loaded[0], loaded[1], loaded[2], loaded[3], loaded[4], loaded[5]
	rowLength := copied(inner)
	build.IMULQ(n, rowLength)
	repeat(rows, 1, func() {
		i := zeroed()
		for _, t := range tiles(v, 2, 1) {
			while(i, n, t.vectors*t.width, func() {
				sums := make([]vector, t.vectors)
				for k := range sums {
					sums[k] = t.zero()
				}
				weights, b := copied(a), fields(fieldB)[0]
				repeat(copied(inner), 1, func() {
					for k, sum := range sums {
						build.VFMADD231PD(t.load(element(b, i, k*t.width)), t.load(element(weights, i, k*t.width)), sum)
					}
					build.LEAQ(element(weights, n, 0), weights)
					build.LEAQ(element(b, stride, 0), b)
				})
				for k, sum := range sums {
					t.move(sum, element(dst, i, k*t.width))
				}
			})
		}
		build.LEAQ(element(dst, stride, 0), dst)
		build.LEAQ(element(a, rowLength, 0), a)
	})
}

// eachRow visits the first rows of a matrix whose rows have the given length.
func eachRow(first, length reg.GPVirtual, rows int, visit func(r int, row reg.GPVirtual)) {
	row := first
	for r := range rows {
		if r > 0 {
			next := build.GP64()
			build.LEAQ(element(row, length, 0), next)
			row = next
		}
		visit(r, row)
	}
}

// A fold gathers terms into an element of dst.
type fold = func(...operand.Op)

// reduction folds, for each element, the terms that body gives into the first elements of dst.
func reduction(v unit, dst, n reg.GPVirtual, folds []fold, body func(u unit, i reg.GPVirtual) []vector) {
	i, found := zeroed(), make([]vector, len(folds))
	scan := func(u unit) {
		while(i, n, u.width, func() {
			for f, term := range body(u, i) {
				folds[f](term, found[f], found[f])
			}
		})
	}
	for f := range found {
		found[f] = v.broadcast(operand.Mem{Base: dst, Disp: 8 * f})
	}
	scan(v)
	for f := range found {
		found[f] = v.reduce(folds[f], found[f])
	}
	scan(scalar)
	for f := range found {
		scalar.move(found[f], operand.Mem{Base: dst, Disp: 8 * f})
	}
}

// extremes finds the least of a, the greatest, and the union of the bits of
// a - a, which is 0 unless some value is not finite.
func extremes(v unit) {
	loaded := fields(fieldDst, fieldN, fieldA)
	reduction(v, loaded[0], loaded[1], []fold{build.VMINPD, build.VMAXPD, build.VORPD}, func(u unit, i reg.GPVirtual) []vector {
		x := u.load(element(loaded[2], i, 0))
		return []vector{x, x, u.do(build.VSUBPD, x, x)}
	})
}

// worstRatio finds the least of c, the greatest of |a| / (dst[3] + dst[4] × max(b, c)), and whether all of a and c is finite.
func worstRatio(v unit) {
	loaded := fields(fieldDst, fieldN, fieldA, fieldB, fieldC)
	dst := loaded[0]
	reduction(v, dst, loaded[1], []fold{build.VMINPD, build.VMAXPD, build.VORPD}, func(u unit, i reg.GPVirtual) []vector {
		a, b, c := u.load(element(loaded[2], i, 0)), u.load(element(loaded[3], i, 0)), u.load(element(loaded[4], i, 0))
		tolerance := u.broadcast(operand.Mem{Base: dst, Disp: 8 * 3})
		build.VFMADD231PD(u.do(build.VMAXPD, b, c), u.broadcast(operand.Mem{Base: dst, Disp: 8 * 4}), tolerance)
		size, both := u.do(build.VANDPD, a, u.constant(math.MaxInt64)), u.do(build.VADDPD, a, c)
		return []vector{c, u.do(build.VDIVPD, size, tolerance), u.do(build.VSUBPD, both, both)}
	})
}
