package incidence

import (
	"slices"
	"testing"
)

// The weights are SciPy's quadrature of the gamma's distribution function.
func TestGammaSerial(t *testing.T) {
	for moments, weights := range map[[2]float64][]float64{
		{4.7, 2.9}: {0, 0.05650079, 0.17807427, 0.18541801, 0.15573441},
		{2, 3}:     {0, 0.74025956, 0.10966074},
	} {
		s, err := GammaSerialInterval(moments[0], moments[1])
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
	for text, want := range map[string]string{
		"day,p\n0,0\n1,0.25\n2,0\n3,0.75":          "",
		"p;day;source\n0,75;3;ours\n0,25;1;ours":   "",
		"1,20\n3,60":                               "add up to 80",
		"0,0.25,0,0.75":                            "taken for day 0",
		"\"\",\"x\"\n1,0\n2,0.25\n3,0\n4,0.75\n\n": "taken for day 0",
	} {
		s, err := ReadSerialInterval("si.csv", []byte(text))
		if err != nil || !slices.Equal(s.Weights, []float64{0, 0.25, 0, 0.75}) {
			t.Errorf("%q: got %v, %v", text, s.Weights, err)
		}
		says(t, s.Notes, want)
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
		_, err := ReadSerialInterval("si.csv", []byte(text))
		says(t, err, want)
	}
}
