package dates

import (
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/data"
)

func iso(days []float64) string {
	var texts []string
	for _, day := range days {
		texts = append(texts, data.When(day, true))
	}
	return strings.Join(texts, " ")
}

func TestResolve(t *testing.T) {
	for name, c := range map[string]struct {
		column            string
		order             Order
		days, alternative string
	}{
		"settled by a later date": {"1/3/2020|14/3/2020", UnknownOrder, "2020-03-01 2020-03-14", "2020-03-01 2020-03-14"},
		"ambiguous":               {"1/3/2020", UnknownOrder, "2020-03-01", "2020-01-03"},
		"order given":             {"1/3/2020", MDY, "2020-01-03", "2020-01-03"},
		"named month":             {"1 März 2020|March 2nd, 2020", MDY, "2020-03-01 2020-03-02", "2020-03-01 2020-03-02"},
		"pivot of short years":    {"31/12/68|31/12/69", DMY, "2068-12-31 1969-12-31", "2068-12-31 1969-12-31"},
		"stops at no date":        {"2020-02-29|2021-02-29", UnknownOrder, "2020-02-29", "2020-02-29"},
	} {
		t.Run(name, func(t *testing.T) {
			var written []Date
			for text := range strings.SplitSeq(c.column, "|") {
				d, ok := Parse(text)
				if !ok {
					t.Fatalf("%q is no date", text)
				}
				written = append(written, d)
			}
			days, alternative := Resolve(written, c.order)
			if iso(days) != c.days || iso(alternative) != c.alternative {
				t.Errorf("got %s, or %s", iso(days), iso(alternative))
			}
		})
	}
}

// 43891 is Python's (date(2020, 3, 1) - date(1899, 12, 30)).days.
func TestFromNumber(t *testing.T) {
	for _, number := range []float64{43891, 43891.5, 20200301} {
		if day, _, ok := FromNumber(number); !ok || data.When(day, true) != "2020-03-01" {
			t.Errorf("%g gives %g, %v", number, day, ok)
		}
	}
	for _, number := range []float64{120, 20200230} {
		if _, _, ok := FromNumber(number); ok {
			t.Errorf("%g passed for a date", number)
		}
	}
}
