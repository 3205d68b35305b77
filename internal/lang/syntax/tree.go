// Package syntax reads the text of a model into a tree, and reports faults at
// their place in the text.
package syntax

import "time"

// Limits on a text, well above real use.
const (
	MaxBytes      = 4 << 20
	MaxStatements = 20_000
	MaxNesting    = 100
	MaxTerms      = 2_000 // in one sum or product
	MaxErrors     = 100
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
	Flows        []*Flow
	Measures     []*Declaration
	Observations []*Declaration
	Scenarios    []*Scenario
	Rules        []*Rule // those that hold in every scenario
	Time         *Time
	Method       *Method
	Damaged      bool // a line could not be read
}

// Declaration gives a name a value: name[axes] = value.
type Declaration struct {
	Name  *Name
	Axes  []*Name
	Value Expr
}

// Param declares an input.
type Param struct {
	Declaration
	Low, High   Expr
	Prior       Expr
	Description string
}

// Flow is an arrow. A birth has no From, and leaving has no To.
type Flow struct {
	Name      *Name
	Infection bool
	From, To  *Name
	Rate      Expr
	Stages    Expr
}

// Time is the span of a run.
type Time struct {
	Pos
	Start, End, Every Expr
}

// Method is a model's default way of solving.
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

// Rule changes a value (Target Op Value), or with At moves Value people.
type Rule struct {
	Pos
	Text             string // as written
	From, To         Expr
	When, Until, For Expr
	At               Expr
	Source, Target   *Name
	Op               string
	Value            Expr
}

// Expr is one of the types below.
type Expr interface{ Start() Pos }

// Start makes every node that embeds a Pos an Expr.
func (p Pos) Start() Pos { return p }

type (
	// Number is a number.
	Number struct {
		Pos
		Value float64
		Text  string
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
