package chart

import (
	"math"
	"slices"
)

const (
	columnWidth = 0.36 // points; a pixel of the PNG
	tolerance   = 0.04 // points; how far thinning may move a line
	mostPoints  = 20_000
)

// thin drops the points of a line that would not show. It keeps the ends, and every spike.
func thin(line []point) []point {
	var kept []point
	for len(line) > 0 {
		n := 1
		for n < len(line) && math.Abs(line[n].X-line[0].X) < columnWidth {
			n++
		}
		kept, line = appendExtremes(kept, line[:n]), line[n:]
	}
	kept = simplify(kept)
	if len(kept) <= mostPoints {
		return kept
	}
	// Only a path that sweeps to and fro hundreds of times is still long.
	var coarse []point
	for group := range slices.Chunk(kept, 6*len(kept)/mostPoints+1) {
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

// simplify is Douglas and Peucker's algorithm, in pieces because its worst case is quadratic.
func simplify(line []point) []point {
	const piece = 256
	kept := []point{line[0]}
	for i := 0; i < len(line)-1; i += piece {
		kept = appendCorners(kept, line[i:min(i+piece+1, len(line))])
	}
	return slices.Compact(kept)
}

// appendCorners appends the points after the first that the line needs to keep its shape.
func appendCorners(kept, line []point) []point {
	first, last := line[0], line[len(line)-1]
	along, length := last.Sub(first).Unit(), first.Distance(last)
	corner, farthest := 0, tolerance
	for i := 1; i < len(line)-1; i++ {
		p := line[i].Sub(first)
		foot := along.Mul(max(0, min(p.X*along.X+p.Y*along.Y, length)))
		if d := p.Distance(foot); d > farthest {
			corner, farthest = i, d
		}
	}
	if corner == 0 {
		return append(kept, last)
	}
	return appendCorners(appendCorners(kept, line[:corner+1]), line[corner:])
}

// thinDots keeps one dot to a cell, of the finest grid that leaves few enough. Outliers survive.
func thinDots(dots []point) []point {
	for cell := columnWidth; len(dots) > mostPoints; cell *= 1.3 {
		seen := map[point]bool{}
		dots = slices.DeleteFunc(dots, func(p point) bool { return !firstIn(seen, snap(p, cell)) })
	}
	return dots
}

// thinRuns keeps, of a series in very many pieces, one piece for each place and size.
func thinRuns(runs [][]point) [][]point {
	for cell := columnWidth; len(runs) > mostPoints/4; cell *= 1.5 {
		seen := map[rect]bool{}
		runs = slices.DeleteFunc(runs, func(run []point) bool {
			bounds := rect{Min: run[0], Max: run[0]}.Including(run...)
			return !firstIn(seen, rect{Min: snap(bounds.Min, cell), Max: snap(bounds.Max, cell)})
		})
	}
	return runs
}

func snap(p point, cell float64) point { return pt(math.Floor(p.X/cell), math.Floor(p.Y/cell)) }

// firstIn adds a key to a set and reports whether it was new.
func firstIn[K comparable](set map[K]bool, key K) bool {
	first := !set[key]
	set[key] = true
	return first
}
