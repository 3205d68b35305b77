package series

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/text/spell"
)

// A record is a row of a long table, or a cell of a wide one.
type record struct {
	time        float64
	row, column int32 // column is for a wide table
}

// pick gives the records that --where leaves. They keep the file's order, in which a large one is quickest to walk.
func (t *timedTable) pick() ([]record, error) {
	rows, err := t.matchingRows()
	if err != nil {
		return nil, err
	}
	if !t.wide {
		if rows, err = t.withoutUntimed(rows); err != nil {
			return nil, err
		}
	}
	if t.asked.Sum {
		rows = t.withoutTotals(rows)
	}
	records := make([]record, 0, len(rows))
	if t.wide {
		for k, j := range t.clock {
			for _, i := range rows {
				records = append(records, record{t.times[k], int32(i), int32(j)})
			}
		}
	} else {
		for _, i := range rows {
			records = append(records, record{time: t.times[i], row: int32(i)})
		}
	}
	return records, nil
}

// matchingRows keeps a row if, in each column named, it has one of the labels asked for and none of those refused.
func (t *timedTable) matchingRows() ([]int, error) {
	rows := inOrder(len(t.body))
	for _, j := range slices.Compact(slices.Sorted(slices.Values(t.filtered))) {
		key := memoized(looseKey)
		wanted, refused := map[string]bool{}, map[string]bool{}
		for k, c := range t.asked.conditions {
			if t.filtered[k] != j {
				continue
			}
			label := key(c.label)
			if !slices.ContainsFunc(t.body, func(r row) bool { return key(r.cells[j].text) == label }) {
				return nil, t.noSuchLabel(j, c.label)
			}
			if c.negated {
				refused[label] = true
			} else {
				wanted[label] = true
			}
		}
		rows = slices.DeleteFunc(rows, func(i int) bool {
			label := key(t.body[i].cells[j].text)
			return refused[label] || len(wanted) > 0 && !wanted[label]
		})
	}
	if len(rows) == 0 {
		return nil, flagErrorf("--where: no row of %s meets all of %s", t.file.name, list(t.asked.Where))
	}
	return rows, nil
}

func (t *timedTable) noSuchLabel(j int, label string) error {
	labels := distinct(texts(t.body.column(j)))
	hint := "it has " + list(labels)
	nearest, ok := spell.Nearest(label, labels)
	if i := slices.IndexFunc(labels, func(text string) bool { return containsAny(fold(text), fold(label)) }); !ok && i >= 0 && label != "" {
		nearest, ok = labels[i], true
	}
	if ok {
		hint = "did you mean " + quote(nearest) + "?"
	}
	return flagErrorf("--where: no row of %s has %s under %s; %s", t.file.name, quote(label), quote(t.title(j)), hint)
}

// withoutUntimed leaves out the rows with no time. Blanks that may stand for the time above, as under merged cells, are refused.
func (t *timedTable) withoutUntimed(rows []int) ([]int, error) {
	var untimed []cell
	all, last := len(rows), t.body[len(t.body)-1].line()
	rows = slices.DeleteFunc(rows, func(i int) bool {
		if math.IsNaN(t.times[i]) {
			untimed = append(untimed, t.timeCell(t.body[i]))
		}
		return math.IsNaN(t.times[i])
	})
	if untimed == nil {
		return rows, nil
	}
	blanks := slices.DeleteFunc(slices.Clone(untimed), func(c cell) bool { return c.text != "" || c.line == last })
	if len(rows) == 0 {
		blanks = untimed
	}
	if len(rows) == 0 || !t.asked.Count && (t.asked.Sum && len(blanks) > 0 || 10*len(blanks) > all) {
		return nil, t.file.errorf(blanks[0].line, "this row has no time (%s in all); fill it in, or write NA if it is not known", plural(len(blanks), "such row"))
	}
	t.file.notef(untimed[0].line, "left out %s of %d with no time under %s", plural(len(untimed), "row"), all, quote(t.timeHeading()))
	return rows, nil
}

// withoutTotals leaves out the rows labelled Total or All wherever others stand beside them, since a sum would count those twice.
func (t *timedTable) withoutTotals(rows []int) []int {
	for _, j := range t.labelColumns() {
		if j == t.split {
			continue
		}
		total := memoized(isTotal)
		isTotalRow := func(i int) bool { return total(t.body[i].cells[j].text) }
		first := slices.IndexFunc(rows, isTotalRow)
		if first < 0 || !slices.ContainsFunc(rows, func(i int) bool { return !isTotalRow(i) }) {
			continue
		}
		c, before := t.body[rows[first]].cells[j], len(rows)
		rows = slices.DeleteFunc(rows, isTotalRow)
		t.file.notef(c.line, "left out %s with %s under %s, as the total of the others; %s reads it alone",
			plural(before-len(rows), "row"), quote(c.text), quote(t.title(j)), flagWith("--where", t.title(j)+"="+c.text))
	}
	return rows
}

// labelColumns lists the columns that say what a row is about, those of text first.
func (t *timedTable) labelColumns() []int {
	var named, coded []int
	for j := range t.header {
		switch {
		case slices.Contains(t.clock, j):
		case most(t.body.sample(j), isWord):
			named = append(named, j)
		case headsIdentifier(t.heading(j)):
			coded = append(coded, j)
		}
	}
	return append(named, coded...)
}

// memoized remembers what a function gives, since a long column has few labels.
func memoized[T any](of func(string) T) func(string) T {
	const most = 100_000
	known := map[string]T{}
	return func(text string) T {
		result, ok := known[text]
		if !ok {
			result = of(text)
			if len(known) < most {
				known[text] = result
			}
		}
		return result
	}
}
