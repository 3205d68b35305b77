package series

import (
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/text/spell"
)

// A source is where the values of a column come from.
type source struct {
	choice
	column     int // of a long table
	cumulative bool
}

// sources gives the columns that were chosen, or else all that hold values.
func (t *timedTable) sources() (sources []source, err error) {
	switch {
	case t.asked.Count:
		sources, err = t.onlySource("count", "--count gives one column")
	case t.wide:
		sources, err = t.onlySource("value", "the times of "+t.file.name+" run across its header, so it has one column")
	case len(t.asked.choices) > 0:
		sources, err = t.chosenSources()
	default:
		sources, err = t.numericSources()
	}
	if err != nil {
		return nil, err
	}
	for _, name := range t.asked.Cumulative {
		if err := markCumulative(sources, name); err != nil {
			return nil, err
		}
	}
	return sources, nil
}

func (t *timedTable) onlySource(heading, why string) (sources []source, err error) {
	for _, c := range t.asked.choices {
		if fold(c.heading) != heading && !t.file.hasFlags {
			return nil, t.file.errorf(0, "the times run across the header, so the one column is %q, not %s", heading, quote(c.heading))
		} else if fold(c.heading) != heading {
			return nil, flagErrorf("--column: %s, called %s: name it as in --column cases=%[2]s, and pick rows with --where", why, heading)
		}
		sources = append(sources, source{choice: c})
	}
	if sources == nil {
		sources = []source{{choice: choice{heading, heading}}}
	}
	return sources, nil
}

func (t *timedTable) chosenSources() (sources []source, err error) {
	for _, c := range t.asked.choices {
		j, err := t.find("--column", c.heading)
		if err != nil {
			return nil, err
		}
		sources = append(sources, source{choice: c, column: j})
	}
	return sources, nil
}

func (t *timedTable) numericSources() (sources []source, err error) {
	var wanted []source
	var doubtful []int
	for j, c := range t.header {
		if slices.Contains(t.clock, j) || slices.Contains(t.filtered, j) || j == t.split {
			continue
		}
		s, sample := source{choice: choice{c.text, c.text}, column: j}, t.body.sample(j)
		isAsked := slices.ContainsFunc(t.asked.Wanted, s.answersTo)
		if isAsked || slices.ContainsFunc(t.asked.Cumulative, s.answersTo) {
			wanted = append(wanted, s)
		}
		switch isIndex := c.text == unnamed(0) && every(sample, isDigits); {
		case !isAsked && (isIndex || headsIdentifier(c.text) || headsTime(c.text) && most(sample, isNumberedDate)):
		case isAsked, 2*count(sample, isWord) <= len(sample):
			sources = append(sources, s)
		case some(sample, func(text string) bool { return isNumber(trim(strings.TrimRight(text, "%*"))) }):
			doubtful = append(doubtful, j)
		}
	}
	if slices.ContainsFunc(wanted, func(s source) bool { return slices.ContainsFunc(t.asked.Wanted, s.answersTo) }) {
		sources, doubtful = wanted, nil
	}
	if sources == nil && doubtful != nil { // reading it will show what is wrong
		return []source{{choice: choice{t.title(doubtful[0]), t.title(doubtful[0])}, column: doubtful[0]}}, nil
	}
	if sources == nil {
		return nil, t.file.errorf(t.header[0].line, "there is no column of values among %s; %s", list(texts(t.header)),
			t.file.advice("if each row is one case, give --count, or else name the column with --column", "add one, or name it after the file"))
	}
	if doubtful != nil {
		t.file.notef(t.header[0].line, "left out %s, where most cells are not plain numbers", t.titles(doubtful))
	}
	seen := map[string]bool{}
	for _, s := range sources {
		if seen[s.name] {
			return nil, t.file.errorf(t.header[0].line, "several columns are named %s; rename the others", quote(s.name))
		}
		seen[s.name] = true
	}
	return sources, nil
}

// answersTo reports whether name is the source's name or heading, or that of the group in which it is a cell.
func (s source) answersTo(name string) bool {
	group, _, _ := strings.Cut(s.name, "[")
	return slices.Contains([]string{fold(s.name), fold(s.heading), fold(group)}, fold(name))
}

// markCumulative goes by the exact name if there is one, since two sources may share a heading.
func markCumulative(sources []source, name string) error {
	var names []string
	for _, s := range sources {
		names = append(names, s.name)
	}
	found := false
	for i, s := range sources {
		if s.name == name || !slices.Contains(names, name) && s.answersTo(name) {
			sources[i].cumulative, found = true, true
		}
	}
	if !found {
		return flagErrorf("--cumulative %s: the series has no such column; %s", name, spell.Hint(name, names))
	}
	return nil
}

// read gives the cell and the value of each record.
func (t *timedTable) read(s source, records []record) (cells []cell, values []float64, err error) {
	if t.asked.Count {
		return nil, slices.Repeat([]float64{1}, len(records)), nil
	}
	cells = make([]cell, len(records))
	for k, r := range records {
		cells[k] = t.body[r.row].cells[s.column+int(r.column)]
	}
	whole := cells // of the column, which decides the notation, whatever --where leaves
	if t.wide && len(records) < len(t.body)*len(t.clock) {
		whole = nil
		for _, j := range t.clock {
			whole = append(whole, t.body.column(j)...)
		}
	} else if !t.wide && len(records) < len(t.body) {
		whole = t.body.column(s.column)
	}
	if values, err = t.file.values(cells, whole); err != nil {
		return nil, nil, err
	}
	t.blankSentinels(s, cells, values)
	return cells, values, nil
}

// blankSentinels takes -999 and -9999 for missing in a column that has nothing else below 0.
func (t *timedTable) blankSentinels(s source, cells []cell, values []float64) {
	isSentinel := func(x float64) bool { return x == -999 || x == -9999 }
	first := slices.IndexFunc(values, isSentinel)
	if first < 0 || slices.ContainsFunc(values, func(x float64) bool { return x < 0 && !isSentinel(x) }) {
		return
	}
	t.file.notef(cells[first].line, "took %s in %s to mark a missing value", cells[first].text, quote(s.name))
	for k, x := range values {
		if isSentinel(x) {
			values[k] = math.NaN()
		}
	}
}
