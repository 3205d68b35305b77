package chart

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart/flow"
)

// touches reports whether a line passes through r.
func touches(line []point, r rect) bool {
	for i, to := range line[1:] {
		if r.Overlaps(rect{Min: to, Max: to}.Including(line[i])) {
			return true
		}
	}
	return false
}

// checkBoxes asserts what holds for any diagram: boxes apart, and arrows from edge to edge around them.
func checkBoxes(t *testing.T, d *Diagram) flow.Layout {
	t.Helper()
	layout := flow.Arrange(d.graph())
	for i, box := range layout.Boxes {
		if slices.ContainsFunc(layout.Boxes[:i], box.Overlaps) {
			t.Errorf("box %d overlaps another", i)
		}
		for k, route := range layout.Routes {
			a := d.Arrows[k]
			tail := route.Line[0]
			tip := route.Line[len(route.Line)-1]
			if touches(route.Line, box) {
				t.Errorf("%+v crosses box %d", a, i)
			}
			if a.From == i && box.Nearest(tail) != tail || a.To == i && box.Nearest(tip) != tip {
				t.Errorf("%+v does not reach box %d", a, i)
			}
		}
	}
	return layout
}

func TestDiagramLabelsCoverNothing(t *testing.T) {
	for name, d := range sampleDiagrams() {
		t.Run(name, func(t *testing.T) {
			layout := checkBoxes(t, d)
			for i, route := range layout.Routes {
				if slices.ContainsFunc(layout.Boxes, route.Label.Overlaps) {
					t.Errorf("the label of %+v covers a box", d.Arrows[i])
				}
				for k, other := range layout.Routes {
					if k != i && (route.Label.Overlaps(other.Label) || touches(other.Line, route.Label)) {
						t.Errorf("the label of %+v covers %+v", d.Arrows[i], d.Arrows[k])
					}
				}
			}
		})
	}
}

func TestDiagramMainChainRunsLeftToRight(t *testing.T) {
	d := sketch("", "D R I* E* V S", "S E a a", "S V b b", "V E c c", "E I d d", "I R e e", "I D f f", "R S g g")
	boxes := checkBoxes(t, d).Boxes
	dead := boxes[0].Min
	r := boxes[1].Min
	i := boxes[2].Min
	e := boxes[3].Min
	v := boxes[4].Min
	s := boxes[5].Min
	if !slices.IsSorted([]float64{s.X, e.X, i.X, r.X}) || s.Y != e.Y || s.Y != i.Y || s.Y != r.Y || v.Y == s.Y || dead.Y == s.Y {
		t.Errorf("S %v, E %v, I %v, R %v, V %v, D %v", s, e, i, r, v, dead)
	}
}

func TestDiagramOfRandomGraphs(t *testing.T) {
	for seed := range uint64(25) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			d := &Diagram{Boxes: make([]Box, 1+random.IntN(8))}
			for i := range d.Boxes {
				d.Boxes[i].Infected = random.IntN(2) == 0
			}
			for range random.IntN(14) {
				if from, to := random.IntN(len(d.Boxes)+1)-1, random.IntN(len(d.Boxes)+1)-1; max(from, to) >= 0 {
					d.Arrows = append(d.Arrows, Arrow{From: from, To: to, Rate: "k * X"})
				}
			}
			checkBoxes(t, d)
		})
	}
}
