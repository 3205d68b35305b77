package score

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/data/series"
)

const header = "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n"

// task writes a forecast with a median of 100, a 50% interval of 90 to 110 and a 95% one of 60 to 140.
func task(labels string) (rows string) {
	for _, q := range []string{"0.975,140", "0.025,60", "0.25,90", "0.50,100", "0.75,110"} {
		rows += labels + ",quantile," + q + "\n"
	}
	return rows
}

// intervalScore is that forecast's WIS as Bracher et al. define it, by intervals rather than by pinball loss.
func intervalScore(y float64) float64 {
	part := func(alpha, low, high float64) float64 {
		return alpha / 2 * (high - low + 2/alpha*(max(low-y, 0)+max(y-high, 0)))
	}
	return (math.Abs(y-100)/2 + part(0.5, 90, 110) + part(0.05, 60, 140)) / 2.5
}

var (
	first  = task("2024-01-13,cases,1,2024-01-20,06")
	second = task("2024-01-13,cases,2,2024-01-27,06")
	truth  = "date,location,value\n2024-01-20,6,110\n2024-01-27,6,30\n2024-01-20,53,1\n"
)

func evaluate(forecast, truth string, o Options) (*Evaluation, error) {
	return Evaluate(File{"f.csv", []byte(forecast)}, File{"t.csv", []byte(truth)}, o)
}

func TestEvaluateWISForEachFormOfTruth(t *testing.T) {
	var totals string
	for day := 13; day <= 27; day++ {
		totals += fmt.Sprintf("2024-01-%d,North,%d\n2024-01-%[1]d,South,0\n", day, 500+110*min(day/20, 1)+30*(day/27))
	}
	for text, selection := range map[string]series.Selection{
		truth + "2024-01-20,06,110\n": {},
		"target_end_date,target,output_type,output_type_id,oracle_value\n2024-01-20,cases,quantile,NA,110\n" +
			"2024-01-20,cases,cdf,50,0\n2024-01-20,deaths,quantile,NA,3\n2024-01-27,cases,quantile,NA,30\n": {},
		"as_of,date,observation\na,2024-01-20,99\nb,2024-01-20,110\nb,2024-01-27,30\n": {Where: []string{"as_of=b"}},
		"week,deaths,cases\n2024-01-20,1,110\n2024-01-27,2,30\n":                       {},
		"day,county,total\n" + totals:                                                  {Where: []string{"county=North"}, Cumulative: []string{"total"}, Weekly: true},
	} {
		e, err := evaluate(header+second+first+"2024-01-13,trend,1,2024-01-20,06,pmf,up,0.3\n"+task("2024-01-13,cases,3,2024-02-03,06"), text, Options{Truth: selection})
		if err != nil {
			t.Fatal(err)
		}
		got, horizons := e.Overall(), e.By(Horizon)
		if want := (Summary{N: 2, WIS: got.WIS, Coverage50: 0.5, Coverage95: 0.5, MAE: 40}); got != want || math.Abs(got.WIS-(intervalScore(110)+intervalScore(30))/2) > 1e-9 || e.Unscored() != 1 {
			t.Errorf("%s: got %+v", text, got)
		}
		if len(horizons) != 2 || horizons[0].Label != "1" || math.Abs(horizons[0].WIS-intervalScore(110)) > 1e-9 {
			t.Errorf("%s: got %+v", text, horizons)
		}
	}
}

func TestEvaluateSeparatesTasks(t *testing.T) {
	forecast := "scenario_id," + header + task("a,2024-01-13,cases,1,2024-01-20,06") + task("b,2024-01-13,cases,1,2024-01-20,06") + task("a,2024-01-06,cases,2,2024-01-20,06")
	numbered := "row," // a column that only counts is no part of a task
	for i, line := range strings.SplitAfter(strings.TrimSpace(forecast), "\n") {
		if i > 0 {
			numbered += fmt.Sprint(i, ",")
		}
		numbered += line
	}
	for _, text := range []string{forecast, numbered} {
		if e, err := evaluate(text, truth, Options{}); err != nil || e.Overall().N != 3 || e.By(Scenario)[1].N != 1 {
			t.Errorf("got %+v, %v", e, err)
		}
	}
}

func TestEvaluateAbsentLevelsAndThreeDecimals(t *testing.T) {
	e, err := evaluate(header+first+"2024-01-13,cases,2,2024-01-27,06,quantile,0.5,31.125\n", truth, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := e.Overall(); !math.IsNaN(got.Coverage50) || !math.IsNaN(got.Coverage95) || got.MAE != (10+1.125)/2 || e.By(Horizon)[0].Coverage50 != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestNotePeriods(t *testing.T) {
	for _, forecast := range []string{first, first + second} {
		e, err := evaluate(header+forecast, "date,value\n2024-01-19,14\n2024-01-20,15\n", Options{})
		if err != nil || !strings.Contains(fmt.Sprint(e.Notes), "<weekly>") {
			t.Errorf("got %+v, %v", e, err)
		}
	}
}

func TestEvaluateErrors(t *testing.T) {
	for _, c := range [][3]string{
		{first + first, truth, "f.csv:8: the quantile 0.025 is repeated from line 3"},
		{strings.Replace(first, "0.75,110", "0.75,99", 1), truth, "f.csv:6: the quantiles cross"},
		{strings.Replace(first, "0.75,110", "75,110", 1), truth, "from 0 to 1"},
		{strings.Replace(first, "0.75,110", "0.75,NA", 1), truth, "has no value"},
		{strings.ReplaceAll(first, "quantile", "sample"), truth, "only quantiles"},
		{first, truth + "2024-01-20,06,111\n", "t.csv:5: the truths for location \"06\" on 2024-01-20 disagree"},
		{first, "date,value\n2024-01-14,5\n", "no forecast has a truth"},
		{first, header + first, "is a forecast"},
		{first, "date,a,b\n2024-01-20,1,2\n", "<column value=HEADER>"},
		{first + task("2024-01-13,cases,1,2024-01-20,53"), "date,value\n2024-01-20,5\n", "<location>"},
		{first + task("2024-01-13,deaths,1,2024-01-20,06"), truth, "<target>"},
	} {
		if _, err := evaluate(header+c[0], c[1], Options{}); !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
}
