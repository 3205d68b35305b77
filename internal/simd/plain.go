package simd

import (
	"math"
	"unsafe"
)

var plain = Set{
	Name: "off",
	maps: [numOps]kernel{
		Copy: func(o *operands) {
			dst, a, _ := o.slices()
			copy(dst, a)
		},
		Add: func(o *operands) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = a[i] + b[i]
			}
		},
		Sub: func(o *operands) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = a[i] - b[i]
			}
		},
		Mul: func(o *operands) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = a[i] * b[i]
			}
		},
		Div: func(o *operands) {
			dst, a, b := o.slices()
			for i := range dst {
				dst[i] = divide(a[i], b[i])
			}
		},
	},
	product:     plainProduct,
	productBy4:  plainProduct,
	laneProduct: plainLaneProduct,
	worstRatio:  plainWorstRatio,
	extremes:    plainExtremes,
}

func (o *operands) slices() (dst, a, b []float64) {
	return unsafe.Slice(o.dst, o.n), unsafe.Slice(o.a, o.n), unsafe.Slice(o.b, o.n)
}

// scalarKernel applies op one element at a time. Lanes often agree, as in a
// function of time alone, so it reuses the last result where it can.
func scalarKernel(op Op) kernel {
	return func(o *operands) {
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

func plainProduct(o *operands) {
	dst := unsafe.Slice(o.dst, o.rows*o.n)
	a := unsafe.Slice(o.a, o.rows*o.inner)
	b := unsafe.Slice(o.b, (o.inner-1)*o.stride+o.n)
	clear(dst)
	for r := range o.rows {
		sum := dst[r*o.n:][:o.n]
		for k, weight := range a[r*o.inner:][:o.inner] {
			for i, x := range b[k*o.stride:][:len(sum)] {
				sum[i] = math.FMA(weight, x, sum[i])
			}
		}
	}
}

func plainLaneProduct(o *operands) {
	dst := unsafe.Slice(o.dst, (o.rows-1)*o.stride+o.n)
	a := unsafe.Slice(o.a, o.rows*o.inner*o.n)
	b := unsafe.Slice(o.b, (o.inner-1)*o.stride+o.n)
	for r := range o.rows {
		sum := dst[r*o.stride:][:o.n]
		clear(sum)
		for k := range o.inner {
			weights, x := a[(r*o.inner+k)*o.n:][:len(sum)], b[k*o.stride:][:len(sum)]
			for i := range sum {
				sum[i] = math.FMA(weights[i], x[i], sum[i])
			}
		}
	}
}

func plainExtremes(o *operands) {
	found := unsafe.Slice(o.dst, 3)
	least, greatest, poison := found[0], found[1], found[2]
	for _, x := range unsafe.Slice(o.a, o.n) {
		if x < least {
			least = x
		}
		if x > greatest {
			greatest = x
		}
		poison += 0 * x
	}
	found[0], found[1], found[2] = least, greatest, poison
}

func plainWorstRatio(o *operands) {
	found := unsafe.Slice(o.dst, 5)
	least, worst, poison, absolute, relative := found[0], found[1], found[2], found[3], found[4]
	before, after := unsafe.Slice(o.b, o.n), unsafe.Slice(o.c, o.n)
	for i, x := range unsafe.Slice(o.a, o.n) {
		larger := after[i]
		if larger < least {
			least = larger
		}
		if before[i] > larger {
			larger = before[i]
		}
		if ratio := math.Abs(x) / math.FMA(relative, larger, absolute); ratio > worst {
			worst = ratio
		}
		poison += 0 * (x + after[i])
	}
	found[0], found[1], found[2] = least, worst, poison
}
