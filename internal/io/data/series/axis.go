package series

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/text/spell"
)

// An axis finds a group's labels among a file's cells.
type axis struct {
	labels []string
	exact  map[string]int
	loose  map[string]int // by looseKey; -1 where two labels share one
}

func newAxis(labels []string) axis {
	a := axis{labels: labels, exact: map[string]int{}, loose: map[string]int{}}
	for i, label := range labels {
		a.exact[label] = i
		key := looseKey(label)
		if _, shared := a.loose[key]; shared {
			i = -1
		}
		a.loose[key] = i
	}
	return a
}

// looseKey is the same for "Child" and "child", and for 5, 05 and 5.0.
func looseKey(text string) string {
	for _, n := range [...]notation{decimalPoint, decimalComma} {
		if x, ok := n.parse(text); ok && !strings.ContainsRune(text, rune(n.other())) {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
	return fold(text)
}

func (a axis) size() int { return len(a.labels) }

func (a axis) find(text string) (int, bool) {
	if i, ok := a.exact[text]; ok {
		return i, true
	}
	i, ok := a.loose[looseKey(text)]
	return i, ok && i >= 0
}

func (a axis) has(text string) bool {
	_, ok := a.find(text)
	return ok
}

// hasName is has for labels that could not be mistaken for values.
func (a axis) hasName(text string) bool { return !isNumber(text) && a.has(text) }

// isIn reports whether the cells hold every label, and nothing else.
func (a axis) isIn(cells []cell) bool {
	seen := map[int]bool{}
	for _, c := range cells {
		i, ok := a.find(c.text)
		if !ok {
			return false
		}
		seen[i] = true
	}
	return len(seen) == a.size()
}

// counts recognises an index: 0, 1, 2… or 1, 2, 3…, also as R's V1, V2… or X1, X2….
func counts(cells []cell) bool {
	for _, form := range [...]string{"%d", "v%d", "x%d", "[%d,]", "[,%d]"} {
		for start := range 2 {
			i := 0
			for i < len(cells) && looseKey(cells[i].text) == fmt.Sprintf(form, start+i) {
				i++
			}
			if i == len(cells) {
				return true
			}
		}
	}
	return false
}

func inOrder(n int) []int {
	places := make([]int, n)
	for i := range places {
		places[i] = i
	}
	return places
}

// match gives the place on the axis of each cell. Each label must come once.
func (f *File) match(cells []cell, a axis) ([]int, error) {
	places := make([]int, len(cells))
	lines := make([]int, a.size())
	for i, c := range cells {
		place, ok := a.find(c.text)
		if !ok {
			return nil, f.unknownLabel(c, cells, a)
		}
		if lines[place] != 0 {
			return nil, f.repeatedLabel(c, lines[place])
		}
		places[i], lines[place] = place, c.line
	}
	if absent := slices.Index(lines, 0); absent >= 0 {
		return nil, f.errorf(cells[0].line, "the group's label %s is not in the file, which has %s; add its values", quote(a.labels[absent]), list(texts(cells)))
	}
	return places, nil
}

func (f *File) unknownLabel(c cell, cells []cell, a axis) error {
	mend := "make them agree"
	if isDate(c.text) || slices.ContainsFunc(words(c.text), func(word string) bool { return monthNumber(word) > 0 && hasDigit(c.text) }) {
		mend = "a spreadsheet may have turned a label such as 5-9 into a date, so format the labels as text and type it again"
	} else if nearest, ok := spell.Nearest(c.text, a.labels); ok && c.text != "" {
		mend = "did you mean " + quote(nearest) + "?"
	}
	return f.errorf(c.line, "%s is not a label of the group (the file has %s; the group has %s); %s",
		quote(c.text), list(distinct(texts(cells))), list(a.labels), mend)
}

func (f *File) repeatedLabel(c cell, earlier int) error {
	return f.errorf(c.line, "the label %s comes twice, first on line %d; keep one, or add them up", quote(c.text), earlier)
}

func distinct(all []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(text string) bool {
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
}

// findColumn gives the place of the heading name.
func (f *File) findColumn(header []cell, name string) (int, error) {
	if header == nil {
		return 0, f.errorf(f.table[0].line(), "there is no header, so no column %s; add a line of column names", quote(name))
	}
	for _, key := range [...]func(string) string{strings.Clone, looseKey} {
		named := func(c cell) bool { return key(c.text) == key(name) }
		if j := slices.IndexFunc(header, named); j >= 0 && slices.ContainsFunc(header[j+1:], named) {
			return 0, f.errorf(header[j].line, "several columns are named %s; rename the others", quote(name))
		} else if j >= 0 {
			return j, nil
		}
	}
	mend := "name one of them"
	if nearest, ok := spell.Nearest(name, texts(header)); ok {
		mend = "did you mean " + quote(nearest) + "?"
	}
	return 0, f.errorf(header[0].line, "there is no column %s among %s; %s", quote(name), list(texts(header)), mend)
}
