package model

import (
	"slices"
	"strings"
)

// Group is an axis of stratification.
type Group struct {
	Name   string
	Labels []string
	order  int
	index  map[string]int
}

// Axis is a group in a shape. A matrix has its group twice, the second time as Column.
type Axis struct {
	*Group
	Column bool
}

// Shape is the axes of a value. The last one varies fastest among its cells.
type Shape []Axis

// Size is the number of cells, or some number above MaxCells.
func (s Shape) Size() int {
	size := 1
	for _, axis := range s {
		size = int(min(int64(size)*int64(len(axis.Labels)), MaxCells+1))
	}
	return size
}

// Labels returns the label of a cell on each axis.
func (s Shape) Labels(cell int) []string {
	labels := make([]string, len(s))
	for i, axis := range slices.Backward(s) {
		labels[i] = axis.Labels[cell%len(axis.Labels)]
		cell /= len(axis.Labels)
	}
	return labels
}

// CellName names a cell of a value, as in S[child,north].
func (s Shape) CellName(name string, cell int) string {
	if len(s) == 0 {
		return name
	}
	return name + "[" + strings.Join(s.Labels(cell), ",") + "]"
}

func (s Shape) String() string {
	if len(s) == 0 {
		return ""
	}
	names := make([]string, len(s))
	for i, axis := range s {
		names[i] = axis.Name
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// with adds a group's axis: as a column if the shape has the group already.
func (s Shape) with(g *Group) Shape {
	return append(slices.Clip(s), Axis{g, slices.Contains(s, Axis{Group: g})})
}

// without drops the axis at i.
func (s Shape) without(i int) Shape {
	var rest Shape
	for j, axis := range s {
		if j != i {
			rest = rest.with(axis.Group)
		}
	}
	return rest
}

// minus lists the axes that other lacks.
func (s Shape) minus(other Shape) Shape {
	return slices.DeleteFunc(slices.Clone(s), func(a Axis) bool { return slices.Contains(other, a) })
}

// union keeps the order of a shape that has all the axes, or else that of the groups.
func (s Shape) union(other Shape) Shape {
	extra := other.minus(s)
	switch {
	case len(extra) == 0:
		return s
	case len(s.minus(other)) == 0:
		return other
	}
	all := slices.Concat(s, extra)
	slices.SortStableFunc(all, func(a, b Axis) int { return a.order - b.order })
	return all
}

// A subscript says, for one axis of a value, which label a cell of another shape takes.
type subscript struct {
	along Axis // the label follows this axis of the other shape, if it has a group
	label int  // the label, or what is added to the one followed
}

// identitySubscripts takes every axis as it is.
func (s Shape) identitySubscripts() []subscript {
	picks := make([]subscript, len(s))
	for i, axis := range s {
		picks[i].along = axis
	}
	return picks
}

// cellIndex gives, for each cell of over, the cell of s that the picks lead to,
// or -1 where they lead past a group's last label.
func (s Shape) cellIndex(picks []subscript, over Shape) []int32 {
	follows := make([]int, len(s))
	for i, p := range picks {
		follows[i] = slices.Index(over, p.along)
	}
	cells, at := make([]int32, over.Size()), make([]int, len(over))
	for c := range cells {
		cell := 0
		for i, axis := range s {
			label := picks[i].label
			if follows[i] >= 0 {
				label += at[follows[i]]
			}
			if label == len(axis.Labels) {
				cell = -1
				break
			}
			cell = cell*len(axis.Labels) + label
		}
		cells[c] = int32(cell)
		for i := len(at) - 1; i >= 0; i-- {
			at[i]++
			if at[i] < len(over[i].Labels) {
				break
			}
			at[i] = 0
		}
	}
	return cells
}

// CellsOver gives, for each cell of a shape that has all the axes of s, the cell of s with its labels.
func (s Shape) CellsOver(over Shape) []int32 { return s.cellIndex(s.identitySubscripts(), over) }
