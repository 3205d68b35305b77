package series

import (
	"cmp"
	"slices"
)

// A cell is a trimmed text and the line, or the row of a sheet, that it came from.
type cell struct {
	text string
	line int
}

type row struct {
	cells    []cell // never none
	afterGap bool   // an empty line stands above it
	quoted   bool   // its first cell was in quotes
	comment  bool   // it began with #
}

// A grid is rows of cells. Once findTable has cut it out, all have one width.
type grid []row

func (r row) line() int { return r.cells[0].line }

// extent is the width of the row without the empty cells at its end.
func (r row) extent() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1].text == "" {
		n--
	}
	return n
}

func (r row) filled() int { return count(r.cells, isFilled) }

// lead is the first text in the row.
func (r row) lead() string {
	for _, c := range r.cells {
		if c.text != "" {
			return c.text
		}
	}
	return ""
}

func (g grid) width() int { return len(g[0].cells) }

func (g grid) column(j int) []cell {
	cells := make([]cell, len(g))
	for i, r := range g {
		cells[i] = r.cells[j]
	}
	return cells
}

func (g grid) leads() []cell {
	cells := make([]cell, len(g))
	for i, r := range g {
		cells[i] = cell{r.lead(), r.line()}
	}
	return cells
}

// sampleSize is how many cells tell what a column holds. How it is written is decided from them all.
const sampleSize = 1000

// sample gives cells of column j that have something in them, from top to bottom.
func (g grid) sample(j int) []cell {
	var cells []cell
	stride := len(g)/sampleSize + 1
	for i := 0; i < len(g); i++ {
		if c := g[i].cells[j]; !isAbsent(c.text) {
			cells = append(cells, c)
			i += stride - 1
		}
	}
	return cells
}

// varies reports whether column j holds more than one text, apart from missing ones.
func (g grid) varies(j int) bool {
	first := ""
	return slices.ContainsFunc(g, func(r row) bool {
		text := r.cells[j].text
		if text == first || isAbsent(text) {
			return false
		}
		first = cmp.Or(first, text)
		return text != first
	})
}

func (g grid) transposed() grid {
	turned := make(grid, g.width())
	for j := range turned {
		turned[j].cells = g.column(j)
	}
	return turned
}

// only gives a grid of these columns, in this order.
func (g grid) only(places []int) grid {
	if slices.Equal(places, inOrder(g.width())) {
		return g
	}
	chosen := make(grid, len(g))
	for i, r := range g {
		chosen[i].cells = make([]cell, 0, len(places))
		for _, j := range places {
			chosen[i].cells = append(chosen[i].cells, r.cells[j])
		}
	}
	return chosen
}

func count(cells []cell, holds func(string) bool) int {
	n := 0
	for _, c := range cells {
		if holds(c.text) {
			n++
		}
	}
	return n
}

func some(cells []cell, holds func(string) bool) bool {
	return slices.ContainsFunc(cells, func(c cell) bool { return holds(c.text) })
}

func every(cells []cell, holds func(string) bool) bool {
	return !some(cells, func(text string) bool { return !holds(text) })
}

func most(cells []cell, holds func(string) bool) bool { return 2*count(cells, holds) > len(cells) }

// varies reports whether the cells hold more than one text.
func varies(cells []cell) bool {
	return some(cells, func(text string) bool { return text != cells[0].text })
}

func texts(cells []cell) []string {
	all := make([]string, len(cells))
	for i, c := range cells {
		all[i] = c.text
	}
	return all
}
