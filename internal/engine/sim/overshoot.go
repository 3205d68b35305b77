package sim

import (
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// noteCaps tells of a flow that shuts itself off, as admissions do when the beds are full. A fixed step sees that only once it is over.
func (p *Plan) noteCaps() {
	for _, t := range p.Transitions {
		if t.To.State == nil || !expr.Reads(t.To.State.People, thresholdsIn(t.Node)...) {
			continue
		}
		p.SharedNotes.Add(note.Infof(note.CoarseStep, "the flow %s changes at a threshold in %s, which a step of %s overshoots by up to what flows in it", t.Name, t.To.State.Name, p.Method).
			Hintf("use %v to hold a limit exactly", option.Method.Is(p.exactMethod())))
		return
	}
}

// thresholdsIn lists the inequalities of a graph, but for those that only guard against an empty state.
func thresholdsIn(root *expr.Node) (found []*expr.Node) {
	expr.Walk(func(n *expr.Node) {
		if n.IsInequality() && !n.Args[0].Is(0) && !n.Args[1].Is(0) {
			found = append(found, n)
		}
	}, root)
	return found
}
