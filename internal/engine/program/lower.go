package program

import (
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// argumentRegisters finds the registers of n's arguments. A constant matrix is the
// same in every lane, so its values stand in for a register.
func argumentRegisters(n *expr.Node, register func(*expr.Node) []float64) [][]float64 {
	args := make([][]float64, len(n.Args))
	for i, arg := range n.Args {
		if n.Kind == expr.KindMix && i == 0 && arg.IsConst() {
			args[i] = arg.Values
		} else {
			args[i] = register(arg)
		}
	}
	return args
}

// lower selects the instructions that compute one node from the registers of its arguments.
func (m *Machine) lower(n *expr.Node, dst []float64, args [][]float64) simd.Code {
	switch n.Kind {
	case expr.KindMap:
		return m.Kernels.Map(n.Op, dst, args...)
	case expr.KindGather:
		return m.Kernels.Gather(dst, args[0], n.Index, m.Lanes)
	case expr.KindScatter:
		return m.Kernels.Scatter(dst, args[0], n.Index, m.Lanes)
	case expr.KindMix:
		return m.lowerMix(n, dst, args[0], args[1])
	case expr.KindLookup:
		return simd.Call(func() {
			for i, x := range args[0] {
				dst[i] = n.LookupAt(x)
			}
		})
	}
	var concat simd.Code
	for _, part := range args {
		concat = append(concat, m.Kernels.Map(expr.OpCopy, dst[:len(part)], part)...)
		dst = dst[len(part):]
	}
	return concat
}

// lowerMix selects the instructions for dst[o, i, k] = Σ_j matrix[i, j] x[o, j, k]: a matrix product for each o.
func (m *Machine) lowerMix(n *expr.Node, dst, matrix, x []float64) simd.Code {
	matrixNode := n.Args[0]
	rows := matrixNode.Size / n.Terms
	width := n.Inner * m.Lanes // of a row of x or dst
	if width == 1 && matrixNode.Pace < expr.PerMoment {
		// Rows of one value cannot fill a vector, so compute the transpose: (C x)' = x' C'.
		transposed := m.hoist(m.interner.Intern(transpose(matrixNode, rows)))
		return m.Kernels.Product(dst, x, transposed, n.Terms, rows)
	}
	var bands []band
	if matrixNode.IsConst() {
		bands = sparseBands(matrix, n.Terms)
	}
	var scratch []float64
	if bands != nil {
		scratch = m.Alloc(n.Terms * n.Inner)
	}
	var code simd.Code
	for len(dst) > 0 {
		switch {
		case bands != nil:
			code = append(code, m.sparseProduct(dst, bands, x, scratch, width)...)
		case matrixNode.IsConst() || m.Lanes == 1:
			code = append(code, m.Kernels.Product(dst[:rows*width], matrix, x, n.Terms, width)...)
		default: // each lane has a matrix of its own
			for column := 0; column < width; column += m.Lanes {
				code = append(code, m.Kernels.LaneProduct(dst[column:], matrix, x[column:], n.Terms, width, m.Lanes)...)
			}
		}
		dst = dst[rows*width:]
		x = x[n.Terms*width:]
	}
	return code
}

// transpose returns the transpose of a matrix of so many rows.
func transpose(matrix *expr.Node, rows int) *expr.Node {
	columns := matrix.Size / rows
	index := make([]int32, matrix.Size)
	for i := range index {
		index[i] = int32(i%rows*columns + i/rows)
	}
	return expr.Gather(matrix, index)
}
