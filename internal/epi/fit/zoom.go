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

func (z zoom) isOn() bool { return z.knee > 0 }

// apply returns v, and dv/du.
func (z zoom) apply(u float64) (v, jacobian float64) {
	if !z.isOn() {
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
	if !z.isOn() {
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

// zoomToLikelihood zooms in on the parameters that the data confine to a sliver. It looks for signs of them at a point,
// which is a guess or the result of a search, and searches with the deepest zoom on the suspects until no more appear.
// If that gives another parameter a zoom, it returns the best point on the natural scale. Otherwise it changes nothing and returns nil.
func (e *estimator) zoomToLikelihood(ctx context.Context, u []float64, isOptimum bool) ([]float64, error) {
	deep := e.fork()
	var optimum optimize.Point
	for {
		suspects, err := deep.findCrowded(ctx, u, isOptimum)
		if err != nil {
			return nil, err
		}
		if len(suspects) == 0 {
			break
		}
		optimum, err = deep.searchDeeply(ctx, u, suspects)
		if err != nil {
			return nil, err
		}
		u, isOptimum = optimum.X, true
	}
	if optimum.X == nil || optimum.Violation > 0 {
		return nil, nil
	}

	zoomed := slices.Clone(e.free)
	isNew := false
	for k, f := range deep.free {
		if !f.zoom.isOn() {
			continue
		}
		reach, err := deep.reach(ctx, optimum, k)
		if err != nil {
			return nil, err
		}
		if reach < sliver {
			zoomed[k].zoom = newZoom(f.zoom.anchor, reach)
			isNew = isNew || !e.free[k].zoom.isOn()
		}
	}
	if !isNew {
		return nil, nil
	}
	copy(e.free, zoomed)
	return deep.theta(optimum.X), nil
}

// searchDeeply gives the deepest zoom to some more parameters, and searches the likelihood globally, with u among the starts.
func (e *estimator) searchDeeply(ctx context.Context, u []float64, anchors map[int]float64) (optimize.Point, error) {
	us := batch.UnitSample(len(u), startCount(len(u)), e.random.Uint64())
	for k := range e.free {
		z := &e.free[k].zoom
		v, _ := z.apply(u[k])
		if anchor, ok := anchors[k]; ok {
			*z = deepestZoom(anchor)
		} else if z.isOn() { // it may have been set at a poor optimum
			*z = deepestZoom(z.anchor)
		}
		us[0][k] = z.invert(v)
	}
	search := e.minimiser(ctx, e.negLogLik, sameValue)
	starts, err := search.EvaluatePoints(us)
	if err != nil {
		return optimize.Point{}, err
	}
	optimum, _, err := search.Minimise(starts)
	return optimum, err
}

// findCrowded gives the anchors of the parameters that may need a zoom, by their index. At any point, these are the parameters that
//
//   - are within a sliver of their anchor, and fit far worse outside it; or
//   - fit much the same a hundred times nearer to it, but not on it, as when every value tried infects everyone at once.
//
// At an optimum they are also those that fit no worse a hundred times nearer, and those next to their anchor
// that have no effect, as when another rate that they multiply is 0. If even the optimum is impossible, all are suspect.
func (e *estimator) findCrowded(ctx context.Context, u []float64, isOptimum bool) (map[int]float64, error) {
	type candidate struct {
		k        int
		anchor   float64
		isInside bool // the sliver
	}
	var candidates []candidate
	us := [][]float64{u} // and then two probes for each candidate, the nearer to the anchor first
	for k, f := range e.free {
		anchor, ok := f.anchorFor(u[k])
		if !ok || f.zoom.isOn() {
			continue
		}
		distance := math.Abs(u[k] - anchor)
		candidates = append(candidates, candidate{k: k, anchor: anchor, isInside: distance < sliver})
		near, far := 0.0, distance/100
		if distance < sliver {
			near, far = sliver, 0.1
		}
		us = append(us, withCoordinate(u, k, awayFrom(anchor, u[k], near)), withCoordinate(u, k, awayFrom(anchor, u[k], far)))
	}
	scores, err := e.negLogLik(ctx, us)
	if err != nil {
		return nil, err
	}
	here := valueOf(scores[0])
	suspects := map[int]float64{}
	for i, c := range candidates {
		near, far := valueOf(scores[1+2*i])-here, valueOf(scores[2+2*i])-here
		isConfined := c.isInside && near > z95*z95/2
		isFlat := math.Abs(far) < 1e-3*min(math.Abs(near), math.Abs(here))
		isSaturated := !c.isInside && isFlat && math.Abs(near) > negligibleGap
		if isConfined || isSaturated || isOptimum && (far < sameValue || scores[0].Violation > 0) {
			suspects[c.k] = c.anchor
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
