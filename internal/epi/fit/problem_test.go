package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

func TestDesignErrors(t *testing.T) {
	m := epitest.Model(t, `param r = 1; param a = 1 in [0, 2]; param b = 1 in [0, 2]; param idle = 1 in [0, 2]
		param c = 3 in [2, 4] ~ uniform(0, 1); state X; flow f: -> X = r * a * b * c; time 0 to 4; observe y ~ poisson(new(f))`)
	for _, c := range []struct{ name, method, free, words string }{
		{"unknown method", "mlx", "a", `there is no fit by "mlx"`},
		{"improper prior", MCMC, "r", "needs a prior or a range for r"},
		{"prior outside the range", MCMC, "c", "rules out all of its range"},
		{"unobserved parameter", MLE, "idle", "nothing that is observed depends on it"},
		{"too few values", MLE, "r,a,b", "2 values cannot determine 3 parameters"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := newProblem(t, c.method, m, epitest.Series(t, "day,y;1,4;2,6"), c.free).Design()
			epitest.WantNote(t, note.Of(err), note.Usage, c.words)
		})
	}
}

func TestAnswerStopsWithItsContext(t *testing.T) {
	for _, method := range Methods {
		t.Run(method, func(t *testing.T) {
			p := newProblem(t, method, arrivals(t, "in [0, 50]"), epitest.Series(t, "day,y;1,4;2,6"), "r")
			prepare(t, p)
			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			if err := p.Answer(ctx); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
		})
	}
}

// The data come from the closed form of an SIS epidemic, whose infected follow a logistic curve.
func TestIntervalsCoverTheTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes 320 fits")
	}
	const (
		experiments = 160
		beta        = 0.6
		gamma       = 0.25
	)
	m := epitest.Model(t, `param beta = 2 in [0.05, 3]; param gamma = 0.1 in [0.01, 2]; state S = 995, I = 5
		infect f: S -> I = beta * S * I / 1000; flow g: I -> S = gamma * I; time 0 to 30; observe y ~ poisson(I)`)
	simulate := func(source rand.Source) string {
		const endemic = 1000 * (1 - gamma/beta)
		csv := "day,y"
		for day := 2.0; day <= 30; day += 2 {
			infected := endemic / (1 + (endemic/5-1)*math.Exp((gamma-beta)*day))
			csv += fmt.Sprintf(";%v,%v", day, distuv.Poisson{Lambda: infected, Src: source}.Rand())
		}
		return csv
	}
	truths := map[string]float64{"beta": beta, "gamma": gamma, "R0": beta / gamma}
	for _, method := range Methods {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			covered := map[string]int{}
			source := rand.NewPCG(7, 7)
			for seed := range uint64(experiments) {
				p := newProblem(t, method, m, epitest.Series(t, simulate(source)), "beta,gamma")
				p.Job.Seed = seed
				p.Job.Threads = 1
				prepare(t, p)
				epitest.Check(t, p.estimate(t.Context()))
				f := p.Fit
				intervals := map[string]Interval{"beta": f.Parameters[0].Interval, "gamma": f.Parameters[1].Interval, "R0": f.R0}
				for name, truth := range truths {
					if intervals[name].Lower < truth && truth < intervals[name].Upper {
						covered[name]++
					}
				}
			}
			for name := range truths { // each count is binomial: 152 ± 2.8, and outside these bounds once in a hundred
				if count := covered[name]; count < 145 || count > 158 {
					t.Errorf("the interval of %s covered %d times in %d", name, count, experiments)
				}
			}
		})
	}
}
