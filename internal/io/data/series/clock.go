package series

import (
	"slices"
	"strings"
)

// findClock finds the column that gives the time, or the columns that give its year, month, week or day.
func (t *timedTable) findClock() ([]int, error) {
	f, line, pieces := t.file, t.header[0].line, t.calendarPieces()
	if t.asked.Time != "" {
		j, err := t.find("--time", t.asked.Time)
		if slices.Contains(pieces, j) {
			return pieces, err
		}
		return []int{j}, err
	}
	dates, weeks, others := t.candidates(holdsDates), t.candidates(f.holdsWeeks), t.candidates(holdsOtherTimes)
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(dates, weeks, pieces, others))))
	likely := narrowed(all, t.body.varies)
	likely = narrowed(likely, func(j int) bool { return !slices.Contains(t.filtered, j) })
	rivals := likely
	likely = narrowed(likely, func(j int) bool { return !headsStamp(t.heading(j)) })
	for _, best := range [...][]int{dates, weeks, pieces} {
		likely = narrowed(likely, func(j int) bool { return slices.Contains(best, j) })
	}
	if len(likely) > 0 && slices.Contains(pieces, likely[0]) {
		return pieces, nil
	}
	for _, name := range [...]string{"date", "time", "day"} {
		likely = narrowed(likely, func(j int) bool { return fold(t.heading(j)) == name })
	}
	switch {
	case len(likely) > 1:
		return nil, f.errorf(line, "%s could each be the time; %s", t.titles(likely),
			f.advice("pick one with "+flagWith("--time", t.title(likely[0])), `name the right one "date", or remove the others`))
	case len(likely) == 0:
		return nil, f.errorf(line, "no column among %s gives the time; %sadd one of dates, such as 2020-03-18, or one of day numbers headed \"day\"",
			list(texts(t.header)), f.advice("name it with --time HEADER, or ", ""))
	}
	j := likely[0]
	if piece(t.heading(j)) == "day" && !slices.Contains(dates, j) && (t.pieceColumn("month") >= 0 || t.pieceColumn("week") >= 0) {
		return nil, f.errorf(line, "the date is spread over several columns, with no year; join them into one, such as 2020-03-18%s",
			f.advice(", or give --time if one holds day numbers", ""))
	}
	if slices.Contains([]string{"date", "daterep"}, fold(t.heading(j))) { // weeks and days beside it only repeat it
		rivals = narrowed(rivals, func(j int) bool { return slices.Contains(dates, j) })
	}
	if len(rivals) > 1 {
		f.notef(line, "took the time from %s, among %s%s", quote(t.title(j)), t.titles(rivals), f.advice("; --time picks another", ""))
	}
	return likely, nil
}

func holdsDates(heading string, sample []cell) bool {
	return len(sample) > 0 && 2*count(sample, isDate) >= len(sample) ||
		(headsTime(heading) || headsWeeks(heading) || fold(heading) == "onset") && most(sample, isNumberedDate)
}

func holdsOtherTimes(heading string, sample []cell) bool {
	return headsTime(heading) && some(sample, hasDigit) || holdsMonths(heading, sample)
}

func holdsMonths(heading string, sample []cell) bool {
	return most(sample, isMonth) || piece(heading) == "month" && most(sample, func(text string) bool {
		_, _, ok := splitMonth(text)
		return ok
	})
}

// candidates lists the columns that pass a test and were not chosen as values.
func (t *timedTable) candidates(holds func(heading string, sample []cell) bool) (found []int) {
	for j := range t.header {
		chosen := slices.ContainsFunc(t.asked.choices, func(c choice) bool { return t.isNamed(j, c.heading) })
		if !chosen && holds(t.heading(j), t.body.sample(j)) {
			found = append(found, j)
		}
	}
	return found
}

// narrowed keeps the columns of which a test holds, unless it holds of none.
func narrowed(places []int, holds func(int) bool) []int {
	if !slices.ContainsFunc(places, holds) {
		return places
	}
	return slices.DeleteFunc(slices.Clone(places), func(j int) bool { return !holds(j) })
}

// calendarPieces finds columns that give a time together, the year first.
func (t *timedTable) calendarPieces() []int {
	year, month, week, day := t.pieceColumn("year"), t.pieceColumn("month"), t.pieceColumn("week"), t.pieceColumn("day")
	isFullYear := func(text string) bool { x, ok := decimalPoint.parse(text); return ok && isYear(int(x)) }
	isShort := func(text string) bool { return !isTime(text) && leadingDigits(text) <= 2 }
	switch {
	case year < 0 || !most(t.body.sample(year), isFullYear):
	case month >= 0 && day >= 0 && most(t.body.sample(day), isShort):
		return []int{year, month, day}
	case week >= 0 && most(t.body.sample(week), isShort):
		return []int{year, week}
	case month >= 0 && most(t.body.sample(month), isShort):
		return []int{year, month}
	}
	return nil
}

func (t *timedTable) pieceColumn(name string) int {
	return slices.IndexFunc(t.header, func(c cell) bool { return piece(c.text) == name })
}

func (t *timedTable) timeHeading() string {
	if t.wide {
		return ""
	}
	return strings.Join(t.titlesOf(t.clock), " ")
}

// timeCell joins the pieces of a row's time. A piece that is missing, or a first one that is a word, stands for the whole.
func (t *timedTable) timeCell(r row) cell {
	if len(t.clock) == 1 {
		return r.cells[t.clock[0]]
	}
	pieces := make([]string, 0, 3)
	for k, j := range t.clock {
		c := r.cells[j]
		if isAbsent(c.text) || !hasDigit(c.text) && (k == 0 || isSummary(c.text)) {
			return c
		}
		if !isDigits(c.text) {
			c.text = looseKey(c.text) // 2020.0
		}
		pieces = append(pieces, c.text)
	}
	return cell{strings.Join(pieces, " "), r.line()}
}
