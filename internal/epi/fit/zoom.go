package fit

import (
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// sliver is the width, in the unit cube, of a part too small for searches and samplers to resolve well.
const sliver = 1e-4

// A zoom stretches the unit interval around an anchor, for a parameter whose plausible values lie within a sliver of it,
// as those of a mass-action rate do. It is linear within knee of the anchor, and logarithmic beyond:
//
//	v = anchor + knee sinh(a + u (b − a))
//
// where a and b make the ends 0 and 1. The zero zoom changes nothing.
type zoom struct{ anchor, knee, a, b float64 }

func newZoom(anchor, knee float64) zoom {
	return zoom{anchor: anchor, knee: knee, a: math.Asinh(-anchor / knee), b: math.Asinh((1 - anchor) / knee)}
}

// apply returns v, and dv/du.
func (z zoom) apply(u float64) (v, jacobian float64) {
	if z.knee == 0 {
		return u, 1
	}
	angle := z.a + float64(u*(z.b-z.a))
	jacobian = z.knee * math.Cosh(angle) * (z.b - z.a)
	if u == 0 || u == 1 { // exactly, whatever the rounding
		return u, jacobian
	}
	return min(max(z.anchor+float64(z.knee*math.Sinh(angle)), 0), 1), jacobian
}

// invert returns the u of some v.
func (z zoom) invert(v float64) float64 {
	if z.knee == 0 {
		return v
	}
	return min(max((math.Asinh((v-z.anchor)/z.knee)-z.a)/(z.b-z.a), 0), 1)
}

// deepestZoom reaches as near to an anchor as a float64 can, or as a rate for each pair of people or of microbes needs.
func deepestZoom(anchor float64) zoom {
	if anchor == 0 {
		return newZoom(anchor, 1e-22)
	}
	return newZoom(anchor, 1e-14)
}

// anchorFor gives the place that a parameter at the coordinate u may be crowded against:
// a bound that it is next to, or else the value 0. It reports false if there is neither.
func (f *Free) anchorFor(u float64) (anchor float64, ok bool) {
	switch {
	case min(u, 1-u) < sliver:
		return math.Round(u), true
	case f.bounds.Low == 0:
		return 0, true
	}
	return f.toUnit(0), f.bounds.Low < 0 && f.bounds.High >= 0
}

// zoomToPrior zooms in on a prior that has nearly all its mass within a sliver of 0 or of a bound.
func (f *Free) zoomToPrior() {
	if f.prior == nil {
		return
	}
	low, high := f.toUnit(f.prior.Quantile(0.025)), f.toUnit(f.prior.Quantile(0.975))
	anchor, ok := f.anchorFor(low)
	reach := max(math.Abs(low-anchor), math.Abs(high-anchor))
	if ok && low < high && reach < sliver {
		f.zoom = newZoom(anchor, reach)
	}
}

// zoomToLikelihood zooms in on the parameters that the data confine to a sliver, given the best point of a search.
// If there are any, it returns a start for another search, on the natural scale. Otherwise it changes nothing and returns nil.
func (e *estimator) zoomToLikelihood(ctx context.Context, best []float64) ([]float64, error) {
	suspects, err := e.findCrowded(ctx, best)
	if err != nil || len(suspects) == 0 {
		return nil, err
	}
	deep := e.fork()
	start := slices.Clone(best)
	for k, anchor := range suspects {
		deep.free[k].zoom = deepestZoom(anchor)
		start[k] = deep.free[k].zoom.invert(best[k])
	}
	search := deep.minimiser(ctx, deep.negLogLik, sameValue)
	us := batch.UnitSample(len(e.free), startCount(len(e.free)), deep.random.Uint64())
	us[0] = start
	starts, err := search.EvaluatePoints(us)
	if err != nil {
		return nil, err
	}
	optimum, _, err := search.Minimise(starts)
	if err != nil || optimum.Violation > 0 {
		return nil, err
	}
	var theta []float64
	for k := range e.free {
		anchor, isSuspect := suspects[k]
		if !isSuspect {
			continue
		}
		reach, err := deep.reach(ctx, optimum, k)
		if err != nil {
			return nil, err
		}
		if reach < sliver {
			e.free[k].zoom = newZoom(anchor, reach)
			theta = deep.theta(optimum.X)
		}
	}
	return theta, nil
}

// findCrowded gives the anchors of the parameters that may need a zoom, by their index. These are the parameters that
//
//   - are within a sliver of their anchor, and fit badly outside it;
//   - fit no worse a hundred times nearer to it, as when every value tried infects everyone at once; or
//   - are next to it and have no effect, as when another rate that they multiply is 0.
func (e *estimator) findCrowded(ctx context.Context, best []float64) (map[int]float64, error) {
	type probe struct {
		k         int
		anchor    float64
		seeksRise bool // the parameter is suspect if the probe fits badly, and not if it fits as well
	}
	var probes []probe
	us := [][]float64{best}
	add := func(p probe, distance float64) {
		probes = append(probes, p)
		us = append(us, withCoordinate(best, p.k, awayFrom(p.anchor, best[p.k], distance)))
	}
	for k, u := range best {
		anchor, ok := e.free[k].anchorFor(u)
		switch distance := math.Abs(u - anchor); {
		case !ok || e.free[k].zoom != zoom{}:
		case distance < sliver:
			add(probe{k: k, anchor: anchor, seeksRise: true}, sliver)
			add(probe{k: k, anchor: anchor}, 0.1)
		default:
			add(probe{k: k, anchor: anchor}, distance/100)
		}
	}
	scores, err := e.negLogLik(ctx, us)
	if err != nil {
		return nil, err
	}
	suspects := map[int]float64{}
	for i, p := range probes {
		rise := valueOf(scores[1+i]) - valueOf(scores[0])
		if scores[0].Violation > 0 || p.seeksRise && rise > z95*z95/2 || !p.seeksRise && rise < sameValue {
			suspects[p.k] = p.anchor
		}
	}
	return suspects, nil
}

// awayFrom gives the coordinate that lies at a distance from an anchor, on the side of u or else within the cube.
func awayFrom(anchor, u, distance float64) float64 {
	if u < anchor || anchor == 1 {
		return max(anchor-distance, 0)
	}
	return min(anchor+distance, 1)
}

// reach is how far from its anchor a zoomed parameter still fits, with the others held at an optimum.
// That is the greatest power of 10 in the confidence region, or else the distance of the optimum itself.
func (e *estimator) reach(ctx context.Context, optimum optimize.Point, k int) (float64, error) {
	z := e.free[k].zoom
	v, _ := z.apply(optimum.X[k])
	nearest := max(math.Abs(v-z.anchor), z.knee)
	var distances []float64
	var us [][]float64
	for distance := 0.1; distance > nearest; distance /= 10 {
		distances = append(distances, distance)
		us = append(us, withCoordinate(optimum.X, k, z.invert(awayFrom(z.anchor, v, distance))))
	}
	scores, err := e.negLogLik(ctx, us)
	for i, score := range scores {
		if valueOf(score) < optimum.Objective+z95*z95/2 {
			return distances[i], err
		}
	}
	return nearest, err
}
