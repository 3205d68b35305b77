package flow

import (
	"slices"
	"testing"
)

// The cheapest way from the top of one box to the top of the next but one is up, across and down.
func TestAStarRouteGoesRoundABox(t *testing.T) {
	g := graphOf("A B C", "AC")
	l := newLattice(g, []vec{{0, 0}, {1, 0}, {2, 0}}, 0)
	c := l.aStarRoute(g.Edges[0], vec{0, -1})
	var headings []vec
	for i, to := range c.corners[1:] {
		headings = append(headings, c.corners[i].heading(to))
	}
	if !slices.Equal(headings, []vec{{0, -1}, {1, 0}, {0, 1}}) {
		t.Fatalf("got the corners %v", c.corners)
	}
	line := c.route.Line
	if line[0].Y != l.box(0).Min.Y || line[1].Y >= l.box(1).Min.Y || l.box(2).Nearest(line[3]) != line[3] || c.conflictCost != 0 {
		t.Errorf("got %+v", c)
	}
}
