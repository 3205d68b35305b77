package model

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// Transfer says where each cell of a flow or a move takes people from, and to.
type Transfer struct{ From, To End }

// End is one end of a transfer. State is nil for outside the population.
type End struct {
	State  *Symbol
	Cells  []int32 // of the state, for each cell of the transfer; -1 where next leads past the last label
	Axes   Shape   // that the state has left after selection
	Syntax *syntax.Name
}

// transfer resolves the ends of an arrow, either of which may be nil. Its shape is the union of the axes that they have left.
func (c *checker) transfer(from, to *syntax.Name) (Transfer, Shape) {
	t := Transfer{From: End{Syntax: from}, To: End{Syntax: to}}
	ends := []*End{&t.From, &t.To}
	var selections [2]selection
	resolve := func(i int) func() {
		return func() {
			if end := ends[i]; end.Syntax != nil {
				end.State = c.findState(end.Syntax)
				selections[i] = c.selection(end.Syntax, end.State.Shape, true)
			}
		}
	}
	c.tryAll(resolve(0), resolve(1))
	shape := selections[0].rest.union(selections[1].rest)
	for i, end := range ends {
		if end.State != nil {
			c.countWork(end.Syntax.Pos, shape.Size())
		}
		end.Cells = selections[i].cells(shape)
		end.Axes = selections[i].rest
	}
	for i := range shape.Size() {
		if t.From.Cells[i] < 0 || t.To.Cells[i] < 0 {
			t.From.Cells[i], t.To.Cells[i] = -1, -1
		}
	}
	sameEnds := t.From.State == t.To.State && slices.Equal(t.From.Cells, t.To.Cells)
	if sameEnds && slices.Max(t.To.Cells) >= 0 {
		panic(syntax.Errorf(to.Pos, "this leads from %s back to itself", to.ID))
	}
	return t, shape
}

// mask sets amount to 0 in the cells that the transfer lacks, such as ageing out of the last age group.
func (t Transfer) mask(amount *expr.Node) *expr.Node {
	exists := make([]float64, amount.Size)
	for i, cell := range t.To.Cells {
		if cell >= 0 {
			exists[i] = 1
		}
	}
	return expr.Select(expr.Const(exists...), amount, expr.Const(0))
}

func (c *checker) findState(name *syntax.Name) *Symbol {
	s := c.model.symbols[name.ID]
	switch {
	case s == nil:
		d := syntax.Errorf(name.Pos, "there is no state %s", name.ID)
		if nearest, ok := spell.Nearest(name.ID, Names(c.model.States)); ok {
			panic(d.Hintf("did you mean %s?", nearest))
		}
		panic(d.Hintf("declare it: state %s", name.ID))
	case s.Kind != KindState:
		panic(syntax.Errorf(name.Pos, "people move between states, but %s is a %s", s.Name, s.Kind))
	case s.Value == nil:
		panic(alreadyReported{})
	}
	return s
}

// flowEnds checks all of a flow but its rate, and so gives it its shape.
func (c *checker) flowEnds(s *Symbol, d *syntax.Flow) {
	if d.Rate == nil { // the parser could not read it
		return
	}
	transfer, shape := c.transfer(d.From, d.To)
	s.setShape(shape)
	s.Transfer = transfer
	s.Infection = d.Infection
	s.Total = expr.Input(shape.Size(), expr.PerMoment, Total{s})
	s.New = expr.Input(shape.Size(), expr.PerMoment, New{s})
	if d.Infection && d.To == nil {
		panic(syntax.Errorf(s.Pos, "an infection must lead to a state"))
	}
	if d.Stages != nil {
		c.stages(s, d.Stages)
	}
}

func (c *checker) flowRate(s *Symbol, d *syntax.Flow) {
	if s.Value == nil { // its ends have errors, but the rate may have more
		c.formula(d.Rate, scope{context: inRun})
		return
	}
	s.Formula = c.formulaOfShape(d.Rate, scope{context: inRun}, s.Shape, "the flow "+s.Name)
	s.Formula.Node = s.Transfer.mask(s.Formula.Node)
}

// stages checks the number of stages of a flow, and gives it to the source too.
func (c *checker) stages(flow *Symbol, x syntax.Expr) {
	if name, ok := x.(*syntax.Name); ok {
		panic(syntax.Errorf(name.Pos, "stages change what states the model has, so their number must be written out"))
	}
	count := c.number(x)
	source := flow.Transfer.From.State
	switch {
	case source == nil:
		panic(syntax.Errorf(x.Start(), "stages split the wait in a flow's source, but this flow has none"))
	case count != math.Floor(count) || count < 1 || count > MaxStages:
		panic(syntax.Errorf(x.Start(), "the number of stages must be a whole number from 1 to %d", MaxStages))
	}
	for _, other := range c.model.Flows {
		if other.Transfer.From.State == source && other.Stages > 0 && other.Stages != int(count) {
			panic(syntax.Errorf(x.Start(), "%s has %d stages in the flow %s on line %d",
				source.Name, other.Stages, other.Name, other.Pos.Line()).
				Hintf("staged flows out of one state must agree on the number"))
		}
	}
	flow.Stages = int(count)
	source.Stages = int(count)
}
