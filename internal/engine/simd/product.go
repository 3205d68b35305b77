package simd

import (
	"math"
	"unsafe"
)

// The combination kernels compute a product with a single row, a linear combination. These limits are also in gen/product.go.
const (
	maxCombinationTerms = 7
	combinationTile     = 32 // the length must be a multiple of this
)

// Product binds the matrix product dst = a b. dst and a are packed row by row, and b has inner rows that begin stride apart.
// Each element is summed in order, by fused multiply-add.
func (s *Set) Product(dst, a, b []float64, inner, stride int) Code {
	rows := len(a) / inner
	n := len(dst) / rows
	if n == 0 {
		return nil
	}
	_ = b[(inner-1)*stride+n-1] // the kernels do not check bounds
	bindRows := func(kernel opcode, first, count int) Code {
		if count == 0 {
			return nil
		}
		in := instruction{dst: &dst[first*n], a: &a[first*inner], b: &b[0], n: n, rows: count, inner: inner, stride: stride}
		return s.bind(in, kernel, plainProduct)
	}
	if rows == 1 && inner <= maxCombinationTerms && n%combinationTile == 0 {
		return bindRows(codeCombination1+opcode(inner-1), 0, 1)
	}
	// The block kernel takes s.width rows at a time, and the other kernel takes the rest.
	inBlocks := rows / s.width * s.width
	return append(bindRows(codeBlockProduct, 0, inBlocks), bindRows(codeProduct, inBlocks, rows-inBlocks)...)
}

// LaneProduct binds the product dst = a b of a matrix and a vector, where each lane has its own matrix.
// The cells of a are packed row by row, and those of dst and b begin stride apart.
func (s *Set) LaneProduct(dst, a, b []float64, inner, stride, lanes int) Code {
	rows := len(a) / (inner * lanes)
	_, _ = dst[(rows-1)*stride+lanes-1], b[(inner-1)*stride+lanes-1] // the kernels do not check bounds
	in := instruction{dst: &dst[0], a: &a[0], b: &b[0], n: lanes, rows: rows, inner: inner, stride: stride}
	return s.bind(in, codeLaneProduct, plainLaneProduct)
}

// emptySum is −0, the identity of addition: starting from +0 would turn a sum of −0 into +0.
var emptySum = math.Copysign(0, -1)

func plainProduct(in *instruction) {
	dst := unsafe.Slice(in.dst, in.rows*in.n)
	a := unsafe.Slice(in.a, in.rows*in.inner)
	b := unsafe.Slice(in.b, (in.inner-1)*in.stride+in.n)
	Fill(dst, emptySum)
	for r := range in.rows {
		sum := dst[r*in.n:][:in.n]
		for k, weight := range a[r*in.inner:][:in.inner] {
			for i, x := range b[k*in.stride:][:len(sum)] {
				sum[i] = math.FMA(weight, x, sum[i])
			}
		}
	}
}

func plainLaneProduct(in *instruction) {
	dst := unsafe.Slice(in.dst, (in.rows-1)*in.stride+in.n)
	a := unsafe.Slice(in.a, in.rows*in.inner*in.n)
	b := unsafe.Slice(in.b, (in.inner-1)*in.stride+in.n)
	for r := range in.rows {
		sum := dst[r*in.stride:][:in.n]
		Fill(sum, emptySum)
		for k := range in.inner {
			weights, x := a[(r*in.inner+k)*in.n:][:len(sum)], b[k*in.stride:][:len(sum)]
			for i := range sum {
				sum[i] = math.FMA(weights[i], x[i], sum[i])
			}
		}
	}
}
