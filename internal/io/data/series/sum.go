package series

import (
	"maps"
	"math"
	"slices"
)

// noteUnevenSums tells of times that lack a row that others have, and of rows that come twice.
func (t *timedTable) noteUnevenSums(y tally, records []record) {
	var short []float64
	for sizes := range slices.Chunk(y.sizes, len(y.times)) {
		full := slices.Max(sizes)
		for i, size := range sizes {
			if 0 < size && size < full && t.asked.concerns(y.times[i]) {
				short = append(short, y.times[i])
			}
		}
	}
	slices.Sort(short)
	if len(short) > 0 {
		short = slices.Compact(short)
		done := "it added the rows that are there, which is too little unless an absent row means 0"
		if len(t.asked.Cumulative) > 0 {
			done += ", but left a running total missing once it had lost a row"
		}
		t.file.notef(0, "incomplete sums, of fewer than the %d rows that others have: %d (%s); %s",
			slices.Max(y.sizes), len(short), listOf(short, 3, t.when), done)
	}
	t.noteRepeatedRow(records)
}

// noteCorrections tells of negative values, which a sum would hide.
func (t *timedTable) noteCorrections(s source, records []record, values []float64) {
	var times []float64
	for k, r := range records {
		if values[k] < 0 && t.asked.concerns(r.time) {
			times = append(times, r.time)
		}
	}
	slices.Sort(times)
	if times != nil {
		t.file.notef(0, "%s: %d in %s (%s); added into their sums", corrections, len(times), quote(s.name), listOf(times, 3, t.when))
	}
}

// noteWholes tells of a label that seems to hold all the others, by its name or by coming to as much as they do.
func (t *timedTable) noteWholes(records []record, values []float64) {
	for _, j := range t.labelColumns() {
		if j == t.split || !t.body.varies(j) {
			continue
		}
		sums, all := map[string]float64{}, 0.0
		for k, r := range records {
			if !math.IsNaN(values[k]) {
				sums[t.body[r.row].cells[j].text] += values[k]
				all += values[k]
			}
			if len(sums) > 10*sampleSize { // these number the rows
				clear(sums)
				break
			}
		}
		for _, label := range slices.Sorted(maps.Keys(sums)) {
			sum, why := sums[label], ""
			switch {
			case len(sums) > 2 && sum > 0 && math.Abs(all-2*sum) <= 0.02*sum:
				why = "comes to about as much as all the others"
			case len(sums) > 1 && mayBeWhole(label) && sum >= all/4:
				why = "may hold the others"
			default:
				continue
			}
			t.file.notef(0, "%s under %s %s; if it is their total, --sum has counted them twice: leave it out with %s",
				quote(label), quote(t.title(j)), why, flagWith("--where", t.title(j)+"!="+label))
			return
		}
	}
}
