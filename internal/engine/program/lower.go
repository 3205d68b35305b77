package program

import (
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// arguments finds the registers of n's arguments. A constant matrix is the
// same in every lane, and is used as it is.
func (m *Machine) arguments(n *expr.Node, register func(*expr.Node) []float64) [][]float64 {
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

// lower chooses the instructions for one node.
func (m *Machine) lower(n *expr.Node, dst []float64, args [][]float64) simd.Code {
	switch n.Kind {
	case expr.KindMap:
		return m.Map(n.Op, dst, args...)
	case expr.KindGather:
		return m.Gather(dst, args[0], n.Index, m.Lanes)
	case expr.KindScatter:
		return m.Scatter(dst, args[0], n.Index, m.Lanes)
	case expr.KindMix:
		return m.mix(n, dst, args[0], args[1])
	case expr.KindLookup:
		return simd.Call(func() {
			for i, x := range args[0] {
				dst[i] = n.Look(x)
			}
		})
	}
	var concat simd.Code
	for _, part := range args {
		concat = append(concat, m.Map(expr.OpCopy, dst[:len(part)], part)...)
		dst = dst[len(part):]
	}
	return concat
}

func (m *Machine) mix(n *expr.Node, dst, matrix, x []float64) simd.Code {
	rows, width := n.Args[0].Size/n.Terms, n.Inner*m.Lanes
	if width == 1 && n.Args[0].Pace < expr.PerMoment {
		// Nothing lies side by side to fill a vector, so take (C x)' = x' C'.
		return m.Product(dst, x, m.keep(m.interner.Intern(transposed(n.Args[0], rows))), n.Terms, rows)
	}
	var code simd.Code
	var bands []band
	var room []float64
	if n.Args[0].IsConst() {
		bands = sparse(matrix, n.Terms)
	}
	if bands != nil {
		room = m.Alloc(n.Terms * n.Inner)
	}
	for ; len(dst) > 0; dst, x = dst[rows*width:], x[n.Terms*width:] {
		if bands != nil {
			code = append(code, m.bandProduct(dst, bands, x, room, width)...)
			continue
		}
		if n.Args[0].IsConst() || m.Lanes == 1 {
			code = append(code, m.Product(dst[:rows*width], matrix, x, n.Terms, width)...)
			continue
		}
		for at := 0; at < width; at += m.Lanes {
			code = append(code, m.LaneProduct(dst[at:], matrix, x[at:], n.Terms, width, m.Lanes)...)
		}
	}
	return code
}

func transposed(matrix *expr.Node, rows int) *expr.Node {
	index := make([]int32, matrix.Size)
	for i := range index {
		index[i] = int32(i%rows*(matrix.Size/rows) + i/rows)
	}
	return expr.Gather(matrix, index)
}
