package flow

import (
	"slices"
	"testing"
)

func TestPlace(t *testing.T) {
	for _, c := range []struct {
		name, boxes, edges string
		want               []vec
	}{
		{"a chain follows its edges", "R S I*", "IR SI", []vec{{2, 0}, {0, 0}, {1, 0}}},
		{"a cycle starts at infection", "R I* S", "RS IR SI", []vec{{2, 0}, {1, 0}, {0, 0}}},
		{"a branch hangs below", "S I* R D", "SI IR ID", []vec{{0, 0}, {1, 0}, {2, 0}, {1, 1}}},
		{"components are stacked", "A B C D", "AB CD", []vec{{0, 0}, {1, 0}, {0, 1}, {1, 1}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := place(graphOf(c.boxes, c.edges)); !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestPlacePutsASinkUnderTheRest(t *testing.T) {
	slots := place(graphOf("D S E* I* R V", "SE EI IR SV SD ED ID RD VD"))
	if slices.ContainsFunc(slots[1:], func(slot vec) bool { return slot.y >= slots[0].y }) {
		t.Errorf("the first of %v is not the lowest", slots)
	}
}

func TestForwardEdges(t *testing.T) {
	g := graphOf("R I* S", "RS IR SI II -S")
	if got, want := forwardEdges(g), g.Edges[1:3]; !slices.Equal(got, want) {
		t.Errorf("got %v, want I to R, and then S to I", got)
	}
}
