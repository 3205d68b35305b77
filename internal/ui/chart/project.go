package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// view maps data onto a rectangle of the page.
type view struct {
	x, y scale.Scale
	area rect
}

// at returns the place of a pair of values. A coordinate that cannot be shown is NaN.
func (v view) at(x, y float64) point { return pt(v.across(x), v.down(y)) }

func (v view) across(x float64) float64 { return v.area.Min.X + v.x.Position(x)*v.area.Size().X }
func (v view) down(y float64) float64   { return v.area.Max.Y - v.y.Position(y)*v.area.Size().Y }

func isGap(p point) bool { return math.IsNaN(p.X + p.Y) }

// trace is a Line on the page.
type trace struct {
	Line
	runs  [][]point // its unbroken stretches
	dots  []point
	bands [][]point // polygons
}

func (v view) project(lines []Line) []trace {
	traces := make([]trace, len(lines))
	for i, l := range lines {
		traces[i] = v.trace(l)
	}
	return traces
}

func (v view) trace(l Line) trace {
	t := trace{Line: l}
	if l.scattered() || l.Style == Marked {
		t.dots = thinDots(v.dots(l.X, l.Y))
	}
	if !l.scattered() {
		for _, run := range v.runs(l.X, l.Y) {
			run = thin(run)
			if len(run) > 1 {
				t.runs = append(t.runs, run)
			} else if l.Style != Marked {
				t.dots = append(t.dots, run[0]) // a value between two gaps
			}
		}
		t.runs, t.dots = thinRuns(t.runs), thinDots(t.dots)
	}
	for _, b := range l.Bands {
		t.bands = append(t.bands, v.band(l.X, b)...)
	}
	return t
}

// floor is the lowest that data are drawn. Only the bottom of a log axis cuts any off.
func (v view) floor() float64 { return v.area.Max.Y + 0.01 }

func (v view) dots(xs, ys []float64) []point {
	var dots []point
	for i := range min(len(xs), len(ys)) {
		if p := v.at(xs[i], ys[i]); !isGap(p) && p.Y <= v.floor() {
			dots = append(dots, p)
		}
	}
	return dots
}

// runs breaks a series at its gaps, and where it passes through the floor.
func (v view) runs(xs, ys []float64) [][]point {
	var runs [][]point
	var run []point
	previous := pt(math.NaN(), math.NaN())
	for i := range min(len(xs), len(ys)) {
		p := v.at(xs[i], ys[i])
		shown := !isGap(p) && p.Y <= v.floor()
		if !isGap(p) && !isGap(previous) && shown != (len(run) > 0) {
			run = append(run, previous.Towards(p, (v.floor()-previous.Y)/(p.Y-previous.Y)))
		}
		if shown {
			run = append(run, p)
		} else if len(run) > 0 {
			runs, run = append(runs, run), nil
		}
		previous = p
	}
	if len(run) > 0 {
		runs = append(runs, run)
	}
	return runs
}

// band returns a polygon for each unbroken stretch. On a log axis, a band that
// reaches zero goes down to the floor.
func (v view) band(xs []float64, b Band) [][]point {
	var polygons [][]point
	var lows, highs []point
	closePolygon := func() {
		if len(highs) == 1 { // a lone interval would have no width
			half := pt(1.5, 0)
			lows, highs = []point{lows[0].Sub(half), lows[0].Add(half)}, []point{highs[0].Sub(half), highs[0].Add(half)}
		}
		if len(highs) > 0 {
			lows = thin(lows)
			slices.Reverse(lows)
			polygons = append(polygons, append(thin(highs), lows...))
		}
		lows, highs = nil, nil
	}
	for i := range min(len(xs), len(b.Low), len(b.High)) {
		low, high := v.at(xs[i], max(b.Low[i], v.y.Min)), v.at(xs[i], max(b.High[i], v.y.Min))
		if isGap(low) || isGap(high) {
			closePolygon()
		} else {
			lows, highs = append(lows, low), append(highs, high)
		}
	}
	closePolygon()
	return thinRuns(polygons)
}
