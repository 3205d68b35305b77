package system

import (
	"strings"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// Quantity is a graph with what it takes to speak of it in a message.
type Quantity struct {
	What, Name string // "the flow", "infection"
	Pos        syntax.Pos
	Shape      model.Shape // the cells of Node repeat it, once for each stage
	Node       *expr.Node
}

func quantity(what string, s *model.Symbol, n *expr.Node) Quantity {
	return Quantity{what, s.Name, s.Pos, s.Shape, n}
}

// Describe names one of the cells.
func (q Quantity) Describe(cell int) string {
	return strings.TrimSpace(q.What + " " + q.Shape.CellName(q.Name, cell%q.Shape.Size()))
}

// Quantities are computed side by side, in one register.
type Quantities []Quantity

// Node is the cells of them all.
func (qs Quantities) Node() *expr.Node {
	nodes := make([]*expr.Node, len(qs))
	for i, q := range qs {
		nodes[i] = q.Node
	}
	return expr.Concat(nodes...)
}

// Size counts the cells of them all.
func (qs Quantities) Size() (cells int) {
	for _, q := range qs {
		cells += q.Node.Size
	}
	return cells
}

// Names names the cells, as columns are named.
func (qs Quantities) Names() (names []string) {
	for _, q := range qs {
		for cell := range q.Node.Size {
			names = append(names, q.Shape.CellName(q.Name, cell))
		}
	}
	return names
}

// Find returns the quantity that has a cell of Node, and which of its own cells that is.
func (qs Quantities) Find(cell int) (Quantity, int) {
	for ; cell >= qs[0].Node.Size; qs = qs[1:] {
		cell -= qs[0].Node.Size
	}
	return qs[0], cell
}

// Undefined explains why a cell of Node is not finite. evaluate gives a
// graph's value, and when tells the moment, as in "at time 3".
func (qs Quantities) Undefined(cell int, evaluate func(*expr.Node) *expr.Node, when string) error {
	q, cell := qs.Find(cell)
	cause, pos := evaluate(q.Node).ExplainNonFinite(cell)
	if !pos.Known() {
		pos = q.Pos
	}
	return syntax.Errorf(pos, "%s has no value %s: %s", q.Describe(cell), when, cause)
}
