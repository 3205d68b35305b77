package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// viewport maps data onto a rectangle of the page.
type viewport struct {
	x, y scale.Scale
	area rect
}

// project returns the place on the page of a pair of values. A coordinate that cannot be shown is NaN.
func (v viewport) project(x, y float64) point { return pt(v.pageX(x), v.pageY(y)) }

func (v viewport) pageX(x float64) float64 { return v.area.Min.X + v.x.Position(x)*v.area.Size().X }
func (v viewport) pageY(y float64) float64 { return v.area.Max.Y - v.y.Position(y)*v.area.Size().Y }

func isGap(p point) bool { return math.IsNaN(p.X + p.Y) }

// trace is a Line on the page.
type trace struct {
	Line
	polylines [][]point // its unbroken stretches
	dots      []point
	bands     [][]point // polygons
}

func (v viewport) traces(lines []Line) []trace {
	traces := make([]trace, len(lines))
	for i, l := range lines {
		traces[i] = v.trace(l)
	}
	return traces
}

func (v viewport) trace(l Line) trace {
	t := trace{Line: l}
	if l.isScatter() || l.Style == Marked {
		t.dots = decimateDots(v.dots(l.X, l.Y))
	}
	if !l.isScatter() {
		for _, polyline := range v.polylines(l.X, l.Y) {
			polyline = decimate(polyline)
			if len(polyline) > 1 {
				t.polylines = append(t.polylines, polyline)
			} else if l.Style != Marked {
				t.dots = append(t.dots, polyline[0]) // a value between two gaps
			}
		}
		t.polylines = decimatePolylines(t.polylines)
		t.dots = decimateDots(t.dots)
	}
	for _, b := range l.Bands {
		t.bands = append(t.bands, v.band(l.X, b)...)
	}
	return t
}

// clipY is the page coordinate below which data are clipped. Only a log axis has data below it.
func (v viewport) clipY() float64 { return v.area.Max.Y + 0.01 }

func (v viewport) dots(xs, ys []float64) []point {
	var dots []point
	for i := range min(len(xs), len(ys)) {
		if p := v.project(xs[i], ys[i]); !isGap(p) && p.Y <= v.clipY() {
			dots = append(dots, p)
		}
	}
	return dots
}

// polylines breaks a series at its gaps, and where it crosses clipY.
func (v viewport) polylines(xs, ys []float64) [][]point {
	var polylines [][]point
	var current []point
	previous := pt(math.NaN(), math.NaN())
	for i := range min(len(xs), len(ys)) {
		p := v.project(xs[i], ys[i])
		shown := !isGap(p) && p.Y <= v.clipY()
		previousShown := len(current) > 0
		if !isGap(p) && !isGap(previous) && shown != previousShown { // add the crossing
			current = append(current, previous.Lerp(p, (v.clipY()-previous.Y)/(p.Y-previous.Y)))
		}
		if shown {
			current = append(current, p)
		} else if len(current) > 0 {
			polylines = append(polylines, current)
			current = nil
		}
		previous = p
	}
	if len(current) > 0 {
		polylines = append(polylines, current)
	}
	return polylines
}

// band returns a polygon for each unbroken stretch. On a log axis, a band that
// reaches zero goes down to the bottom of the plot area.
func (v viewport) band(xs []float64, b Band) [][]point {
	var polygons [][]point
	var lows, highs []point
	closePolygon := func() {
		if len(highs) == 1 { // a lone interval would have no width
			half := pt(1.5, 0)
			lows = []point{lows[0].Sub(half), lows[0].Add(half)}
			highs = []point{highs[0].Sub(half), highs[0].Add(half)}
		}
		if len(highs) > 0 {
			lows = decimate(lows)
			slices.Reverse(lows)
			polygons = append(polygons, append(decimate(highs), lows...))
		}
		lows, highs = nil, nil
	}
	for i := range min(len(xs), len(b.Low), len(b.High)) {
		low := v.project(xs[i], max(b.Low[i], v.y.Min))
		high := v.project(xs[i], max(b.High[i], v.y.Min))
		if isGap(low) || isGap(high) {
			closePolygon()
		} else {
			lows, highs = append(lows, low), append(highs, high)
		}
	}
	closePolygon()
	return decimatePolylines(polygons)
}
