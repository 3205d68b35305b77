package outcome

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/load"
)

func TestCourseOf(t *testing.T) {
	times := []float64{0, 1, 2, 3}
	for name, c := range map[string]struct {
		people []float64
		want   Course
	}{
		"a wave":        {[]float64{1, 5, 3, 2}, Course{Start: 1, Peak: 5, PeakTime: 1, End: 2}},
		"still rising":  {[]float64{1, 2, 3, 4}, Course{Start: 1, Peak: 4, PeakTime: 3, End: 4, EndsHighest: true, EndsRising: true}},
		"a plateau":     {[]float64{1, 4, 4, 4}, Course{Start: 1, Peak: 4, PeakTime: 1, End: 4, EndsHighest: true}},
		"a second wave": {[]float64{1, 5, 2, 3}, Course{Start: 1, Peak: 5, PeakTime: 1, End: 3, EndsRising: true}},
		"only a ripple": {[]float64{1, 1 + 1e-9, 0.5, 0}, Course{Start: 1, Peak: 1}},
	} {
		if got := CourseOf(times, c.people); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// A decays to 1000/e, or to 1000/√e at half the rate, and B, which gains what it loses, has not stopped rising.
func TestComparison(t *testing.T) {
	loaded, err := load.Text("m", []byte("param k = 0.1; state A = 1000, B; flow f: A -> B = k * A; time 0 to 10; scenario slow { k *= 0.5 }"), ".")
	if err != nil {
		t.Fatal(err)
	}
	job := &batch.Job{Model: loaded.Model, Scenarios: loaded.Scenarios}
	c, err := NewComparison(job, loaded.States)
	if err := errors.Join(err, job.Prepare()); err != nil {
		t.Fatal(err)
	}
	err = job.Each(t.Context(), func(run batch.Run) error {
		c.Add(run)
		return run.Err
	})
	if err != nil {
		t.Fatal(err)
	}
	named := func(name string) int {
		return slices.IndexFunc(c.Outcomes, func(o Outcome) bool { return o.Name == name })
	}
	for i, want := range []float64{1000 / math.E, 1000 / math.SqrtE} {
		r := c.Results[i]
		if got := r.Samples[named("final A")].Mean(); math.Abs(got/want-1) > 1e-6 {
			t.Errorf("%s leaves %v, want %v", r.Scenario.Name, got, want)
		}
		if r.IsOpen(named("peak of A")) || !r.IsOpen(named("peak of B")) {
			t.Errorf("in %s, the peaks still to come are %v", r.Scenario.Name, r.Rising)
		}
	}
}
