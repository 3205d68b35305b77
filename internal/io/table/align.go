package table

import (
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Align lays rows out in columns, a line for each. The first leftColumns are
// aligned left and the rest right, by the width that a terminal gives them.
func Align(rows [][]string, leftColumns int) string {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], uniseg.StringWidth(printable(cell)))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		padded := make([]string, len(row))
		for i, cell := range row {
			cell = printable(cell)
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if i < leftColumns {
				padded[i] = cell + padding
			} else {
				padded[i] = padding + cell
			}
		}
		text.WriteString(strings.TrimRight(strings.Join(padded, "  "), " "))
		text.WriteByte('\n')
	}
	return text.String()
}

// printable drops control characters, with which a label from a file could send escape sequences or reorder the line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, text)
}
