package forecast

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/lang/model"
)

// predict predicts y on day 1, from a model in which r arrive each day, with some draws of r.
func predict(t *testing.T, text string, draws ...float64) ([]Prediction, error) {
	t.Helper()
	m := epitest.Model(t, "param r = 5; state X; flow f: -> X = r; time 0 to 4;"+text)
	job := &batch.Job{Model: m, Scenarios: m.Scenarios, Runs: len(draws)}
	job.Draws.Targets = []model.Target{m.Params[0].WholeTarget()}
	for _, r := range draws {
		job.Draws.Points = append(job.Draws.Points, []float64{r})
	}
	column := likelihood.Column{Name: "y", Observation: m.Observations[0], Times: []float64{1}, From: []float64{0}}
	return Predict(t.Context(), job, []likelihood.Column{column}, 20_000)
}

func TestPredict(t *testing.T) {
	t.Run("counts", func(t *testing.T) {
		predictions, err := predict(t, "observe y ~ poisson(new(f))", 5)
		epitest.Check(t, err)
		for level, want := range map[float64]float64{0.025: 1, 0.25: 3, 0.5: 5, 0.75: 6, 0.975: 10} { // SciPy's poisson.ppf
			epitest.WantNear(t, fmt.Sprint("the quantile ", level), predictions[0].Quantile(0, level), want, 0)
		}
	})
	t.Run("mixture over the draws", func(t *testing.T) {
		predictions, err := predict(t, "observe y ~ normal(new(f), 1)", 10, 30)
		epitest.Check(t, err)
		epitest.WantNear(t, "the centre", predictions[0].Centre[0], 20, 1e-9)
		epitest.WantNear(t, "the lower quartile", predictions[0].Quantile(0, 0.25), 10, 0.05)
		epitest.WantNear(t, "the upper quartile", predictions[0].Quantile(0, 0.75), 30, 0.05)
	})
	t.Run("scenarios share their noise", func(t *testing.T) {
		predictions, err := predict(t, "observe y ~ normal(new(f), 1); scenario doubled { r *= 2 }", 10)
		epitest.Check(t, err)
		for _, level := range Levels {
			epitest.WantNear(t, "the difference", predictions[1].Quantile(0, level)-predictions[0].Quantile(0, level), 10, 1e-9)
		}
	})
	t.Run("a draw with invalid arguments", func(t *testing.T) {
		predictions, err := predict(t, "observe y ~ poisson(new(f) - 4)", 5, 3)
		epitest.Check(t, err)
		if got := predictions[0].Quantile(0, 0.99); !math.IsNaN(got) {
			t.Errorf("got %v, want NaN", got)
		}
	})
	t.Run("a failed run", func(t *testing.T) {
		_, err := predict(t, "observe y ~ poisson(new(f))", 5, -1)
		if err == nil || !strings.Contains(err.Error(), "in the scenario base, with draw 2") {
			t.Errorf("got %v", err)
		}
	})
}
