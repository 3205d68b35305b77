package syntax

import (
	"strconv"
	"strings"
	"time"
)

// Format writes x as it could be typed, with no more parentheses than it needs.
func Format(x Expr) string {
	var text strings.Builder
	format(&text, x, precKnot)
	return text.String()
}

// Binding says how tightly the outermost operator of x holds: the higher, the tighter.
func Binding(x Expr) int {
	switch x := x.(type) {
	case *Binary:
		return binaryPrecedence(x.Op)
	case *Unary:
		if x.Op == "not" {
			return precNot
		}
		return precNegation
	}
	return precPrimary
}

// OperandBindings gives the Binding that each operand of b needs to go without parentheses.
func (b *Binary) OperandBindings() (left, right int) {
	switch own := binaryPrecedence(b.Op); own {
	case precPower:
		return precPrimary, precNegation
	case precComparison:
		return own + 1, own + 1
	default:
		return own, own + 1
	}
}

func format(text *strings.Builder, x Expr, minPrec int) {
	if Binding(x) < minPrec {
		text.WriteByte('(')
		defer text.WriteByte(')')
	}
	list := func(opening string, items []Expr, closing string) {
		text.WriteString(opening)
		for i, item := range items {
			if i > 0 {
				text.WriteString(", ")
			}
			format(text, item, precKnot)
		}
		text.WriteString(closing)
	}
	switch x := x.(type) {
	case *Number:
		text.WriteString(x.Text)
	case *Date:
		text.WriteString(x.Day.Format(time.DateOnly))
	case *String:
		text.WriteString(quote(x.Value))
	case *Name:
		text.WriteString(x.ID + FormatSelectors(x.Selectors))
	case *Unary:
		text.WriteString(strings.Replace(x.Op, "not", "not ", 1))
		format(text, x.X, Binding(x))
	case *Binary:
		left, right := x.OperandBindings()
		format(text, x.X, left)
		switch x.Op {
		case "^":
			text.WriteString("^")
		case ":":
			text.WriteString(": ")
		default:
			text.WriteString(" " + x.Op + " ")
		}
		format(text, x.Y, right)
	case *Call:
		list(x.Function+"(", x.Args, ")")
	case *List:
		list("[", x.Items, "]")
	}
}

// FormatSelectors writes selectors in their brackets, or nothing if there are none.
func FormatSelectors(selectors []Selector) string {
	if len(selectors) == 0 {
		return ""
	}
	var parts []string
	for _, s := range selectors {
		label := s.Label
		if _, err := strconv.ParseUint(label, 10, 32); err != nil && !IsName(label) {
			label = quote(label)
		}
		switch {
		case s.Next:
			label = "next " + s.Group
		case s.Group != "":
			label = s.Group + " = " + label
		}
		parts = append(parts, label)
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `\"`) + `"` }
