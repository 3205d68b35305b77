package series

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// A reading is a file, with "|" for its line ends, and what it must give: the
// series as show writes it, or "error: " or "flag: " and a part of the message.
type reading struct {
	name, file string
	selection  Selection
	want, note string
}

// show writes "times; name values; …", with 2020- left off and ~ for a suppressed value.
func show(s *Series) string {
	var times []string
	for _, t := range s.Times {
		times = append(times, strings.TrimPrefix(strings.TrimPrefix(s.When(t), "2020-"), "day "))
	}
	text := strings.Join(times, " ")
	for _, c := range s.Columns {
		text += "; " + c.Name
		for i, x := range c.Values {
			if c.IsSuppressed(i) && math.IsNaN(x) {
				text += " ~"
			} else {
				text += fmt.Sprint(" ", x)
			}
		}
	}
	return text
}

func read(file string, selection Selection) (*Series, error) {
	return Read("f.csv", []byte(strings.ReplaceAll(file, "|", "\n")), selection)
}

func checkSeries(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			s, err := read(r.file, r.selection)
			if kind, fault, _ := strings.Cut(r.want, ": "); kind == "error" || kind == "flag" {
				if err == nil || !strings.Contains(err.Error(), fault) || (note.KindOf(err) == note.Usage) != (kind == "flag") {
					t.Fatalf("got %#v; want %s", err, r.want)
				}
				return
			}
			must(t, err)
			if got := show(s); got != r.want {
				t.Errorf("got %s; want %s", got, r.want)
			}
			if notes := strings.Join(s.Notes.Say(option.Neutral), "\n"); !strings.Contains(notes, r.note) || r.note == "" && notes != "" {
				t.Errorf("notes are %q; want %q", notes, r.note)
			}
		})
	}
}

// daily writes a row for each value, from a day of March 2020 on. The 1st was a Sunday. "_" leaves the row out.
func daily(first int, values string) string {
	file := "date,n"
	for i, value := range strings.Fields(values) {
		if value != "_" {
			file += time.Date(2020, 3, first+i, 0, 0, 0, 0, time.UTC).Format("|2006-01-02,") + value
		}
	}
	return file
}

func TestForms(t *testing.T) {
	const want = "03-12 03-13; n 987 1204"
	var none Selection
	named := Selection{Columns: []string{"n=VALUE"}}
	checkSeries(t, []reading{
		{"newest first", "date,n|2020-03-13,1204|2020-03-12,987", none, want, ""},
		{"European", "Datum;n|12.03.2020;987|13.03.2020;1.204", none, want, "thousands"},
		{"Spanish months", "fecha;n|12 de marzo de 2020;987|13 mar 2020;1204", none, want, ""},
		{"title and footnotes", "Report,2020-05-01|date,n|2020-03-12,987|2020-03-13,1204|Total,2191|Updated 2020-05-01", none, want, `left out "Total"`},
		{"joined files", "date,n|2020-03-12,987|date,n|2020-03-13,1204", none, want, "repeat of the header"},
		{"comment", "date,n|#2020-03-11,5|2020-03-12,987|2020-03-13,1204", none, want, "f.csv:2: left out 1 row"},
		{"identifiers", ",date,FIPS,case_id,Lat,n|0,2020-03-12,6,1,46.5,987|1,2020-03-13,6,2,46.5,1204", none, want, ""},
		{"no header", "2020-03-12,987|2020-03-13,1204", Selection{Columns: []string{"n=column 2"}}, want, "no header"},
		{"wide", "Report,2020-05-01|place,3/13/20,3/12/20,Total|A,1204,987,2191", named, want, "above"},
		{"wide from R", "place,X3.12.20,X3.13.20|A,987,1204", named, want, "12 March 2020"},
		{"wide serials", "place,43902,43903|A,987,1204", named, want, "spreadsheet"},
		{"wide, a damaged date", "place,3/12/20,3/13/20,3/14/2O|A,1,2,3", none, "error: is not a date", ""},
		{"wide, a date twice", "place,2020-03-12,2020-03-12|A,1,2", none, "error: two columns", ""},
		{"wide, no such column", "place,2020-03-12,2020-03-13|A,1,2", Selection{Columns: []string{"A"}}, "flag: cases=value", ""},
		{"numbers as headings", "day,0,5|1,3,4|2,5,6", none, "1 2; 0 3 5; 5 4 6", ""},
		{"spaces", "day n|1 <5|2 <5|3 7", none, "1 2 3; n ~ ~ 7", "suppressed counts: 2"},
		{"bare thousands", "day,a,b|1,1,204,|2,987,2", none, "1 2; a 1 987; b 204 2", "one cell too many"},
		{"marks", daily(1, "NA X - -999 0 * 3"), none, "03-01 03-02 03-03 03-04 03-05 03-06 03-07; n NaN NaN NaN NaN 0 ~ 3", "missing values: 4"},
		{"damaged", daily(1, "1 2 3x"), none, `error: f.csv:4: "3x" is not a number`, ""},
		{"comma", "day;n|1;1,204", none, "error: --decimal point for the first", ""},
		{"comma, settled", "day;n|1;1,204", Selection{Decimal: "comma"}, "1; n 1.204", ""},
		{"comma, contradicted", "day;n|1;1,2", Selection{Decimal: "point"}, "error: check --decimal", ""},
		{"comma, settled by other rows", "day;g;n|1;a;1,204|1;b;987", Selection{Where: []string{"g=a"}}, "1; n 1204", "thousands"},
		{"wanted", "day,n,junk|1,5,2|2,4,-1|3,4,x2", Selection{Wanted: []string{"N", "m"}}, "1 2 3; n 5 4 4", ""},
		{"running total", daily(1, "1 3 3 6 8 9"), none, "03-01 03-02 03-03 03-04 03-05 03-06; n 1 3 3 6 8 9", "--cumulative n"},
	})
}

