package series

import (
	"slices"
	"strconv"
	"strings"
)

// columns is a table seen as columns, each under its heading.
type columns struct {
	header []cell // nil if there is none
	body   grid   // never empty
}

func (t columns) heading(j int) string {
	if t.header == nil {
		return ""
	}
	return t.header[j].text
}

func (t columns) isNamed(j int, name string) bool {
	return t.header != nil && names(t.header[j:j+1], name)
}

// title names column j in a message.
func (t columns) title(j int) string {
	if t.heading(j) == "" {
		return unnamed(j)
	}
	return t.heading(j)
}

func unnamed(j int) string { return "column " + strconv.Itoa(j+1) }

func (t columns) titlesOf(places []int) (titles []string) {
	for _, j := range places {
		titles = append(titles, t.title(j))
	}
	return titles
}

func (t columns) titles(places []int) string { return list(t.titlesOf(places)) }

// where lists the columns of which a test holds.
func (t columns) where(holds func(j int, cells []cell) bool) []int {
	var places []int
	cells := make([]cell, len(t.body)) // of one column after another
	for j := range t.body.width() {
		for i, r := range t.body {
			cells[i] = r.cells[j]
		}
		if holds(j, cells) {
			places = append(places, j)
		}
	}
	return places
}

// hasIndex reports whether the first column only counts the rows. One row proves nothing, unless its heading is blank.
func (t columns) hasIndex() bool {
	return t.body.width() > 1 && counts(t.body.column(0)) && (len(t.body) > 1 || t.header != nil && t.heading(0) == "")
}

// divide parts the header, if the table has one, from the body.
func (f *File) divide(table grid, hasHeader bool) (columns, error) {
	if !hasHeader {
		return columns{body: table}, nil
	}
	if len(table) == 1 {
		return columns{}, f.errorf(table[0].line(), "there are no values, only %s; add them below that line", list(texts(table[0].cells)))
	}
	return columns{header: table[0].cells, body: table[1:]}, nil
}

// startsWithHeader judges the first row of a table whose rows are led by labels or by nothing.
func startsWithHeader(table grid) bool {
	first := table[0].cells
	if len(first) == 1 || len(table) == 1 {
		return every(first, isName)
	}
	corner, rest, below := first[0].text, first[1:], table[1:].column(0)
	switch {
	case corner == "" && every(below, isFilled), headsLabels(corner) && !some(below, headsLabels):
		return true // its other headings may be numbers, such as years
	case len(rest) > 1 && slices.Equal(texts(rest), texts(below)) && isName(corner):
		return true
	case isName(corner) && every(below, isNumber) && some(rest, isName):
		return true
	case some(first, isValue):
		return false
	}
	// Beside a label, a lone cell that is blank or like 21k is a damaged value.
	return len(rest) > 1 || rest[0].text != "" && !strings.ContainsAny(rest[0].text[:1], "<>~0123456789")
}

// withoutTotal leaves out a row of totals at the top or the bottom of a body, unless its label is wanted.
func (f *File) withoutTotal(body grid, axes ...axis) grid {
	for _, i := range [...]int{len(body) - 1, 0} {
		for j, c := range body[i].cells {
			wanted := slices.ContainsFunc(axes, func(a axis) bool { return a.has(c.text) })
			if len(body) > 1 && isTotal(c.text) && !wanted && count(body.column(j), isTotal) == 1 {
				f.notef(c.line, "left out %s, as the total of the others", quote(c.text))
				return slices.Concat(body[:i], body[i+1:])
			}
		}
	}
	return body
}

// valueColumn finds the column named, or else the only one that can hold values. The columns in taken have another use.
func (f *File) valueColumn(t columns, name string, taken ...int) (int, error) {
	if name != "" {
		return f.findColumn(t.header, name)
	}
	// A column of damaged or missing values counts too, lest a column of years be read in its stead.
	found := t.where(func(j int, cells []cell) bool {
		return !slices.Contains(taken, j) && (some(cells, hasDigit) || every(cells, isMissing))
	})
	if len(found) > 1 && found[0] == 0 && t.hasIndex() {
		found = found[1:]
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) == 0:
		return 0, f.errorf(t.body[0].line(), "there is no column of numbers, only %s; add the values", list(texts(t.body[0].cells)))
	case t.header == nil:
		return 0, f.errorf(t.body[0].line(), "%d columns hold numbers, where one is wanted; keep that one, with a point for any decimals, or add a header and name it",
			len(found))
	}
	return 0, f.severalColumns(t.header[0].line, t.titlesOf(found))
}

func (f *File) severalColumns(line int, titles []string) error {
	return f.errorf(line, "several columns hold numbers (%s); name one after the file, as in (%q, %s)", list(titles), f.name, quote(titles[len(titles)-1]))
}
