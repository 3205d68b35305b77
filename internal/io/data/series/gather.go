package series

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A tally gives each record a slot: its time among those of its label under --split.
type tally struct {
	times  []float64
	labels []string // one empty label if nothing is split
	slots  []int    // of each record: label * len(times) + time
	sizes  []int32  // of each slot: how many records it has
}

// gather turns records into columns with one value for each time.
func (t *timedTable) gather(records []record, sources []source) (times []float64, columns []Column, err error) {
	y, err := t.tally(records, len(sources))
	if err != nil {
		return nil, nil, err
	}
	if !t.asked.Sum && !t.asked.Count {
		if slot := slices.IndexFunc(y.sizes, func(n int32) bool { return n > 1 }); slot >= 0 {
			return nil, nil, t.repeatedTime(y.recordsIn(slot, records))
		}
	}
	if t.asked.Sum {
		t.noteUnevenSums(y, records)
	}
	for i, s := range sources {
		cells, values, err := t.read(s, records)
		if err != nil {
			return nil, nil, err
		}
		if t.asked.Sum && i == 0 {
			t.noteWholes(records, values)
		}
		if t.asked.Sum {
			t.noteCorrections(s, records, values)
		}
		columns = append(columns, t.add(y, s, cells, values)...)
	}
	return y.times, columns, nil
}

func (t *timedTable) tally(records []record, sources int) (y tally, err error) {
	y.times = make([]float64, len(records))
	for k, r := range records {
		y.times[k] = r.time
	}
	slices.Sort(y.times)
	y.times = slices.Clone(slices.Compact(y.times))
	if t.asked.Count {
		if y.times, err = t.everyTime(y.times); err != nil {
			return y, err
		}
	}
	y.labels, y.slots = t.splitLabels(records)
	if len(y.labels)*len(y.times) > MaxCells/sources {
		return y, t.file.errorf(0, "the series would have more than %d million values; keep fewer with --where or --column", MaxCells/1_000_000)
	}
	y.sizes = make([]int32, len(y.labels)*len(y.times))
	for k, r := range records {
		at, _ := slices.BinarySearch(y.times, r.time)
		y.slots[k] = y.slots[k]*len(y.times) + at
		y.sizes[y.slots[k]]++
	}
	return y, nil
}

// everyTime gives each day, week or month from the first of a line list's times to the last.
func (t *timedTable) everyTime(seen []float64) (times []float64, err error) {
	const mostDays = 1_000_000
	first, last := seen[0], seen[len(seen)-1]
	if last-first > mostDays {
		return nil, t.file.errorf(0, "the rows span more than a million days, from %s to %s; check those times", t.when(first), t.when(last))
	}
	weekly := true
	var afterLull []float64
	for i, day := range seen {
		if day != math.Floor(day) {
			return nil, t.file.errorf(0, "--count needs whole days, but a row has day %s; round the times", spellNumber(day))
		}
		if i > 0 && day-seen[i-1] > 366 {
			afterLull = append(afterLull, day)
		}
		weekly = weekly && math.Mod(day-first, 7) == 0
	}
	if afterLull != nil {
		t.file.notef(0, "no row for over a year before %s, which counts as no cases; check for a mistyped year", listOf(afterLull, 3, t.when))
	}
	step := 1.0
	if t.unit == inWeeks || headsWeeks(t.timeHeading()) && weekly {
		step = 7
	} else if weekly && len(seen) >= 6 && t.unit != inMonths { // by chance, less than once in 16,000
		step = 7
		t.file.notef(0, "all rows fall on one day of the week, so they are counted by week")
	}
	for day := first; day <= last; day += step {
		if t.unit != inMonths || dateOf(day+1).Day() == 1 {
			times = append(times, day)
		}
	}
	return times, nil
}

// splitLabels gives the labels under --split, in an order that the rows' does not change, and the place of each record's.
func (t *timedTable) splitLabels(records []record) (labels []string, places []int) {
	places = make([]int, len(records))
	if t.split < 0 {
		return []string{""}, places
	}
	key, spellings := memoized(looseKey), map[string]string{}
	for _, r := range records {
		text := t.body[r.row].cells[t.split].text
		if other, seen := spellings[key(text)]; !seen || text < other {
			spellings[key(text)] = text
		}
	}
	labels = slices.SortedFunc(maps.Values(spellings), func(a, b string) int {
		x, _ := strconv.Atoi(a[:leadingDigits(a)]) // so that 5-9 comes before 10-14
		y, _ := strconv.Atoi(b[:leadingDigits(b)])
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
	})
	place := map[string]int{}
	for i, label := range labels {
		place[key(label)] = i
	}
	for k, r := range records {
		places[k] = place[key(t.body[r.row].cells[t.split].text)]
	}
	return labels, places
}

// add gives a source's column for each label. A sum with a missing part is missing.
func (t *timedTable) add(y tally, s source, cells []cell, values []float64) []Column {
	n, sums := len(y.times), make([]float64, len(y.sizes))
	columns := make([]Column, len(y.labels))
	for i, label := range y.labels {
		columns[i] = Column{Name: s.name, Values: sums[i*n:][:n:n], Cumulative: s.cumulative}
		if t.split >= 0 {
			columns[i].Name = cellName(s.name, label)
		}
	}
	for k, slot := range y.slots {
		sums[slot] += values[k]
		if math.IsNaN(values[k]) && isSuppressed(cells[k].text) {
			columns[slot/n].Suppress(slot % n)
		}
	}
	var before int32 // the most rows that a time of this label has had
	for slot, size := range y.sizes {
		if slot%n == 0 {
			before = 0
		}
		// A running total that loses a row loses that row's whole past, which would pass for a correction.
		before = max(before, size)
		if size == 0 && !t.asked.Count || s.cumulative && size < before || math.IsInf(sums[slot], 0) {
			sums[slot] = math.NaN()
		}
	}
	return columns
}

// cellName gives cases[north], or cases[child,north] if the name is a cell already.
func cellName(name, label string) string {
	if start, ok := strings.CutSuffix(name, "]"); ok {
		return start + "," + label + "]"
	}
	return name + "[" + label + "]"
}
