package kermack_test

import (
	"math"
	"slices"
	"testing"

	"github.com/kermack/kermack"
)

// Each of 1000 people is left at time 10 with the probability exp(−10 k).
const dwindling = `
param k = 0.1 in [0.05, 0.2]
state A = 1000
flow loss: A -> = k * A
time 0 to 10
measure left = final(A)
observe n ~ poisson(A)`

func TestRunsRefusesNone(t *testing.T) {
	yields := 0
	for result, err := range must(kermack.Parse("m", dwindling)).Runs(t.Context(), 0, kermack.Options{Method: "gillespie"}) {
		yields++
		if result != nil || err == nil {
			t.Errorf("got %v and %v", result, err)
		}
	}
	if yields != 1 {
		t.Errorf("it yielded %d times", yields)
	}
}

func TestRunsEachSayWhatIsStillRising(t *testing.T) {
	m := must(kermack.Parse("m", "state A; flow f: -> A = 100; time 0 to 3; measure top = peak(A); measure last = final(A)"))
	for result, err := range m.Runs(t.Context(), 3, kermack.Options{Method: "gillespie"}) {
		if err != nil || !slices.Equal(result.Rising, []string{"top"}) || len(result.Remarks) != 1 || result.Remarks[0].Kind != "still-rising" {
			t.Errorf("got %+v and %v", result, err)
		}
	}
}

// The quantiles are scipy.stats.binom.ppf's, for n = 1000 and p = 1/e. The margins are about four standard errors.
func TestEnsemble(t *testing.T) {
	var progress []float64
	options := kermack.Options{Method: "gillespie", Progress: func(done float64) { progress = append(progress, done) }}
	e := must(must(kermack.Parse("m", dwindling)).Ensemble(t.Context(), 4000, options))
	left := e.Measures["left"]
	got := []float64{left.Mean, left.SD, left.Q025, left.Q25, left.Median, left.Q75, left.Q975}
	want, margins := []float64{367.88, 15.25, 338, 358, 368, 378, 398}, []float64{1, 0.7, 3, 2, 2, 2, 3}
	for i := range want {
		if math.Abs(got[i]-want[i]) > margins[i] {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if a := e.Columns["A"]; len(a) != len(e.Times) || a[0].Mean != 1000 || a[10] != left {
		t.Errorf("the column is %+v", a)
	}
	if !slices.IsSorted(progress) || progress[len(progress)-1] != 1 {
		t.Errorf("the progress was %v", progress)
	}
}

func TestFitRunsTakeTheDrawsInTurn(t *testing.T) {
	data := must(kermack.NewData([]float64{2, 4, 6, 8}, map[string][]float64{"n": {741, 549, 407, 301}})) // 1000 exp(−0.15 t)
	var told []kermack.Note
	options := kermack.Options{To: 20, OnNote: func(n kermack.Note) { told = append(told, n) }}
	f := must(must(kermack.Parse("m", dwindling)).Fit(t.Context(), data, kermack.Fitting{Free: []string{"k"}, By: "mcmc"}, options))
	if d := f.Diagnostics["k"]; d.RHat > 1.01 || d.ESS < 1000 || math.Abs(d.SD*math.Sqrt(45664)-1) > 0.1 { // the Fisher information is Σ t² × count
		t.Errorf("the diagnostics are %+v", d)
	}
	if len(told) == 0 || told[0].Kind != "ignored" || !slices.Equal(told, f.Remarks) {
		t.Errorf("it told %v, and kept %v", told, f.Remarks)
	}
	var want []float64
	for result, err := range f.Runs(t.Context(), 5, kermack.Options{}) {
		want = append(want, 1000*math.Exp(-10*f.Draws["k"][len(want)]))
		if err != nil || math.Abs(result.Measures["left"]/want[len(want)-1]-1) > 1e-6 {
			t.Fatalf("got %v and %v, want the last of %v", result, err, want)
		}
	}
	slices.Sort(want)
	if median := must(f.Ensemble(t.Context(), 5, kermack.Options{})).Measures["left"].Median; math.Abs(median/want[2]-1) > 1e-6 {
		t.Errorf("the median of %v is %v", want, median)
	}
}
