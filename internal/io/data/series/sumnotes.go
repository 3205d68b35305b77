package series

import (
	"hash/maphash"
	"maps"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/io/data/grid"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// This file notes the faults that Sum would otherwise hide.

// noteIncompleteSums notes the times that have fewer rows than others.
func (t *timedTable) noteIncompleteSums(b binning) {
	var incomplete []float64
	for sizes := range slices.Chunk(b.sizes, len(b.times)) {
		full := slices.Max(sizes)
		for i, size := range sizes {
			if 0 < size && size < full && t.query.mayKeep(b.times[i]) {
				incomplete = append(incomplete, b.times[i])
			}
		}
	}
	if incomplete == nil {
		return
	}
	slices.Sort(incomplete)
	incomplete = slices.Compact(incomplete)
	treatment := "it added the rows that are there, which is too little unless an absent row means 0"
	if len(t.query.Cumulative) > 0 {
		treatment += ", but left a running total missing once it had lost a row"
	}
	t.file.Note(0, note.Infof(note.SuspectData, "incomplete sums, of fewer than the %d rows that others have: %d (%s); %s",
		slices.Max(b.sizes), len(incomplete), grid.ListFunc(incomplete, 3, t.when), treatment))
}

// noteDuplicateRow notes the first row that is the same as another in every cell.
func (t *timedTable) noteDuplicateRow(records []record) {
	var hash maphash.Hash
	lines := make(map[uint64]int32, min(len(records), len(t.Body)))
	for _, r := range records {
		if r.column != records[0].column { // a wide table's rows come again for each column
			return
		}
		hash.Reset()
		for _, c := range t.Body[r.row].Cells {
			_, _ = hash.WriteString(c.Text)
			_ = hash.WriteByte(0)
		}
		line := t.Body[r.row].Line()
		sum := hash.Sum64()
		if earlier, seen := lines[sum]; seen {
			t.file.Note(line, note.Infof(note.SuspectData, "this row is the same as line %d, and %v counts both", earlier, option.Sum).
				Hintf("remove any that are repeats"))
			return
		}
		lines[sum] = int32(line)
	}
}

// noteHiddenCorrections notes the negative values that go into sums.
func (t *timedTable) noteHiddenCorrections(s source, records []record, values []float64) {
	var times []float64
	for k, r := range records {
		if values[k] < 0 && t.query.mayKeep(r.time) {
			times = append(times, r.time)
		}
	}
	if times == nil {
		return
	}
	slices.Sort(times)
	t.file.Note(0, note.Infof(note.SuspectData, "%s: %d in %s (%s); added into their sums",
		negativeValues, len(times), grid.Quote(s.name), grid.ListFunc(times, 3, t.when)))
}

// noteHiddenTotal notes a label that seems to be the total of the others, by its name or because it is within 2% of their sum.
func (t *timedTable) noteHiddenTotal(records []record, values []float64) {
	for _, j := range t.labelColumns() {
		if j == t.splitColumn || !t.Body.Varies(j) {
			continue
		}
		sums, all := t.sumByLabel(j, records, values)
		for _, label := range slices.Sorted(maps.Keys(sums)) {
			sum := sums[label]
			var why string
			switch {
			case len(sums) > 2 && sum > 0 && math.Abs(all-2*sum) <= 0.02*sum:
				why = "comes to about as much as all the others"
			case len(sums) > 1 && mayBeTotal(label) && sum >= all/4:
				why = "may hold the others"
			default:
				continue
			}
			n := note.Infof(note.SuspectData, "%s under %s %s; if it is their total, %v has counted them twice",
				grid.Quote(label), grid.Quote(t.Title(j)), why, option.Sum)
			t.file.Note(0, n.Hintf("leave it out with %v", option.Where.Is(t.Title(j)+"!="+label)))
			return
		}
	}
}

// sumByLabel adds up the values for each label in column j, and for all. It gives nothing if the labels are so many that they must number the rows.
func (t *timedTable) sumByLabel(j int, records []record, values []float64) (sums map[string]float64, all float64) {
	const maxLabels = 10_000
	sums = map[string]float64{}
	for k, r := range records {
		if !math.IsNaN(values[k]) {
			sums[t.Body[r.row].Cells[j].Text] += values[k]
			all += values[k]
		}
		if len(sums) > maxLabels {
			return nil, 0
		}
	}
	return sums, all
}
