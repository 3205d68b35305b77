package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/numeric/stats"
	"github.com/kermack/kermack/internal/text/human"
)

// warnOfBounds tells where a range, and not the data, has decided an estimate or its interval.
func (p *Problem) warnOfBounds(best []float64) {
	for k, f := range p.Free {
		switch e := p.Parameters[k]; {
		case e.Lower == f.Low && e.Upper == f.High:
			p.note("the data do not determine %s: any value in its range fits about as well", f.Name)
		case best[k] < 1e-5 || best[k] > 1-1e-5:
			p.note("the estimate of %s sits on a bound of its range, %s: widen the range, or doubt the model", f.Name, f.bounds())
		case e.Lower == f.Low || e.Upper == f.High:
			p.note("the interval of %s is cut short by a bound of its range, %s", f.Name, f.bounds())
		}
	}
}

// warnOfRivals tells of a quite different optimum that fits about as well as the best, which comes first.
func (p *Problem) warnOfRivals(optima []optimize.Point) {
	if len(optima) < 2 || optima[1].Objective > optima[0].Objective+z95*z95/2 {
		return
	}
	var values []string
	for k, x := range p.pointAt(optima[1].X) {
		values = append(values, fmt.Sprintf("%s = %.4g", p.Free[k].Name, x))
	}
	p.note("the data cannot tell the estimates apart from another solution, %s, whose log-likelihood is only %.2f lower: the intervals span both, and what lies between need not fit", strings.Join(values, ", "), optima[1].Objective-optima[0].Objective)
}

// bounds writes the range of a parameter, and why it has that.
func (f *Free) bounds() string {
	text := fmt.Sprintf("%s to %s", human.Round(f.Low), human.Round(f.High))
	switch {
	case f.Param.Range != nil && *f.Param.Range == f.Range || f.hasRange && f.prior == nil:
	case f.prior != nil:
		text += ", as far as its prior allows"
	default:
		text += ", for want of one in the model"
	}
	return text
}

// warnOfPosterior tells where the draws of a parameter only repeat its prior, or pile up against its range.
func (p *Problem) warnOfPosterior(k int, sorted []float64) {
	f := p.Free[k]
	share := func(x float64) float64 { // of the prior, below x
		if f.prior == nil {
			return (x - f.Low) / (f.High - f.Low)
		}
		return (f.prior.CDF(x) - f.prior.CDF(f.Low)) / (f.prior.CDF(f.High) - f.prior.CDF(f.Low))
	}
	mean, sd := stat.MeanStdDev(sorted, nil)
	below, _ := slices.BinarySearch(sorted, mean-sd/4)
	if upTo, _ := slices.BinarySearch(sorted, mean+sd/4); upTo-below < len(sorted)/25 { // a bell has a fifth there
		p.note("the posterior of %s has separate solutions, which the data cannot tell apart. Its mean lies between them and may not fit at all: use the draws", f.Name)
		return
	}
	if !slices.ContainsFunc([]float64{0.1, 0.3, 0.5, 0.7, 0.9}, func(level float64) bool { return math.Abs(share(batch.Quantile(sorted, level))-level) > 0.07 }) {
		p.note("the data do not determine %s: its posterior is much like its prior", f.Name)
		return
	}
	// A density that falls away from a bound has its lowest tenth closer together than its middle tenth.
	middle := batch.Quantile(sorted, 0.55) - batch.Quantile(sorted, 0.45)
	if batch.Quantile(sorted, 0.1)-f.Low < middle || f.High-batch.Quantile(sorted, 0.9) < middle {
		p.note("the posterior of %s piles up on a bound of its range, %s", f.Name, f.bounds())
	}
}

// warnOfTradeOffs tells of parameters whose draws move together, in pairs or larger sets, unless each is well known all the same.
func (p *Problem) warnOfTradeOffs() {
	const tied = 0.95
	n := len(p.Free)
	ranked := mat.NewDense(len(p.Draws), n, nil)
	for k := range n {
		ranked.SetCol(k, stats.Of(mcmc.Column(p.Draws, k)))
	}
	var correlation mat.SymDense
	var precision mat.Dense
	stat.CorrelationMatrix(&correlation, ranked, nil)
	told := make([]bool, n)
	loose := func(k int) bool {
		return p.Parameters[k].Upper-p.Parameters[k].Lower > 0.1*math.Abs(p.Parameters[k].Estimate)
	}
	for j := range n {
		for k := j + 1; k < n; k++ {
			if r := correlation.At(j, k); math.Abs(r) > tied && (!told[j] || !told[k]) && (loose(j) || loose(k)) {
				told[j], told[k] = true, true
				p.note("the data can hardly tell %s and %s apart (correlation %.3f): they identify a combination of the two far better than either. Fix one, or give it a firm prior", p.Free[j].Name, p.Free[k].Name, r)
			}
		}
	}
	if precision.Inverse(&correlation) != nil {
		return
	}
	var set []Free
	untold := false
	for k, f := range p.Free {
		if precision.At(k, k) > 1/(1-tied*tied) {
			set, untold = append(set, f), untold || !told[k] && loose(k)
		}
	}
	if untold && len(set) > 1 {
		p.note("the data can hardly tell %s apart: they identify a combination far better, for a change in one can be made up by the rest", listed(set))
	}
}

// warnOfMisfit tells of columns whose values stray from the fit further, or for longer, than their noise allows.
func (p *Problem) warnOfMisfit() {
	for _, c := range p.Predictions {
		count, outside := float64(c.Count()), 0.0
		var signs []float64
		for i, y := range c.Values {
			if low, high := c.Quantile(i, 0.025), c.Quantile(i, 0.975); y < low || y > high {
				outside++
			}
			if middle := c.Quantile(i, 0.5); y < middle || y > middle {
				signs = append(signs, math.Copysign(1, y-middle))
			}
		}
		if outside > 0.1*count+3*math.Sqrt(0.05*count) {
			p.note("%.0f of the %.0f values of %s lie outside the fit's 95%% band, so the intervals are too narrow: the model misses something, or the noise is greater than %s allows", outside, count, c.Name, c.Distribution.Name)
		} else if n := len(signs); n > 20 && stat.Correlation(signs[1:], signs[:n-1], nil) > max(0.4, 3.5/math.Sqrt(float64(n))) {
			p.note("the values of %s stay above or below the fit for long stretches, so the model misses something and the intervals are too narrow", c.Name)
		}
	}
}
