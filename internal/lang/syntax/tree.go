package syntax

import "time"

// Limits on a text, well above real use.
const (
	MaxBytes      = 4 << 20
	MaxStatements = 20_000
	MaxNesting    = 100   // depth of an expression
	MaxTerms      = 2_000 // in one sum or product
	MaxErrors     = 100   // that are shown; parsing and checking stop beyond it
)

// File is a model as written. Where a statement could not be read to its end,
// what is missing of it is nil.
type File struct {
	Start        Pos
	Title        string
	Groups       []*Declaration
	Params       []*Param
	Lets         []*Declaration
	States       []*Declaration
	DiseaseFree  []*Declaration // whose names may have selectors
	Flows        []*Flow
	Measures     []*Declaration
	Observations []*Declaration
	Scenarios    []*Scenario
	Rules        []*Rule // those that hold in every scenario
	Time         *Time
	Method       *Method
	HasErrors    bool // some statement could not be parsed
}

// Declaration gives a name a value: name[axes] = value.
type Declaration struct {
	Name  *Name
	Axes  []*Name
	Value Expr
}

// Param declares a parameter: param name = value in [Low, High] ~ Prior "Description".
type Param struct {
	Declaration
	Low, High   Expr
	Prior       Expr
	Description string
}

// Flow is an arrow between states: flow Name: From -> To = Rate stages Stages.
// A birth has no From, and a flow out of the population has no To.
type Flow struct {
	Name      *Name
	Infection bool
	From, To  *Name
	Rate      Expr
	Stages    Expr
}

// Time is the span of a run, and the spacing of its rows.
type Time struct {
	Pos
	Start, End, Every Expr
}

// Method is a model's default solver.
type Method struct {
	Name *Name
	Step Expr
}

// Scenario is a named set of rules.
type Scenario struct {
	Name    *Name
	Extends []*Name
	Rules   []*Rule
}

// Rule changes a value (Target Op Value), or with At moves Value people from Source to Target.
// At most one of From, When and At is set; a rule with none holds for the whole run.
type Rule struct {
	Pos
	Text             string // as written, on one line
	From, To         Expr
	When, Until, For Expr
	At               Expr
	Source, Target   *Name
	Op               string // =, *=, +=, move or add
	Value            Expr
}

// Expr is an expression: a *Number, *Date, *String, *Name, *Unary, *Binary, *Call or *List.
type Expr interface{ Start() Pos }

// Start makes every node that embeds a Pos an Expr.
func (p Pos) Start() Pos { return p }

type (
	// Number is a numeric literal.
	Number struct {
		Pos
		Value float64
		Text  string // as written
	}
	// Date is a day of the calendar.
	Date struct {
		Pos
		Day time.Time
	}
	// String is a quoted string.
	String struct {
		Pos
		Value string
	}
	// Name is a name, with the labels that it selects.
	Name struct {
		Pos
		ID        string
		Selectors []Selector
	}
	// Unary is - or not.
	Unary struct {
		Pos
		Op string
		X  Expr
	}
	// Binary is an operator between two values, or the colon of a curve's knot.
	Binary struct {
		OpPos Pos
		Op    string
		X, Y  Expr
	}
	// Call is a function with its arguments.
	Call struct {
		Pos
		Function string
		Args     []Expr
	}
	// List is [a, b, c].
	List struct {
		Pos
		Items []Expr
	}
)

// Start is where the left operand starts.
func (b *Binary) Start() Pos { return b.X.Start() }

// Selector is "label", "group = label" or "next group" between brackets.
type Selector struct {
	Pos
	Group, Label string
	Next         bool
}

// Label reads a name, a number or a string as the label of a group.
func Label(x Expr) (string, bool) {
	switch x := x.(type) {
	case *Name:
		return x.ID, x.Selectors == nil
	case *Number:
		return x.Text, true
	case *String:
		return x.Value, true
	}
	return "", false
}
