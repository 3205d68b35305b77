package flow

import (
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// graphOf makes a graph from a word for each box, with a * if it is infected, and a word for each edge.
// Boxes are named by one letter, and - is the outside: graphOf("S I* R", "-S SI IR").
func graphOf(boxes, edges string) Graph {
	g := Graph{BoxSize: canvas.Pt(50, 30)}
	names := ""
	for box := range strings.FieldsSeq(boxes) {
		names += box[:1]
		g.Infected = append(g.Infected, strings.HasSuffix(box, "*"))
	}
	for edge := range strings.FieldsSeq(edges) {
		e := Edge{From: strings.IndexByte(names, edge[0]), To: strings.IndexByte(names, edge[1]), Label: canvas.Pt(30, 12)}
		e.Infection = e.joinsBoxes() && !g.Infected[e.From] && g.Infected[e.To]
		g.Edges = append(g.Edges, e)
	}
	return g
}

func TestArrangeEmptyGraph(t *testing.T) {
	if layout := Arrange(Graph{}); len(layout.Boxes)+len(layout.Routes) > 0 {
		t.Errorf("got %+v", layout)
	}
}

func TestArrangeRoutes(t *testing.T) {
	layout := Arrange(graphOf("S I* R", "SI IR RS -S I-"))
	s, i := layout.Boxes[0], layout.Boxes[1]
	line := func(edge int) []canvas.Point { return layout.Routes[edge].Line }

	t.Run("neighbours are joined by a straight line", func(t *testing.T) {
		want := []canvas.Point{{X: s.Max.X, Y: s.Centre().Y}, {X: i.Min.X, Y: i.Centre().Y}}
		if !slices.Equal(line(0), want) {
			t.Errorf("got %v, want %v", line(0), want)
		}
	})
	t.Run("a back edge passes above the chain", func(t *testing.T) {
		if !slices.ContainsFunc(line(2), func(p canvas.Point) bool { return p.Y < i.Min.Y }) {
			t.Errorf("got %v, with the middle box at %v", line(2), i)
		}
	})
	t.Run("a birth comes from the left", func(t *testing.T) {
		if birth := line(3); birth[0].X >= s.Min.X || birth[1].X != s.Min.X {
			t.Errorf("got %v, into %v", birth, s)
		}
	})
	t.Run("a death goes down", func(t *testing.T) {
		if death := line(4); death[0].Y != i.Max.Y || death[1].Y <= i.Max.Y {
			t.Errorf("got %v, out of %v", death, i)
		}
	})
}

func TestArrangeLoopLeavesAndEntersTheTop(t *testing.T) {
	layout := Arrange(graphOf("R", "RR"))
	top := layout.Boxes[0].Min.Y
	if loop := layout.Routes[0].Line; len(loop) != 4 || loop[0].Y != top || loop[1].Y >= top || loop[3].Y != top {
		t.Errorf("got %v, on %v", loop, layout.Boxes[0])
	}
}

func TestArrangeKeepsParallelEdgesApart(t *testing.T) {
	routes := Arrange(graphOf("S I*", "SI IS")).Routes
	there, back := routes[0], routes[1]
	if len(there.Line) != 2 || len(back.Line) != 2 || there.Line[0].Y == back.Line[0].Y || there.Label.Overlaps(back.Label) {
		t.Errorf("got %+v", routes)
	}
}
