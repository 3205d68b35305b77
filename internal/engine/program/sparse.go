package program

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/simd"
)

// A band is up to simd.Line adjacent rows of a sparse matrix, without the columns in which they are all 0.
// What remains is dense, so the ordinary kernel can multiply by it.
type band struct {
	rows    int
	columns []int32   // that are kept
	values  []float64 // rows × columns, row by row
}

// sparseBands splits a matrix into bands. It returns nil unless that saves two thirds of the work, as it does
// where each region meets only a few others. A term that is dropped counts as 0, even if its other factor is infinite.
func sparseBands(matrix []float64, columns int) (bands []band) {
	const minColumns = 32
	if columns < minColumns {
		return nil
	}
	kept := 0
	for rows := range slices.Chunk(matrix, simd.Line*columns) {
		b := band{rows: len(rows) / columns, columns: nonzeroColumns(rows, columns)}
		if b.columns == nil { // a product needs at least one term
			b.columns = []int32{int32(columns - 1)}
		}
		kept += b.rows * len(b.columns)
		if 3*kept > len(matrix) {
			return nil
		}
		bands = append(bands, b)
	}
	for i := range len(matrix) / columns {
		b := &bands[i/simd.Line]
		for _, j := range b.columns {
			b.values = append(b.values, matrix[i*columns+int(j)])
		}
	}
	return bands
}

// nonzeroColumns lists the columns of a matrix that are not all 0.
func nonzeroColumns(matrix []float64, columns int) (nonzero []int32) {
	for j := range columns {
		for i := j; i < len(matrix); i += columns {
			if matrix[i] != 0 {
				nonzero = append(nonzero, int32(j))
				break
			}
		}
	}
	return nonzero
}

// sparseProduct multiplies each band by the rows of x that it needs, which it first gathers into scratch.
func (m *Machine) sparseProduct(dst []float64, bands []band, x, scratch []float64, width int) (code simd.Code) {
	for _, b := range bands {
		needed := scratch[:len(b.columns)*width]
		code = append(code, m.Kernels.Gather(needed, x, b.columns, width)...)
		code = append(code, m.Kernels.Product(dst[:b.rows*width], b.values, needed, len(b.columns), width)...)
		dst = dst[b.rows*width:]
	}
	return code
}
