package incidence

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/data/series"
)

func read(t *testing.T, text string, cumulative ...string) *data.Series {
	t.Helper()
	s, err := series.Read("test.csv", []byte(text), series.Selection{Cumulative: cumulative})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// days writes a file with a row of cells for each day from 1.
func days(header, rows string) string {
	text := "day," + header + "\n"
	for i, row := range strings.Fields(rows) {
		text += fmt.Sprintf("%d,%s\n", i+1, row)
	}
	return text
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-7*max(math.Abs(want), 1e-3) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func says(t *testing.T, said any, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(fmt.Sprint(said), want) {
			t.Errorf("%q is not in %v", want, said)
		}
	}
}

func growthOf(t *testing.T, s *data.Series) *Growth {
	t.Helper()
	g, err := EstimateGrowth(s)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// The values are those of a Poisson GLM in NumPy. The sandwich is the widest in the first, Poisson in the second.
func TestEstimateGrowthAgreesWithGLM(t *testing.T) {
	for counts, want := range map[string][3]float64{
		"3 9 4 15 11 30 22 61": {0.38560795129, 0.24545293, 2.6393830067},
		"10 12 15 18 22 27":    {0.19922114006, 0.16525741, 0.0012313428783},
	} {
		g := growthOf(t, read(t, days("cases", counts)))
		near(t, "rate", g.Rate.Value, want[0])
		near(t, "margin", g.Rate.Upper-g.Rate.Value, want[1])
		near(t, "dispersion", g.Dispersion, want[2])
		if !g.Exponential {
			t.Errorf("%s is doubted: %v", counts, g.Notes)
		}
	}
}

func TestEstimateGrowthOverUnequalPeriods(t *testing.T) {
	text := "day,cases\n"
	for _, day := range []int{0, 1, 4, 5, 12, 14, 20} {
		text += fmt.Sprintf("%d,%d\n", day, 7+1<<day)
	}
	near(t, "doubling time", growthOf(t, read(t, text, "cases")).DoublingTime().Value, 1)

	months := growthOf(t, read(t, "month,cases\n2021-01,310\n2021-02,280\n2021-03,310\n2021-04,300\n"))
	near(t, "rate of 10 a day", months.Rate.Value, 0)
	near(t, "its doubling time", months.DoublingTime().Value, math.NaN())
}

func TestEstimateGrowthSelectsCounts(t *testing.T) {
	g := growthOf(t, read(t, days("cases", "640 -3 160 NA 40 <5 10")))
	near(t, "halving time", g.HalvingTime().Value, 1)
	near(t, "doubling time", g.DoublingTime().Value, math.NaN())
	says(t, g.Notes, "1 negative count (day 2)", "1 missing count (day 4)", "1 suppressed count (day 6)")
}

func TestEstimateGrowthLackOfFit(t *testing.T) {
	for _, counts := range []string{"10 20 40 80 160 170 165 172 168 171", "1 9 200 9 1 1 9 200 9 1"} {
		says(t, growthOf(t, read(t, days("cases", counts))).Notes, "not exponential")
	}
}

func TestEstimateGrowthErrors(t *testing.T) {
	for counts, want := range map[string]string{"5": "two counts", "0 0 0": "is 0", "0 0 4": "in the last", "-1 -2 NA": "two counts"} {
		_, err := EstimateGrowth(read(t, days("cases", counts)))
		says(t, err, want)
	}
}
