package incidence

import (
	"fmt"
	"math"
	"testing"
)

func ratesOf(t *testing.T, rows string, a Assumptions) *Rates {
	t.Helper()
	r, err := EstimateRates(read(t, days("active,removed", rows)), a)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The values are from NumPy's gradient, pinv and lstsq.
func TestEstimateRatesAgreesWithNumPy(t *testing.T) {
	r := ratesOf(t, "100,5 130,8 175,12 220,18 290,25 360,35 455,47 560,63", Assumptions{8, 5, 0.1})
	near(t, "b", r.B, 0.021353834619)
	near(t, "b2", r.B2, 0.037424960766)
	near(t, "b by least squares", r.BLeastSquares, -0.11231127697)
	near(t, "b2 by least squares", r.B2LeastSquares, 0.11518184964)
	near(t, "gamma", r.Gamma, 0.037676780435)
	near(t, "centred gamma", r.GammaCentred, 0.029279181865)
	says(t, r.Notes, "not identifiable", "kermack fit")
}

// With b = 0.0077 and b2 = 0.011, the model has I″ = −0.19·I′ + 0.0064·I. Only its second mode tells b from b2.
func TestEstimateRatesIdentifiability(t *testing.T) {
	root := math.Sqrt(0.19*0.19 + 4*0.0064)
	for _, second := range []float64{0, -0.6} {
		rows := ""
		for day := range 60 {
			at := float64(day)
			rows += fmt.Sprintf("%v,%d ", 1000*(math.Exp((root-0.19)/2*at)+second*math.Exp(-(root+0.19)/2*at)), day)
		}
		r := ratesOf(t, rows, Assumptions{10, 5, 0.1})
		if r.Identifiable != (second != 0) {
			t.Errorf("with a second mode of %v: %+v", second, r)
		}
	}
}

// Active of 100 throughout implies 50 exposed and 10 infections a day.
func TestEstimateRatesSkipsGap(t *testing.T) {
	r := ratesOf(t, "100,0 100,10 100,20 100,30 NA,40 100,NA 100,60 100,70 100,80", Assumptions{1, 5, 0.1})
	near(t, "b", r.B, 10*100.0/(100*100+50*50))
	near(t, "gamma", r.Gamma, 0.1)
	says(t, r.Notes, "5 of 9 days", "no single answer")
}
