package likelihood

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

func TestMatchExcludesValues(t *testing.T) {
	m := epitest.Model(t, arrivals+"observe y ~ poisson(new(f))")
	columns, notes, err := Match(m, epitest.Series(t, "day,y;0,50;1,4;2,6.5;3,;4,-3;5,<5"))
	epitest.Check(t, err)
	c := columns[0]
	if got, want := fmt.Sprint(c.From, c.Times, c.Values), "[0 1 2 3 4] [1 2 3 4 5] [4 6.5 NaN NaN NaN]"; got != want {
		t.Errorf("got the periods and values %s, want %s", got, want)
	}
	for _, reason := range []string{"missing", "negative", "suppressed", "for a time before the model starts"} {
		epitest.WantNote(t, notes, note.LeftOut, "1 of the 6 values of y, as "+reason)
	}
	epitest.WantNote(t, notes, note.SuspectData, "has fractions")
	for _, n := range notes {
		if n.Severity != note.Info {
			t.Errorf("%q is more than Info", n)
		}
	}
}

func TestMatchFollowsTheSupport(t *testing.T) {
	for distribution, want := range map[string]string{
		"normal(X, 1)":      "[-1 0 2]",
		"normal(new(f), 1)": "[NaN 0 2]",
		"poisson(X)":        "[NaN 0 2]",
		"lognormal(X, 1)":   "[NaN NaN 2]",
	} {
		t.Run(distribution, func(t *testing.T) {
			columns, _, err := Match(epitest.Model(t, arrivals+"observe y ~ "+distribution), epitest.Series(t, "day,y;1,-1;2,0;3,2"))
			epitest.Check(t, err)
			if got := fmt.Sprint(columns[0].Values); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestMatchDates(t *testing.T) {
	m := epitest.Model(t, "state X; flow f: -> X = 3; time 2020-02-27 to 2020-03-10; observe y ~ poisson(X)")
	columns, _, err := Match(m, epitest.Series(t, "date,y;2020-02-28,3;2020-03-01,9"))
	epitest.Check(t, err)
	if got := columns[0].Times; !slices.Equal(got, []float64{1, 3}) { // 2020 is a leap year
		t.Errorf("the times are %v", got)
	}
	_, notes, err := Match(m, epitest.Series(t, "day,y;1,3;2,9"))
	epitest.Check(t, err)
	epitest.WantNote(t, notes, note.Guess, "day 0 is taken for the model's start, 2020-02-27")
}

func TestMatchErrors(t *testing.T) {
	const incidence = "observe y ~ poisson(new(f))"
	for _, c := range []struct {
		name, observation, csv string
		kind                   note.Kind
		words                  string
	}{
		{"no observation", "", "day,y;1,3;2,4", note.BadModel, "add a line such as"},
		{"dated data", incidence, "date,y;2020-03-01,3;2020-03-02,4", note.BadModel, "time 2020-03-01 to 2020-03-03"},
		{"no column", incidence, "day,z;1,3;2,4", note.BadData, "<column y=HEADER>"},
		{"no values", incidence, "day,y;1,-3;2,-4", note.BadData, "no value of the data is left"},
		{"no period", incidence, "day,y;1,3;2.3,4;7,1", note.BadModel, "<cumulative y>"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, _, err := Match(epitest.Model(t, arrivals+c.observation), epitest.Series(t, c.csv))
			epitest.WantNote(t, note.Of(err), c.kind, c.words)
		})
	}
}
