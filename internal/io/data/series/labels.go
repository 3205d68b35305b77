package series

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Labels gives the file's column of labels, without its heading or a total.
func (f *File) Labels() ([]string, error) {
	table := f.table
	if len(table) == 1 && !some(table[0].cells, isNumber) ||
		len(table) == 2 && table.width() > 2 && every(table[0].cells, isName) && every(table[1].cells, isNumber) {
		table = table.transposed() // the labels stand in a row
	}
	t, err := f.divide(table, f.labelsHaveHeader(table))
	if err != nil {
		return nil, err
	}
	t.body = f.withoutTotal(t.body)
	j, ok := labelColumn(t)
	if !ok {
		return nil, f.errorf(t.body[0].line(), "there is no column of labels; add one, or head it \"label\" if the labels are numbers")
	}
	return f.checkedLabels(t.body.column(j))
}

// labelsHaveHeader has no group to count the rows against, so it notes its doubts.
func (f *File) labelsHaveHeader(table grid) bool {
	first, last := table[0].cells, table[len(table)-1].cells
	has := startsWithHeader(table)
	doubtful := !has && isYears(first[1:]) && !isYears(last[1:])
	if len(first) == 1 || !slices.ContainsFunc(table, func(r row) bool { return some(r.cells, isValue) }) {
		// With no values beside the labels, only its wording tells a heading from a label.
		has = headsLabels(first[0].text) || first[0].text == "" || first[0].text == "x" && table[0].quoted // R's default
		doubtful = !has
	}
	if doubtful {
		f.notef(first[0].line, "took %s for the first label; if it is a heading, change it to \"label\"", quote(first[0].text))
	}
	return has
}

// labelColumn finds the first column that varies and is text, or is headed as
// labels are. Failing that, a leading column of rising whole numbers will do.
func labelColumn(t columns) (int, bool) {
	found := t.where(func(j int, cells []cell) bool {
		labels := most(cells, isName) || headsLabels(t.heading(j)) || j == 0 && t.body.width() > 1 && some(cells, isName)
		return labels && (varies(cells) || len(cells) == 1)
	})
	if len(found) > 1 && found[0] == 0 && t.hasIndex() && most(t.body.column(found[1]), isName) {
		return found[1], true
	}
	if len(found) > 0 {
		return found[0], true
	}
	first := t.body.column(0)
	return 0, most(first, isName) || t.body.width() > 1 && rises(first) && (t.body.width() == 2 || t.header != nil)
}

func rises(cells []cell) bool {
	previous := -1.0
	for _, c := range cells {
		x, ok := decimalPoint.parse(c.text)
		if !ok || x <= previous || !isDigits(looseKey(c.text)) {
			return false
		}
		previous = x
	}
	return true
}

func (f *File) checkedLabels(cells []cell) ([]string, error) {
	labels := make([]string, len(cells))
	lines := map[string]int{}
	for i, c := range cells {
		key := looseKey(c.text)
		switch {
		case c.text == "":
			return nil, f.errorf(c.line, "a label is blank; fill it in, or remove the row")
		case lines[key] != 0:
			return nil, f.repeatedLabel(c, lines[key])
		case strings.ContainsAny(c.text[:1], `[("`) && !strings.ContainsAny(c.text[1:], `])"`):
			return nil, f.errorf(c.line, "the label %s is cut short; put quotes around the whole of it", quote(c.text))
		}
		labels[i], lines[key] = norm.NFC.String(c.text), c.line
		if isDigits(key) && strings.Contains(c.text, ".") {
			labels[i] = key // 5, where numpy wrote 5.000000e+00
		}
	}
	return labels, nil
}

func isYears(cells []cell) bool {
	return len(cells) > 0 && every(cells, func(text string) bool {
		return len(text) == 4 && isDigits(text) && text >= "1900" && text <= "2100"
	})
}