// The weeks' ends are from Python: date.fromisocalendar, and for MMWR the first week with four days in the year.
func TestTimes(t *testing.T) {
	var none Selection
	checkSeries(t, []reading{
		{"ambiguous", "date,n|01/03/2020,1|02/03/2020,2", none, "error: --dates dmy for the first, or --dates mdy", ""},
		{"settled", "date,n|01/03/2020,1|02/03/2020,2", Selection{Dates: "dmy"}, "03-01 03-02; n 1 2", ""},
		{"contradicted", "date,n|13/03/2020,1", Selection{Dates: "mdy"}, "error: --dates", ""},
		{"settled by other rows", "date,g,n|01/03/2020,a,1|13/03/2020,b,2", Selection{Where: []string{"g=a"}}, "03-01; n 1", ""},
		{"MMWR", "YEAR,WEEK,n|2014,53,1|2015,1,2", none, "2015-01-03 2015-01-10; n 1 2", "MMWR weeks"},
		{"MMWR, joined", "epiweek,n|202001,1|202002,2", none, "01-04 01-11; n 1 2", "MMWR weeks"},
		{"ISO", "when,n|2015-W01,1|2015W2,2", none, "2015-01-04 2015-01-11; n 1 2", "ISO weeks"},
		{"ISO by flag", "year,week,n|2015,1,1", Selection{Dates: "iso"}, "2015-01-04; n 1", "ISO weeks"},
		{"ISO by its week 53", "year,week,n|2015,53,1", none, "2016-01-03; n 1", "ISO weeks"},
		{"ISO days", "date,n|2020-W01-1,1|2020-W01-2,2", none, "2019-12-30 2019-12-31; n 1 2", ""},
		{"no week 53", "MMWR year,MMWR week,n|2015,53,1", none, "error: no MMWR week 53", ""},
		{"weeks with no year", "week,n|1,5|2,6", Selection{Time: "week"}, "7 14; n 5 6", "ends on day 7"},
		{"years", "year,n|2019,5|2020,6", Selection{Time: "year"}, "error: does not count days", ""},
		{"months", "month,n|2020-01,1|Feb 2020,2", none, "01-31 02-29; n 1 2", "no regular spacing"},
		{"months or weeks", "when,n|2020-12,1|2020-13,2", none, "error: --dates iso", ""},
		{"a stamp", "date,update,n|43891,2020-05-01,5|43892,2020-05-02,6", none, "03-01 03-02; n 5 6", `took the time from "date"`},
		{"a stamp beside weeks", "year,week,updated,n|2020,1,2020-05-01,5|2020,2,2020-05-02,6", none, "01-04 01-11; n 5 6", "MMWR"},
		{"merged dates", "date,g,n|2020-03-01,a,1|,b,2|2020-03-02,a,3|,b,4", none, "error: f.csv:3: this row has no time", ""},
		{"first days", "WeekStart,n|2020-03-01,1|2020-03-08,2", none, "03-01 03-08; n 1 2", "--dated start"},
		{"moved", "WeekStart,n|2020-03-01,1|2020-03-08,2", Selection{Dated: "start", Since: "2020-03-14"}, "03-14; n 2", ""},
		{"sparse weeks moved", "WeekStart,n|2020-03-01,1|2020-03-29,2", Selection{Dated: "start"}, "03-07 04-04; n 1 2", "3 rows missing"},
		{"months moved", "date,n|2020-01-01,1|2020-02-01,2", Selection{Dated: "start"}, "01-31 02-29; n 1 2", "calendar months"},
		{"nothing left", daily(1, "1 2"), Selection{Since: "2021-01-01"}, "flag: runs from 2020-03-01", ""},
		{"a day for a date", daily(1, "1 2"), Selection{Until: "5"}, "flag: --until 5", ""},
	})
}

