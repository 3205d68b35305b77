package incidence

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
)

func rtOf(t *testing.T, s *data.Series, weights ...float64) *Reproduction {
	t.Helper()
	r, err := Cori{Serial{Weights: weights}, DefaultWindow, DefaultPriorMean, DefaultPriorSD}.Estimate(s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Ten cases a day give a gamma of shape 1 + 70 and rate 0.2 + 70, whose quantiles are SciPy's.
func TestPosterior(t *testing.T) {
	r := rtOf(t, read(t, days("cases", strings.Repeat("10 ", 9))), 0, 0.25, 0.75)
	first, w := r.Windows[0], r.Windows[1]
	near(t, "first end", first.End, 8)
	near(t, "first mean", first.Mean, 71/(0.2+62.5))
	for i, want := range []float64{71 / 70.2, math.Sqrt(71) / 70.2, 0.78990868, 1.00665166, 1.2598403} {
		near(t, "figure", []float64{w.Mean, w.SD, w.Lower, w.Median, w.Upper}[i], want)
	}
	if first.Caveat != Early || w.Caveat != "" || len(r.Windows) != 2 {
		t.Errorf("got %+v", r.Windows)
	}
}

func TestCaveats(t *testing.T) {
	for counts, want := range map[string]Caveat{
		"0 0 0 0 0 0 0 40":               NoSource,
		"50 0 0 0 0 0 0 0 0 0 0 0 0 0 0": NoSource,
		"0 0 0 0 50 50 50 50":            Early,
		"1 1 1 1 1 1 1 1":                Few,
		"1 0 0 0 0 0 0 40":               Few,
		"2 2 2 2 2 2 2 2":                "",
	} {
		r := rtOf(t, read(t, days("cases", counts)), 0, 1)
		if w := r.Windows[len(r.Windows)-1]; w.Caveat != want || math.IsNaN(w.Mean) != (want == NoSource) {
			t.Errorf("%s: got %+v, want %q", counts, w, want)
		}
	}
	slow := rtOf(t, read(t, days("cases", strings.Repeat("10 ", 9))), 0, 0.125, 0, 0, 0, 0, 0, 0, 0, 0.875)
	near(t, "Rt within the mean serial interval of 8 days", slow.Windows[0].Mean, math.NaN())
	near(t, "Rt after it", slow.Windows[1].Mean, 71/(0.2+8.75))
}

func TestEveryDay(t *testing.T) {
	for _, c := range []struct {
		series       *data.Series
		first        float64
		cases        []float64
		filled, note string
	}{
		{read(t, days("cases", "9 4 2 -5 7")), 1, []float64{9, 1, 0, 0, 7}, ".xxx.", "1 negative count (day 4)"},
		{read(t, days("cases", "2 -5 7")), 1, []float64{0, 0, 7}, "xx.", "by 3"},
		{read(t, days("cases", "NA 3 <5 NA 9 NA")), 2, []float64{3, 5, 7, 9}, ".xx.", "interpolated 2 days"},
		{read(t, days("cases", "10 12 NA NA 21 20"), "cases"), 2, []float64{2, 8.0 / 3, 8.0 / 3, 8.0 / 3, 0}, ".xxxx", "shared 1 total"},
		{read(t, "day,cases\n2,4\n4,8\n6,2\n10,8\n"), 1, []float64{2, 2, 4, 4, 1, 1, 2, 3, 4, 4}, "xxxxxxxxxx", "shared 4 totals"},
	} {
		var n note.List
		d, err := everyDay(c.series, &c.series.Columns[0], &n)
		filled := ""
		for _, is := range d.Filled {
			filled += map[bool]string{true: "x", false: "."}[is]
		}
		if err != nil || d.First != c.first || !slices.Equal(d.Cases, c.cases) || filled != c.filled {
			t.Errorf("got %v, %v; want %v %v %s", d, err, c.first, c.cases, c.filled)
		}
		says(t, n, c.note)
	}
}

// The weights are SciPy's quadrature of the gamma's distribution function.
func TestGammaSerial(t *testing.T) {
	for moments, weights := range map[[2]float64][]float64{
		{4.7, 2.9}: {0, 0.05650079, 0.17807427, 0.18541801, 0.15573441},
		{2, 3}:     {0, 0.74025956, 0.10966074},
	} {
		s, err := GammaSerial(moments[0], moments[1])
		if err != nil {
			t.Fatal(err)
		}
		for day, want := range weights {
			near(t, "weight", s.Weights[day], want)
		}
		mean, _ := s.Moments()
		near(t, "mean", mean, moments[0])
	}
}

func TestReadSerial(t *testing.T) {
	for text, note := range map[string]string{
		"day,p\n0,0\n1,0.25\n2,0\n3,0.75":          "",
		"p;day;source\n0,75;3;ours\n0,25;1;ours":   "",
		"1,20\n3,60":                               "add up to 80",
		"0,0.25,0,0.75":                            "taken for day 0",
		"\"\",\"x\"\n1,0\n2,0.25\n3,0\n4,0.75\n\n": "taken for day 0",
	} {
		s, err := ReadSerial("si.csv", []byte(text))
		if err != nil || !slices.Equal(s.Weights, []float64{0, 0.25, 0, 0.75}) {
			t.Errorf("%q: got %v, %v", text, s.Weights, err)
		}
		says(t, s.Notes, note)
	}
	for text, want := range map[string]string{
		"0.5\n0.5":                 "day 0 or of day 1",
		"day,p\n0,0.1\n1,0.9":      "day 0 has the weight 0.1",
		"day,p\n1,0.5\n1,0.5":      "twice",
		"day,p\n1.5,1":             "whole days",
		"day,p\n1,2\n2,-1":         "negative",
		"day,p\n1,0\n2,0":          "every weight is 0",
		"day,p\n1,0.2\n2,0.7\n3,1": "cumulative",
		"day\n0\n1\n2":             "two columns",
	} {
		_, err := ReadSerial("si.csv", []byte(text))
		says(t, err, want)
	}
}
