package chart

import (
	"math"
	"slices"
)

const (
	pixelWidth = 0.36   // points; a pixel of the PNG
	tolerance  = 0.04   // points; how far simplify may move a line
	maxPoints  = 20_000 // that are drawn of one line or scatter
)

// decimate drops the points of a line that would not show, and keeps its ends and every spike.
// It reduces each pixel column to its first, last and extreme points, and then simplifies the rest.
func decimate(line []point) []point {
	var kept []point
	for len(line) > 0 {
		n := 1
		for n < len(line) && math.Abs(line[n].X-line[0].X) < pixelWidth {
			n++
		}
		kept = appendExtremes(kept, line[:n])
		line = line[n:]
	}
	kept = simplify(kept)
	if len(kept) <= maxPoints {
		return kept
	}
	// Only a path that sweeps back and forth hundreds of times is still long.
	var coarse []point
	for group := range slices.Chunk(kept, 6*len(kept)/maxPoints+1) {
		coarse = appendExtremes(coarse, group)
	}
	return coarse
}

// appendExtremes appends, in their order, the ends of a group and its outermost points.
func appendExtremes(kept, group []point) []point {
	var left, right, top, bottom int
	for i, p := range group {
		if p.X < group[left].X {
			left = i
		}
		if p.X > group[right].X {
			right = i
		}
		if p.Y < group[top].Y {
			top = i
		}
		if p.Y > group[bottom].Y {
			bottom = i
		}
	}
	chosen := []int{0, left, right, top, bottom, len(group) - 1}
	slices.Sort(chosen)
	for _, i := range slices.Compact(chosen) {
		kept = append(kept, group[i])
	}
	return kept
}

// simplify is the Douglas-Peucker algorithm, applied in pieces because its worst case is quadratic.
func simplify(line []point) []point {
	const piece = 256
	kept := []point{line[0]}
	for i := 0; i < len(line)-1; i += piece {
		kept = appendDouglasPeucker(kept, line[i:min(i+piece+1, len(line))])
	}
	return slices.Compact(kept)
}

// appendDouglasPeucker appends the simplified line, less its first point. If the point farthest
// from the chord between the ends is beyond the tolerance, it splits the line there and recurses.
func appendDouglasPeucker(kept, line []point) []point {
	first, last := line[0], line[len(line)-1]
	along := last.Sub(first).Unit()
	length := first.Distance(last)
	corner := 0
	farthest := tolerance
	for i := 1; i < len(line)-1; i++ {
		p := line[i].Sub(first)
		foot := along.Mul(max(0, min(p.X*along.X+p.Y*along.Y, length)))
		if d := p.Distance(foot); d > farthest {
			corner = i
			farthest = d
		}
	}
	if corner == 0 {
		return append(kept, last)
	}
	return appendDouglasPeucker(appendDouglasPeucker(kept, line[:corner+1]), line[corner:])
}

// decimateDots keeps one dot to a cell, of the finest grid that leaves few enough. Outliers survive.
func decimateDots(dots []point) []point {
	for cell := pixelWidth; len(dots) > maxPoints; cell *= 1.3 {
		seen := map[point]bool{}
		dots = slices.DeleteFunc(dots, func(p point) bool { return !addIfNew(seen, snap(p, cell)) })
	}
	return dots
}

// decimatePolylines keeps, of a series in very many pieces, one piece for each place and size.
func decimatePolylines(polylines [][]point) [][]point {
	for cell := pixelWidth; len(polylines) > maxPoints/4; cell *= 1.5 {
		seen := map[rect]bool{}
		polylines = slices.DeleteFunc(polylines, func(polyline []point) bool {
			bounds := rect{Min: polyline[0], Max: polyline[0]}.Including(polyline...)
			return !addIfNew(seen, rect{Min: snap(bounds.Min, cell), Max: snap(bounds.Max, cell)})
		})
	}
	return polylines
}

// snap returns the column and row of the grid cell that holds p.
func snap(p point, cell float64) point { return pt(math.Floor(p.X/cell), math.Floor(p.Y/cell)) }

// addIfNew adds a key to a set and reports whether it was new.
func addIfNew[K comparable](set map[K]bool, key K) bool {
	first := !set[key]
	set[key] = true
	return first
}