func TestRowsOfOneDate(t *testing.T) {
	const regions = "day,code,name,n|1,06,a,1|1,53,b,2|1,41,c,7|2,06,a,3|2,53,b,<5|2,41,c,9|3,06,a,|3,53,b,4|3,41,c,8"
	sum := Selection{Sum: true}
	checkSeries(t, []reading{
		{"refused", regions, Selection{}, `error: differ in "name", "code"; pick some with --where name=a`, ""},
		{"a code", regions, Selection{Where: []string{"CODE = 6"}}, "1 2 3; n 1 3 NaN", "missing"},
		{"either", regions, Selection{Where: []string{"name=a", "name=C"}, Sum: true}, "1 2 3; n 8 12 NaN", "missing part"},
		{"all but", regions, Selection{Where: []string{"name!=a", "name!=b"}}, "1 2 3; n 7 9 8", ""},
		{"neither", regions, Selection{Where: []string{"name=a", "code=53"}}, "flag: meets all", ""},
		{"sum", regions, sum, "1 2 3; n 10 ~ NaN", "suppressed"},
		{"split", "day,age,n|1,10-14,1|1,5-9,2|2,5-9,3", Selection{Split: "age", Columns: []string{"cases=n"}}, "1 2; cases[5-9] 2 3; cases[10-14] 1 NaN", "missing"},
		{"a total", "day,g,n|1,a,1|1,Total,3|1,b,2", sum, "1; n 3", `"Total"`},
		{"a total by its size", "day,g,n|1,a,1|1,Spain,3|1,b,2", sum, "1; n 6", "--where 'g!=Spain'"},
		{"an absent row", "day,g,n|1,a,1|1,b,2|2,a,3", sum, "1 2; n 3 3", "incomplete sums"},
		{"an absent total", "day,g,n|1,a,1|1,b,20|2,a,3|3,a,4|3,b,22", Selection{Sum: true, Cumulative: []string{"n"}}, "1 2 3; n NaN NaN 5", "whole gap"},
		{"an unknown day", "day,g,n|1,a,1|Unknown,a,9|1,b,2", sum, "1; n 3", "1 row of 3 with no time"},
		{"an unknown day elsewhere", "day,g,n|1,a,1|,a,9|1,b,2", Selection{Where: []string{"g=b"}}, "1; n 2", ""},
		{"a row twice", "day,g,n|1,a,1|1,a,1", sum, "1; n 2", "same as line 2"},
		{"a hidden correction", "day,g,n|1,a,-1|1,b,5", sum, "1; n 4", "negative"},
		{"line list", "onset,sex|2020-03-03,f|NA,m|2020-03-01,m|2020-03-03,f", Selection{Count: true, Split: "sex"}, "03-01 03-02 03-03; count[f] 0 0 2; count[m] 1 0 0", "1 row of 4"},
		{"a list of dates", "March 18, 2020|March 18, 2020", Selection{Count: true, Columns: []string{"n=count"}}, "03-18; n 2", "no header"},
		{"a list of weeks", "week|2020-W01|2020-W03", Selection{Count: true}, "01-05 01-12 01-19; count 1 0 1", "ISO"},
	})
}

func TestTotalsAndWeeks(t *testing.T) {
	const ones = " 1 1 1 1 1 1 1 "
	weekly, totals := Selection{Weekly: true}, []string{"n"}
	checkSeries(t, []reading{
		{"differences", daily(1, "5 8 7"), Selection{Cumulative: totals}, "03-01 03-02 03-03; n NaN 3 -1", "negative"},
		{"before the cut", daily(1, "5 8 9"), Selection{Cumulative: totals, Since: "2020-03-02"}, "03-02 03-03; n 3 1", ""},
		{"no such total", daily(1, "5 8"), Selection{Cumulative: []string{"m"}}, "flag: --cumulative m", ""},
		{"whole weeks", daily(7, "9"+ones+"9"), weekly, "03-14; n 7", "not a whole week"},
		{"broken weeks", daily(1, ones+"1 _ 1 1 1 1 1 1 NA 1 1 1 1 1 1 <5 1 1 1 1 1"), weekly, "03-07 03-14 03-21 03-28; n 7 NaN NaN ~", "missing part"},
		{"weeks of a total", daily(6, "1 2 3 NA _ 6 7 8 12"), Selection{Weekly: true, Cumulative: totals}, "03-14; n 10", "not a whole week"},
		{"weeks already", "date,n|2020-03-07,1|2020-03-14,2", weekly, "03-07 03-14; n 1 2", ""},
		{"other weeks", "date,n|2020-03-08,1|2020-03-15,2", weekly, "error: Sunday", ""},
	})
	s, err := read("day,n|1,5|2,NA|3,9|6,10", Selection{Cumulative: totals})
	must(t, err)
	if got := fmt.Sprint(s.Column(" N ").Values, s.Column("n").From); got != "[NaN NaN 4 1] [NaN NaN 1 3]" {
		t.Errorf("the counts and their starts are %s", got)
	}
}

