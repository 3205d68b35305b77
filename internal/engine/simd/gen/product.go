package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The kernels for combinations take up to so many terms, and a multiple of so many elements.
const combinationTerms, combinationTile = 7, 32

// product multiplies matrices, keeping a block of the result in registers.
func product(v unit, height int, counts ...int) {
	loaded := fields(fieldDst, fieldA, fieldN, fieldRows, fieldInner, fieldStride)
	dst, a, n, rows, inner, stride := loaded[0], loaded[1], loaded[2], loaded[3], loaded[4], loaded[5]
	build.SHLQ(operand.U8(3), stride)
	repeat(rows, height, func() {
		i := zeroed()
		for _, t := range tiles(v, counts...) {
			while(i, n, t.vectors*t.width, func() {
				sums := make([]vector, height*t.vectors)
				for s := range sums {
					sums[s] = t.emptySum()
				}
				// One pointer serves two rows, for it is instructions other than the products that hold this loop back.
				pairs := []reg.GPVirtual{copied(a)}
				for len(pairs) < height/2 {
					next := build.GP64()
					build.LEAQ(element(pairs[len(pairs)-1], inner, 0), next)
					build.LEAQ(element(next, inner, 0), next)
					pairs = append(pairs, next)
				}
				b := fields(fieldB)[0]
				build.LEAQ(element(b, i, 0), b)
				repeat(copied(inner), 1, func() {
					x := make([]operand.Op, t.vectors)
					for k := range x {
						at := operand.Mem{Base: b, Disp: 8 * k * t.width}
						x[k] = at
						if height > 1 || t.unit == scalar {
							x[k] = t.load(at)
						}
					}
					for r := range height {
						weight := t.broadcast([]operand.Mem{{Base: pairs[r/2]}, element(pairs[r/2], inner, 0)}[r%2])
						for k := range x {
							build.VFMADD231PD(x[k], weight, sums[r*t.vectors+k])
						}
					}
					for _, pair := range pairs {
						build.ADDQ(operand.U8(8), pair)
					}
					build.ADDQ(stride, b)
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

// combination is product for one row of so many terms, with its weights in
// registers. Most of a Runge-Kutta step is spent here.
func combination(v unit, terms int) {
	loaded := fields(fieldA, fieldB, fieldStride)
	a, stride, rows := loaded[0], loaded[2], loaded[1:2:2]
	var weights []vector
	for k := range terms {
		weights = append(weights, v.broadcast(operand.Mem{Base: a, Disp: 8 * k}))
		if k > 0 {
			rows = append(rows, build.GP64())
			build.LEAQ(element(rows[k-1], stride, 0), rows[k])
		}
	}
	loaded = fields(fieldDst, fieldN)
	dst, n, i := loaded[0], loaded[1], zeroed()
	while(i, n, combinationTile, func() {
		for offset := 0; offset < combinationTile; offset += v.width {
			sum := v.emptySum()
			for k, row := range rows {
				build.VFMADD231PD(element(row, i, offset), weights[k], sum)
			}
			v.move(sum, element(dst, i, offset))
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
					sums[k] = t.emptySum()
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
	if rows > 1 {
		row = copied(first)
	}
	for r := range rows {
		if r > 0 {
			build.LEAQ(element(row, length, 0), row)
		}
		visit(r, row)
	}
}
