package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The limits of the combination kernels, as in package simd.
const (
	maxCombinationTerms = 7
	combinationTile     = 32 // the length must be a multiple of this
)

// product multiplies matrices, keeping a block of the result in registers: height rows, by each count of vectors in turn.
func product(v isa, height int, counts ...int) {
	dst, a := field(fieldDst), field(fieldA)
	n, rows, inner, stride := field(fieldN), field(fieldRows), field(fieldInner), field(fieldStride)
	build.SHLQ(operand.U8(3), stride) // in bytes
	repeat(rows, height, func() {
		i := zeroed()
		for _, t := range tiles(v, counts...) {
			while(i, n, t.length(), func() {
				sums := make([]vector, height*t.vectors)
				for s := range sums {
					sums[s] = t.isa.emptySum()
				}
				// Two rows of a share a pointer, because the bookkeeping limits this loop, and not the multiplications.
				pairs := []reg.GPVirtual{copied(a)}
				for len(pairs) < height/2 {
					next := build.GP64()
					build.LEAQ(element(pairs[len(pairs)-1], inner, 0), next)
					build.LEAQ(element(next, inner, 0), next)
					pairs = append(pairs, next)
				}
				b := field(fieldB)
				build.LEAQ(element(b, i, 0), b)
				repeat(copied(inner), 1, func() {
					x := make([]operand.Op, t.vectors)
					for k := range x {
						at := operand.Mem{Base: b, Disp: 8 * k * t.isa.width}
						x[k] = at
						if height > 1 || t.isa == scalar {
							x[k] = t.isa.load(at)
						}
					}
					for r := range height {
						at := operand.Mem{Base: pairs[r/2]}
						if r%2 == 1 {
							at = element(pairs[r/2], inner, 0)
						}
						weight := t.isa.broadcast(at)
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
						t.isa.move(sums[r*t.vectors+k], element(row, i, k*t.isa.width))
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

// combination is product for one row with a fixed number of terms, with its weights in
// registers. Most of a Runge-Kutta step is spent here.
func combination(v isa, terms int) {
	a := field(fieldA)
	rows := []reg.GPVirtual{field(fieldB)}
	stride := field(fieldStride)
	var weights []vector
	for k := range terms {
		weights = append(weights, v.broadcast(operand.Mem{Base: a, Disp: 8 * k}))
		if k > 0 {
			rows = append(rows, build.GP64())
			build.LEAQ(element(rows[k-1], stride, 0), rows[k])
		}
	}
	dst, n := field(fieldDst), field(fieldN)
	i := zeroed()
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
func laneProduct(v isa) {
	dst, a := field(fieldDst), field(fieldA)
	n, rows, inner, stride := field(fieldN), field(fieldRows), field(fieldInner), field(fieldStride)
	rowLength := copied(inner)
	build.IMULQ(n, rowLength)
	repeat(rows, 1, func() {
		i := zeroed()
		for _, t := range tiles(v, 2, 1) {
			while(i, n, t.length(), func() {
				sums := make([]vector, t.vectors)
				for k := range sums {
					sums[k] = t.isa.emptySum()
				}
				weights := copied(a)
				b := field(fieldB)
				repeat(copied(inner), 1, func() {
					for k, sum := range sums {
						x := t.isa.load(element(b, i, k*t.isa.width))
						weight := t.isa.load(element(weights, i, k*t.isa.width))
						build.VFMADD231PD(x, weight, sum)
					}
					build.LEAQ(element(weights, n, 0), weights)
					build.LEAQ(element(b, stride, 0), b)
				})
				for k, sum := range sums {
					t.isa.move(sum, element(dst, i, k*t.isa.width))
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
