package simd

import (
	"math"
	"unsafe"

	"github.com/kermack/kermack/internal/lang/expr"
)

// plainMap gives the common operations loops of their own.
func plainMap(op expr.Op) func(*instruction) {
	switch op {
	case expr.OpCopy:
		return func(o *instruction) { copy(unsafe.Slice(o.dst, o.n), unsafe.Slice(o.a, o.n)) }
	case expr.OpAdd:
		return func(o *instruction) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = a[i] + b[i]
			}
		}
	case expr.OpSub:
		return func(o *instruction) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = a[i] - b[i]
			}
		}
	case expr.OpMul:
		return func(o *instruction) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = a[i] * b[i]
			}
		}
	case expr.OpDiv:
		return func(o *instruction) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = expr.Divide(a[i], b[i])
			}
		}
	}
	return scalarKernel(op)
}

func (o *instruction) slices() (dst, a, b []float64) {
	return unsafe.Slice(o.dst, o.n), unsafe.Slice(o.a, o.n), unsafe.Slice(o.b, o.n)
}

// scalarKernel applies op one element at a time. Lanes often agree, as in a
// function of time alone, so it reuses the last result where it can.
func scalarKernel(op expr.Op) func(*instruction) {
	return func(o *instruction) {
		dst, a, b := o.slices()
		c := unsafe.Slice(o.c, o.n)
		var last [3]uint64
		var result float64
		for i := range dst {
			x, y, z := math.Float64bits(a[i]), math.Float64bits(b[i]), math.Float64bits(c[i])
			if i == 0 || x != last[0] || y != last[1] || z != last[2] {
				last, result = [3]uint64{x, y, z}, op.Apply(a[i], b[i], c[i])
			}
			dst[i] = result
		}
	}
}

// emptySum is -0, so that a sum of one term is that term, to its very sign.
var emptySum = math.Copysign(0, -1)

func plainProduct(o *instruction) {
	dst := unsafe.Slice(o.dst, o.rows*o.n)
	a := unsafe.Slice(o.a, o.rows*o.inner)
	b := unsafe.Slice(o.b, (o.inner-1)*o.stride+o.n)
	Fill(dst, emptySum)
	for r := range o.rows {
		sum := dst[r*o.n:][:o.n]
		for k, weight := range a[r*o.inner:][:o.inner] {
			for i, x := range b[k*o.stride:][:len(sum)] {
				sum[i] = math.FMA(weight, x, sum[i])
			}
		}
	}
}

func plainLaneProduct(o *instruction) {
	dst := unsafe.Slice(o.dst, (o.rows-1)*o.stride+o.n)
	a := unsafe.Slice(o.a, o.rows*o.inner*o.n)
	b := unsafe.Slice(o.b, (o.inner-1)*o.stride+o.n)
	for r := range o.rows {
		sum := dst[r*o.stride:][:o.n]
		Fill(sum, emptySum)
		for k := range o.inner {
			weights, x := a[(r*o.inner+k)*o.n:][:len(sum)], b[k*o.stride:][:len(sum)]
			for i := range sum {
				sum[i] = math.FMA(weights[i], x[i], sum[i])
			}
		}
	}
}
