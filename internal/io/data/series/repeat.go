package series

import (
	"fmt"
	"hash/maphash"
	"slices"
)

func (y tally) recordsIn(slot int, records []record) (found []record) {
	for k, r := range records {
		if y.slots[k] == slot {
			found = append(found, r)
		}
	}
	return found
}

// repeatedTime names the columns that tell apart the records of one time.
func (t *timedTable) repeatedTime(same []record) error {
	f, a, b := t.file, t.body[same[0].row], t.body[same[1].row]
	if same[0].row == same[1].row {
		return f.errorf(t.header[0].line, "two columns are headed %s; keep one", t.when(same[0].time))
	}
	differs := func(j int) bool {
		return slices.ContainsFunc(same, func(r record) bool { return t.body[r.row].cells[j].text != a.cells[j].text })
	}
	fault := fmt.Sprintf("%s is also on line %d", t.when(same[0].time), a.line())
	differing := slices.DeleteFunc(t.labelColumns(), func(j int) bool { return !differs(j) })
	if len(differing) == 0 && !t.wide { // a code under an unusual heading may do it
		differing = slices.DeleteFunc(inOrder(len(t.header)), func(j int) bool { return !differs(j) || slices.Contains(t.clock, j) })
	}
	adding := "or add them up with --sum"
	if !t.wide {
		adding += " (--count, if each is one case)"
	}
	if len(differing) == 0 {
		return f.errorf(b.line(), "%s; keep one row for each time%s", fault, f.advice(", "+adding, ""))
	}
	heading := t.title(differing[0])
	return f.errorf(b.line(), "%s, and the rows differ in %s; %s", fault, t.titles(differing), f.advice(
		fmt.Sprintf("pick some with %s, give each a column with %s, %s", flagWith("--where", heading+"="+a.cells[differing[0]].text), flagWith("--split", heading), adding),
		"keep the rows of one series only"))
}

// noteRepeatedRow tells of a row that is the same as another in every cell.
func (t *timedTable) noteRepeatedRow(records []record) {
	var hash maphash.Hash
	lines := make(map[uint64]int32, min(len(records), len(t.body)))
	for _, r := range records {
		if r.column != records[0].column { // a wide table's rows come again
			return
		}
		hash.Reset()
		for _, c := range t.body[r.row].cells {
			_, _ = hash.WriteString(c.text)
			_ = hash.WriteByte(0)
		}
		line, sum := t.body[r.row].line(), hash.Sum64()
		if earlier, seen := lines[sum]; seen {
			t.file.notef(line, "this row is the same as line %d, and --sum counts both; remove any that are repeats", earlier)
			return
		}
		lines[sum] = int32(line)
	}
}
