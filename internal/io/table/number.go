package table

import (
	"math"
	"strconv"
)

// appendExact appends the shortest text that reads back as the finite number x.
func appendExact(text []byte, x float64, kind Kind) []byte {
	size := math.Abs(x)
	switch {
	case size < 1e15 && x == math.Trunc(x): // faster, and turns -0 into 0
		return strconv.AppendInt(text, int64(x), 10)
	case kind == Integer, size >= 1e-5 && size < 1e15:
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, x, 'e', -1, 64)
}
