package main

import (
	"math"
	"testing"
)

func TestCheckAgreement(t *testing.T) {
	ours := [][]float64{{1, 100}}
	if _, err := checkAgreement(ours, [][]float64{{1, 100.001}}); err != nil {
		t.Error(err)
	}
	for _, theirs := range [][][]float64{{{1, 100.1}}, {{math.NaN(), 100}}, {{1, 100}, {1, 100}}} {
		if _, err := checkAgreement(ours, theirs); err == nil {
			t.Errorf("%v passes for %v", theirs, ours)
		}
	}
}

func TestZScore(t *testing.T) {
	ours := estimate{mean: 100, sd: 30, size: 100}
	if distance, err := zScore(ours, estimate{110, 20, 25}); distance != 2 || err != nil {
		t.Errorf("got %g and %v, want 2 standard errors", distance, err)
	}
	for _, mean := range []float64{121, math.NaN()} {
		if _, err := zScore(ours, estimate{mean, 20, 25}); err == nil {
			t.Errorf("%g passes for %g", mean, ours.mean)
		}
	}
}
