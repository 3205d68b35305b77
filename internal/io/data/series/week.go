package series

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A weekSystem numbers weeks. In both, week 1 is the first with four days in the year: the one that holds 4 January.
type weekSystem struct {
	name, flag string
	first      time.Weekday
}

var (
	mmwrWeeks = &weekSystem{"MMWR", "mmwr", time.Sunday}
	isoWeeks  = &weekSystem{"ISO", "iso", time.Monday}
)

func (s *weekSystem) other() *weekSystem {
	if s == isoWeeks {
		return mmwrWeeks
	}
	return isoWeeks
}

func (s *weekSystem) startOfYear(year int) float64 {
	fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC)
	return dayOf(fourth) - float64((fourth.Weekday()-s.first+7)%7)
}

// day gives the day that w names, or else its week's last, if the year has that week.
func (s *weekSystem) day(w writtenWeek) (float64, bool) {
	day := s.startOfYear(w.year) + float64(7*(w.week-1)+cmp.Or(w.day, 7)-1)
	return day, w.week <= 52 || day < s.startOfYear(w.year+1)
}

type writtenWeek struct {
	year, week, day int  // day is 0 if there is none
	marked          bool // a W or a word says that it is a week
}

// splitWeek reads 2020-W10, 2020-W10-3, "week 10 2020", and the unmarked 2020-10 and 202010.
func splitWeek(text string) (w writtenWeek, ok bool) {
	for text = strings.ToLower(text); text != ""; {
		var token string
		token, text = nextToken(text)
		number, _ := strconv.Atoi(token)
		switch {
		case strings.Contains("-/ _,", token):
		case slices.Contains([]string{"w", "wk", "week", "ew", "kw"}, token):
			w.marked = true
		case !isDigits(token) || number == 0:
			return w, false
		case len(token) == 6 && w.year+w.week == 0:
			w.year, w.week = number/100, number%100
		case len(token) == 4 && w.year == 0:
			w.year = number
		case len(token) <= 2 && w.week == 0:
			w.week = number
		case w.marked && w.day == 0 && number <= 7:
			w.day = number
		default:
			return w, false
		}
	}
	return w, isYear(w.year) && 1 <= w.week && w.week <= 53
}

func isMarkedWeek(text string) bool {
	w, ok := splitWeek(text)
	return ok && w.marked
}

// holdsWeeks judges a column. Unmarked weeks could be months or counts, so they need a heading or a flag.
func (f *File) holdsWeeks(heading string, sample []cell) bool {
	expected := headsWeeks(heading) || f.weeks != nil
	return most(sample, func(text string) bool {
		w, ok := splitWeek(text)
		return ok && (w.marked || expected)
	})
}

func headsWeeks(heading string) bool {
	name := squash(heading)
	return containsAny(strings.ReplaceAll(name, "weekly", ""), "week", "woche", "semana", "semaine") || name == "kw" || name == "wk"
}

// weekDates dates each week by its last day.
func (f *File) weekDates(heading string, cells []cell) ([]float64, unit, error) {
	written := make([]writtenWeek, len(cells))
	for i, c := range cells {
		var ok bool
		if written[i], ok = splitWeek(c.text); !ok || (written[i].day == 0) != (written[0].day == 0) {
			return nil, 0, f.errorf(c.line, "%s is not a week like the others; write a year and a week from 1 to 53, such as 2020-W09", quote(c.text))
		}
	}
	system, stated := f.weekSystemOf(heading, cells)
	lacks := func(s *weekSystem) int {
		return slices.IndexFunc(written, func(w writtenWeek) bool { _, ok := s.day(w); return !ok })
	}
	if i := lacks(system); i >= 0 && (stated || lacks(system.other()) >= 0) {
		return nil, 0, f.errorf(cells[i].line, "%d has no %s week 53; check the year, and whether these are %s weeks", written[i].year, system.name, system.other().name)
	} else if i >= 0 {
		system = system.other()
	}
	days := make([]float64, len(cells))
	for i, w := range written {
		days[i], _ = system.day(w)
	}
	if written[0].day != 0 {
		return days, inDates, nil
	}
	other := ""
	if !stated {
		other = "; if they are " + system.other().name + " weeks, " + f.advice("give --dates "+system.other().flag, "say so in their heading")
	}
	f.notef(cells[0].line, "took the times for %s weeks, each dated by its last day, so week %d of %d is %s %s%s",
		system.name, written[0].week, written[0].year, dateOf(days[0]).Weekday(), spellDay(days[0]), other)
	return days, inWeeks, nil
}

// weekSystemOf goes by the flag or the heading, or else by custom: 2020-W10 and 2020-10 are European, bare numbers American.
func (f *File) weekSystemOf(heading string, cells []cell) (system *weekSystem, stated bool) {
	switch name := squash(heading); {
	case f.weeks != nil:
		return f.weeks, true
	case containsAny(name, "mmwr", "cdc"):
		return mmwrWeeks, true
	case containsAny(name, "iso", "woche", "kw"):
		return isoWeeks, true
	case strings.Contains(name, "epi"):
		return mmwrWeeks, false
	case most(cells, func(text string) bool { return strings.ContainsAny(text, "-wW") }):
		return isoWeeks, false
	}
	return mmwrWeeks, false
}