func TestPeriod(t *testing.T) {
	for days, want := range map[string]float64{
		"1 2 3 6 7":                       1,
		"0 7 21 35 63":                    7,
		"4 14 21 28 42 49":                7,
		"0 7 15 21 28 35 42":              7,
		"0.1 0.2 0.3 0.5":                 0.1,
		"0 2 3 6 11 15 17":                0,
		"1 2 3 4 5 6 7 8 9 16 23 30 37":   0,
		"1 2 3 4 5 12 19 26 33 40 47 54 ": 0,
		"0 63":                            0,
		"0 14 28 56":                      14,
		"3":                               0,
	} {
		s, err := read("day,n|"+strings.Join(strings.Fields(days), ",1|")+",1", Selection{})
		must(t, err)
		if s.Period != want {
			t.Errorf("the period of %s is %g; want %g", days, s.Period, want)
		}
	}
}

func TestWrongFlags(t *testing.T) {
	for _, s := range []Selection{
		{Dates: "dym"}, {Decimal: "dot"}, {Dated: "middle"}, {Where: []string{"a"}}, {Columns: []string{"a="}}, {Columns: []string{"a=n", "a=n"}},
		{Since: "1/2/2020"}, {Since: "2020-02-30"}, {Since: "3", Until: "2"}, {Sum: true, Count: true}, {Sheet: "a"}, {Time: "b"}, {Split: "b"},
	} {
		if _, err := read(daily(1, "1 2"), s); err == nil || note.KindOf(err) != note.Usage {
			t.Errorf("%+v gave %v", s, err)
		}
	}
}

func TestTable(t *testing.T) {
	table, err := ReadTable("f", []byte("End,kind,id\n13/1/2024,quantile,0.5\n6/1/2024,pmf,stable\n,quantile,NA\n"), Selection{})
	must(t, err)
	dates, err := table.Dates("end")
	must(t, err)
	kinds, err := table.Texts("kind")
	must(t, err)
	levels, err := table.Filter(func(i int) bool { return kinds[i] == "quantile" }).Numbers("id")
	must(t, err)
	if got := fmt.Sprint(dates, levels); got != "[19735 19728 NaN] [0.5 NaN]" {
		t.Errorf("got %s", got)
	}
	if _, err := table.Numbers("id"); err == nil || table.Has("value") || Key("06") != Key("6") {
		t.Error("text passed for a number, a column was invented, or 06 is not 6")
	}
}

func FuzzSeries(f *testing.F) {
	for i, seed := range []string{
		daily(6, "1 2 NA _ <5 6 7 8 12 -1"), "g,3/12/20,3/13/20|a,1,2|Total,1,2", "year,week,g,n|2014,53,a,1|2015,1,b,2", "month;n|2020-01;1,5|Feb 2020;2",
		"day,g,n|1,a,1|1,b,2|2.5,a,3", "date|March 18, 2020|2020-W10-1", "year,month,day,n|2020,3,1,5", "WeekStart,n|43891,1|43898,2|43905,3",
	} {
		f.Add([]byte(strings.ReplaceAll(seed, "|", "\n")), uint8(37*i))
	}
	f.Fuzz(func(t *testing.T, raw []byte, flags uint8) {
		pick := func(bit int, value string) string { return value[:len(value)*int(flags>>bit&1)] }
		s, err := Read("f", raw, Selection{
			Sum: flags&1 != 0, Count: flags&2 != 0, Weekly: flags&4 != 0, Cumulative: strings.Fields(pick(3, "n")),
			Split: pick(4, "g"), Dated: pick(5, "start"), Since: pick(6, "2020-03-08"), Where: strings.Fields(pick(7, "g=a")),
		})
		if err != nil {
			return
		}
		if len(s.Times) == 0 || len(s.Columns) == 0 || !(s.Period >= 0) || !slices.IsSorted(s.Times) || len(slices.Compact(slices.Clone(s.Times))) < len(s.Times) {
			t.Fatalf("times %v, period %g, %d columns", s.Times, s.Period, len(s.Columns))
		}
		for _, c := range s.Columns {
			for i := range s.Times {
				if len(c.Values) != len(s.Times) || c.IsSuppressed(i) && !math.IsNaN(c.Values[i]) || c.From != nil && c.From[i] >= s.Times[i] {
					t.Fatalf("times %v, column %+v", s.Times, c)
				}
			}
		}
	})
}
