package fit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/numeric/optimize"
)

// maximise finds the maximum of the likelihood, its profile intervals, and draws around it.
func (p *Problem) maximise() error {
	found, err := p.optima(p.misfit, 1e-5)
	if err != nil {
		return err
	}
	pr := &profiler{Problem: p, best: found[0]}
	for pr.tries = 4; ; pr.tries-- {
		if err = pr.intervals(found); !errors.Is(err, errBetter) {
			break
		}
		if pr.best, _, err = p.searching(p.misfit, 1e-6).Refine(pr.best, pr.covariance); err != nil {
			break
		}
	}
	if err != nil {
		return err
	}
	p.LogLikelihood, p.Converged = -pr.best.Objective, true
	p.warnOfBounds(pr.best.X)
	if found, err = p.searching(p.misfit, 0).Distinct(append(found, pr.best), 1); err != nil {
		return err
	}
	p.warnOfRivals(found)
	places, err := p.drawFromCurvature(found, pr.covariance)
	p.Draws = p.pointsAt(places)
	if err != nil {
		return err
	}
	return pr.r0Interval()
}

// drawFromCurvature draws from the normal distribution that the likelihood resembles near its top.
// If that has rivals, or a bent ridge along which many such draws do not fit at all, the likelihood itself is sampled.
func (p *Problem) drawFromCurvature(optima []optimize.Point, covariance *mat.SymDense) ([][]float64, error) {
	const count, rivalry = 2000, 5
	best := optima[0]
	optima = slices.DeleteFunc(slices.Clone(optima), func(other optimize.Point) bool { return other.Objective > best.Objective+rivalry })
	drawn, err := p.searching(p.misfit, 0).Score(p.drawAround(best.X, covariance, 1, count))
	if err != nil {
		return nil, err
	}
	limit := best.Objective + distuv.ChiSquared{K: float64(len(p.Free))}.Quantile(0.9999)/2
	var places [][]float64
	for _, point := range drawn {
		if valueOf(point.Score) < limit {
			places = append(places, point.X)
		}
	}
	if len(places) >= 0.95*count && len(optima) == 1 {
		return places, nil
	}
	flat := func(places [][]float64) ([]optimize.Score, error) {
		scores, err := p.misfit(places)
		for i := range scores {
			for _, u := range places[i] {
				scores[i].Objective -= math.Log(u * (1 - u))
			}
		}
		return scores, err
	}
	if places, err = p.drawAroundAll(p.misfit, optima, 0.5); err != nil {
		return nil, err
	}
	sample, err := p.sample(flat, places, len(optima), slices.Clone, DefaultESS, 8200)
	if err != nil {
		return nil, err
	}
	p.note("the likelihood is far from bell-shaped, so the draws for bands and forecasts sample it directly: priors and mcmc are the better way")
	p.Converged = slices.Max(sample.Rhat) <= 1.05
	if !p.Converged {
		p.note("those draws have not settled, and their bands are probably too narrow")
	}
	return thinned(sample.Draws, count), nil
}

// thinned takes at most so many draws, evenly, and in an order in which any first ones are spread too.
func thinned(draws [][]float64, most int) (some [][]float64) {
	count := min(len(draws), most)
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	golden := func(i int) float64 { return math.Mod(float64(i)*math.Phi, 1) }
	slices.SortFunc(order, func(a, b int) int { return int(math.Copysign(1, golden(a)-golden(b))) })
	for _, i := range order {
		some = append(some, draws[i*len(draws)/count])
	}
	return some
}
