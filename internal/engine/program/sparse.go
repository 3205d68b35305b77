package program

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/simd"
)

// A band is a few adjacent rows of a matrix, without the columns in which they are all 0.
type band struct {
	rows    int
	columns []int32
	weights []float64
}

// sparse takes a matrix apart into bands, or is nil unless that saves two thirds of the work, as
// it does where regions meet only a few others. A 0 then leaves its term out, even an infinite one.
func sparse(matrix []float64, terms int) (bands []band) {
	const fewestTerms = 32
	kept := 0
	for rows := range slices.Chunk(matrix, simd.Line*terms) {
		b := band{rows: len(rows) / terms}
		for j := range terms {
			for i := j; i < len(rows); i += terms {
				if rows[i] != 0 || j == terms-1 && b.columns == nil { // a product needs one term
					b.columns = append(b.columns, int32(j))
					break
				}
			}
		}
		kept += b.rows * len(b.columns)
		if terms < fewestTerms || 3*kept > len(matrix) {
			return nil
		}
		bands = append(bands, b)
	}
	for i := range len(matrix) / terms {
		b := &bands[i/simd.Line]
		for _, j := range b.columns {
			b.weights = append(b.weights, matrix[i*terms+int(j)])
		}
	}
	return bands
}

// bandProduct multiplies each band by the rows of x that it needs, which it first brings together in room.
func (m *Machine) bandProduct(dst []float64, bands []band, x, room []float64, width int) (code simd.Code) {
	for _, b := range bands {
		needed := room[:len(b.columns)*width]
		code = append(code, m.Gather(needed, x, b.columns, width)...)
		code = append(code, m.Product(dst[:b.rows*width], b.weights, needed, len(b.columns), width)...)
		dst = dst[b.rows*width:]
	}
	return code
}
