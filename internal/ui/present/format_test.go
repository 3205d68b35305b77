package present

import (
	"math"
	"testing"
)

func TestPercent(t *testing.T) {
	for share, want := range map[float64]string{0: "0%", 2.0 / 3: "66.7%", 0.0012345: "0.123%", 0.9996: "100%", -0.05: "-5%", 12.34: "1,230%", math.NaN(): "–"} {
		equal(t, Percent(share), want)
	}
}

func TestSignificant(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 3.14159: "3.14", -0.0098765: "-0.00988", 999.6: "1,000", 123456: "123,000", math.Inf(1): "∞"} {
		equal(t, significant(x, 3), want)
	}
}

func TestThousandthsHasNoNegativeZero(t *testing.T) {
	for x, want := range map[float64]string{-0.0004: "0.000", -0.0006: "-0.001", 0.5: "0.500", math.NaN(): "–"} {
		equal(t, thousandths(x), want)
	}
}

func TestFormatTime(t *testing.T) {
	dated, undated := parse(chain).Time, parse(decay).Time
	equal(t, formatTime(undated, 1.75), "1.75")
	equal(t, formatTime(dated, 1.75), "1.75 (2020-02-29)") // the day that it falls in
	equal(t, formatTime(dated, math.NaN()), "never")
}

func TestHeadingListsOnlyChangedParameters(t *testing.T) {
	equal(t, heading(parse(decay).Model), "m\n\n")
	m := parse(`title "Loss"`+decay, "k=1/3", "n=16").Model
	equal(t, headingIn(m, m.Scenarios[1]), "Loss\nwith k = 0.3333\nin the scenario slow\n\n")
	grouped := parse(chain+"param mu[age] = 1", "mu[old]=2")
	equal(t, ChangedParameters(grouped.Model), "mu[old] = 2")
}
