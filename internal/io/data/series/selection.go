package series

import (
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/text/note"
)

// Selection says what to take from a file. Each field but Wanted and Levels is the flag of its name.
type Selection struct {
	Where      []string // "Admin2=Whitman", or "Admin2!=Unassigned"
	Columns    []string // "cases=HEADER", or "HEADER"
	Cumulative []string // names of running totals

	Time, Sheet, Since, Until, Dates, Decimal, Dated, Split string

	Sum, Count, Weekly bool

	// Wanted is the columns that a command can use. If Columns is empty and the
	// file has some of them, the others are neither read nor remarked on.
	Wanted []string
	// Levels is the columns that a command wants as they stand, even if they only rise.
	Levels []string
}

func flagErrorf(format string, args ...any) error { return note.Errorf(note.Usage, format, args...) }

// A request is a Selection, checked as far as it can be without the file.
type request struct {
	Selection
	hints
	conditions   []condition
	choices      []choice
	since, until bound
	datedByStart bool
}

// A condition keeps the rows that have a label under a heading, or those that have not.
type condition struct {
	heading, label string
	negated        bool
}

// A choice gives a name to the column under a heading.
type choice struct{ name, heading string }

type bound struct {
	flag, text string
	time       float64
	dated      bool
}

var dateOrders = map[string]*dateOrder{"dmy": &dayFirst, "mdy": &monthFirst, "ymd": &yearFirst}

// Check finds the faults that show without a file. They are FlagErrors.
func (s Selection) Check() error {
	_, err := s.request()
	return err
}

func (s Selection) open(name string, raw []byte) (f *File, r request, err error) {
	if r, err = s.request(); err == nil {
		f, err = parse(name, raw, r.hints)
	}
	return f, r, err
}

func (s Selection) request() (r request, err error) {
	r = request{Selection: s, datedByStart: fold(s.Dated) == "start", hints: hints{
		hasFlags: true,
		sheet:    s.Sheet,
		order:    dateOrders[fold(s.Dates)],
		weeks:    map[string]*weekSystem{mmwrWeeks.flag: mmwrWeeks, isoWeeks.flag: isoWeeks}[fold(s.Dates)],
		decimal:  map[string]notation{"point": decimalPoint, "comma": decimalComma}[fold(s.Decimal)],
	}}
	switch {
	case s.Dates != "" && r.order == nil && r.weeks == nil:
		return r, flagErrorf("--dates %s: choose dmy, mdy or ymd, or for numbered weeks mmwr or iso", s.Dates)
	case s.Decimal != "" && r.decimal == 0:
		return r, flagErrorf("--decimal %s: choose point or comma", s.Decimal)
	case s.Dated != "" && !r.datedByStart && fold(s.Dated) != "end":
		return r, flagErrorf("--dated %s: choose start or end", s.Dated)
	case s.Count && s.Sum:
		return r, flagErrorf("--count counts rows and --sum adds their values: choose one")
	case s.Count && len(s.Cumulative) > 0:
		return r, flagErrorf("--count gives counts already, so it takes no --cumulative")
	}
	for _, text := range s.Where {
		heading, label, ok := strings.Cut(text, "=")
		heading, negated := strings.CutSuffix(heading, "!")
		if !ok || trim(heading) == "" {
			return r, flagErrorf("--where %s: write HEADER=VALUE, such as 'county=Whitman', or HEADER!=VALUE", text)
		}
		r.conditions = append(r.conditions, condition{trim(heading), trim(label), negated})
	}
	if r.choices, err = choices(s.Columns); err != nil {
		return r, err
	}
	if r.since, err = newBound("--since", s.Since, math.Inf(-1)); err != nil {
		return r, err
	}
	if r.until, err = newBound("--until", s.Until, math.Inf(1)); err != nil {
		return r, err
	}
	if r.since.dated == r.until.dated && r.since.time > r.until.time {
		return r, flagErrorf("--since %s is later than --until %s", s.Since, s.Until)
	}
	return r, nil
}

// concerns reports whether a time of the file may come to lie between --since and --until, once it is moved to the end of its week.
func (r request) concerns(time float64) bool { return r.since.time-6 <= time && time <= r.until.time }

func choices(texts []string) (all []choice, err error) {
	for _, text := range texts {
		name, heading, renamed := strings.Cut(text, "=")
		if !renamed {
			heading = name
		}
		c := choice{trim(name), trim(heading)}
		switch {
		case c.name == "" || c.heading == "":
			return nil, flagErrorf("--column %s: write NAME=HEADER, such as cases=new_positives, or HEADER alone", text)
		case c.name == "date" || c.name == "time":
			return nil, flagErrorf("--column %s: that name is kept for the time, whose column --time picks", text)
		case slices.ContainsFunc(all, func(other choice) bool { return other.name == c.name }):
			return nil, flagErrorf("--column %s: the name %s is given twice", text, c.name)
		}
		all = append(all, c)
	}
	return all, nil
}

func newBound(flag, text string, otherwise float64) (bound, error) {
	b := bound{flag: flag, text: trim(text), time: otherwise}
	if b.text == "" {
		return b, nil
	}
	var ok bool
	if b.time, ok = decimalPoint.parse(b.text); ok {
		return b, nil
	}
	// One date has no column to show the order of its day and month.
	if d, ok := splitDate(b.text); ok && (d.digits[0] == 4 || d.digits[2] == 4 && d.digits[0]*d.digits[1] == 0) {
		b.time, b.dated = d.in(dayFirst)
		if b.dated {
			return b, nil
		}
	}
	return b, flagErrorf("%s %s: write a date as year-month-day, such as 2020-03-18, or a day number", flag, text)
}
