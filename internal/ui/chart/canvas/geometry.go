package canvas

import (
	"iter"
	"math"
)

// Point is a place or a displacement.
type Point struct{ X, Y float64 }

// Pt is shorthand for Point{x, y}.
func Pt(x, y float64) Point { return Point{x, y} }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Mul returns p scaled by k.
func (p Point) Mul(k float64) Point { return Point{p.X * k, p.Y * k} }

// Distance returns how far p is from q.
func (p Point) Distance(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

// Lerp returns the point a fraction t of the way from p to q.
func (p Point) Lerp(q Point, t float64) Point { return p.Add(q.Sub(p).Mul(t)) }

// Unit returns p scaled to length 1, or zero if p is zero.
func (p Point) Unit() Point {
	if p == (Point{}) {
		return p
	}
	return p.Mul(1 / math.Hypot(p.X, p.Y))
}

// Rect is an axis-aligned rectangle.
type Rect struct{ Min, Max Point }

// Around returns the rectangle of a size with the given centre.
func Around(centre, size Point) Rect {
	return Rect{centre.Sub(size.Mul(0.5)), centre.Add(size.Mul(0.5))}
}

// Box returns the rectangle with the given edges.
func Box(left, top, right, bottom float64) Rect { return Rect{Point{left, top}, Point{right, bottom}} }

// Size returns the width and the height.
func (r Rect) Size() Point { return r.Max.Sub(r.Min) }

// Centre returns the middle of r.
func (r Rect) Centre() Point { return r.Min.Lerp(r.Max, 0.5) }

// Add returns r moved by p.
func (r Rect) Add(p Point) Rect { return Rect{r.Min.Add(p), r.Max.Add(p)} }

// Grow moves every edge outwards.
func (r Rect) Grow(by float64) Rect { return Rect{r.Min.Sub(Point{by, by}), r.Max.Add(Point{by, by})} }

// Overlaps reports whether r and s share more than an edge.
func (r Rect) Overlaps(s Rect) bool {
	return r.Min.X < s.Max.X && s.Min.X < r.Max.X && r.Min.Y < s.Max.Y && s.Min.Y < r.Max.Y
}

// Nearest returns the point of r that is closest to p, which is p if r contains it.
func (r Rect) Nearest(p Point) Point {
	return Point{max(r.Min.X, min(p.X, r.Max.X)), max(r.Min.Y, min(p.Y, r.Max.Y))}
}

// Including returns the smallest rectangle that holds r and the points.
func (r Rect) Including(points ...Point) Rect {
	for _, p := range points {
		r = Box(min(r.Min.X, p.X), min(r.Min.Y, p.Y), max(r.Max.X, p.X), max(r.Max.Y, p.Y))
	}
	return r
}

// Corners returns r as a polygon, clockwise from the top left.
func (r Rect) Corners() []Point {
	return []Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

// Rounded returns the outline of r with round corners; it ends where it starts.
func (r Rect) Rounded(radius float64) []Point {
	start := Point{r.Min.X, r.Centre().Y}
	return RoundCorners(append(append([]Point{start}, r.Corners()...), start), radius)
}

// RoundCorners replaces each corner of a line by a short quadratic Bézier curve.
func RoundCorners(line []Point, radius float64) []Point {
	const pieces = 8
	out := []Point{line[0]}
	for i := 1; i < len(line)-1; i++ {
		before, corner, after := line[i-1], line[i], line[i+1]
		setback := min(radius, corner.Distance(before)/2, corner.Distance(after)/2)
		from := corner.Add(before.Sub(corner).Unit().Mul(setback))
		to := corner.Add(after.Sub(corner).Unit().Mul(setback))
		for k := range pieces + 1 {
			t := float64(k) / pieces
			out = append(out, from.Lerp(corner, t).Lerp(corner.Lerp(to, t), t))
		}
	}
	return append(out, line[len(line)-1])
}

// Resample yields the start of a line and then a point after every stride along it.
func Resample(line []Point, stride float64) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		if len(line) == 0 || !yield(line[0]) {
			return
		}
		ahead := stride
		for i, to := range line[1:] {
			length := line[i].Distance(to)
			for ; ahead <= length; ahead += stride {
				if !yield(line[i].Lerp(to, ahead/length)) {
					return
				}
			}
			ahead -= length
		}
	}
}
