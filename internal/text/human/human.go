// Package human writes numbers for people to read.
package human

import (
	"math"
	"strconv"
	"strings"
)

// Round writes x for people: about four significant digits, but every digit
// of the whole part, with thousands marked.
func Round(x float64) string {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x):
		return "–"
	case x < 0:
		return "-" + Round(size)
	case math.IsInf(x, 0):
		return "∞"
	case size >= 999.95 && size < 1e15:
		return markThousands(strconv.FormatFloat(math.Round(size), 'f', 0, 64))
	}
	return strconv.FormatFloat(size, 'g', 4, 64)
}

// Count writes a number of things, whose plural takes an s.
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return Round(float64(n)) + " " + thing
}

func markThousands(digits string) string {
	var marked strings.Builder
	for i, digit := range digits {
		if i > 0 && (len(digits)-i)%3 == 0 {
			marked.WriteByte(',')
		}
		marked.WriteRune(digit)
	}
	return marked.String()
}
