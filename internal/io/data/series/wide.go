package series

// timesAcross finds the columns of a wide table: those from the first that a time heads, less remarks and totals.
func (f *File) timesAcross(table grid) (across []int) {
	if len(table) == 1 {
		return nil
	}
	header := table[0].cells
	isHeading := func(text string) bool { return isTime(withoutX(text)) }
	if count(header, isHeading) < 2 {
		// Plain numbers are times only beside labels, and if nothing else is.
		if some(header, headsTime) || some(header, isTime) || some(table[1].cells, isTime) || isNumber(header[0].text) {
			return nil
		}
		isHeading = func(text string) bool { return isNumberedDate(withoutX(text)) }
		if len(header) > 3 && counts(header[1:]) && isNumber(header[1].text) && most(table[1:].sample(0), isWord) {
			isHeading = isNumber
		}
	}
	for j, c := range header {
		if isHeading(c.text) && most(table[1:].sample(j), isTime) {
			return nil // the first row of a table with no header
		}
		if isHeading(c.text) || across != nil && hasDigit(c.text) && !isSummary(c.text) {
			across = append(across, j)
		}
	}
	if count(header, isHeading) < 2 {
		return nil
	}
	return across
}

// withoutX undoes what R does to a heading that starts with a digit: X1.22.20.
func withoutX(text string) string {
	if len(text) > 1 && text[0] == 'X' && isDigit(text[1]) {
		return text[1:]
	}
	return text
}

// timeColumns reads the times in a wide table's header.
func (t *timedTable) timeColumns() (err error) {
	if t.asked.Time != "" || t.asked.Count {
		return flagErrorf("the times of %s run across its header, so it takes neither --time nor --count", t.file.name)
	}
	var cells []cell
	for _, j := range t.clock {
		cells = append(cells, cell{withoutX(t.header[j].text), t.header[j].line})
	}
	t.dropFootnotes()
	if t.times, t.unit, err = t.file.times("", cells); err == nil && t.unit == inDays {
		t.file.notef(cells[0].line, "took the headings %s for day numbers", list(texts(cells)))
	}
	return err
}
