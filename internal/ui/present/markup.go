package present

import (
	"fmt"
	"html"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// Equation is two sides in HTML, in which the user's text is escaped. A span of
// the class "fraction" holds two others, which a style sheet must stack.
type Equation struct{ Left, Right string }

// Equations writes a model's differential equations, the definitions that they need, and plain notes on reading them.
func Equations(m *model.Model) (equations, definitions []Equation, notes []string) {
	for _, s := range m.States {
		signed := strings.ReplaceAll(change(m, s, markup), " - ", " − ")
		if rest, leaves := strings.CutPrefix(signed, "-"); leaves {
			signed = "−" + rest
		}
		equations = append(equations, Equation{fraction("d"+markupName(s.Name), "d<var>t</var>"), signed})
	}
	if len(m.Groups) > 0 {
		notes = append(notes, "Each equation holds for every group: products and quotients are taken label by label. "+
			"Where they appear, sum adds up over groups, and mix(C, x) is, for each group i, the sum over j of C[i, j] · x[j].")
	}
	named := namedInEquations(m)
	for _, s := range slices.Concat(m.Flows, m.Lets) {
		switch {
		case s.Stages > 1:
			notes = append(notes, fmt.Sprintf("The wait in %s is Erlang, with %d stages and the mean that the rate %s implies; %s counts those who leave the last stage.",
				s.Transfer.From.State.Name, s.Stages, typeset(formula(s.Formula)), s.Name))
		case s.Kind == model.KindLet || slices.Contains(named, s):
			definitions = append(definitions, Equation{markupName(s.Name), markupExpression(s.Formula.Syntax)})
		}
	}
	return equations, definitions, notes
}

var markup = notation{
	expression: markupExpression,
	brackets:   plainText.brackets,
	sum: func(term string, over model.Shape) string {
		return "∑<sub>" + html.EscapeString(strings.Trim(over.String(), "[]")) + "</sub>&nbsp;" + term
	},
	only: func(term string, at *syntax.Name) string {
		return term + " <small>(in " + html.EscapeString(syntax.Format(at)) + ")</small>"
	},
}

func fraction(above, below string) string {
	return `<span class="fraction"><span>` + above + "</span><span>" + below + "</span></span>"
}

// markupName sets alpha_p as α with a subscript, a letter in italics, and a word upright.
func markupName(name string) string {
	part := func(text string) string {
		if greek(text) != "" {
			text = typeset(text)
		}
		if utf8.RuneCountInString(text) == 1 && syntax.IsName(text) {
			return "<var>" + html.EscapeString(text) + "</var>"
		}
		return html.EscapeString(text)
	}
	if stem, subscript := subscripted(name); subscript != "" {
		return part(stem) + "<sub>" + part(subscript) + "</sub>"
	}
	return part(name)
}

func markupExpression(x syntax.Expr) string {
	switch x := x.(type) {
	case *syntax.Name:
		if selectors := syntax.FormatSelectors(x.Selectors); selectors != "" {
			return markupName(x.ID) + "<sub>" + html.EscapeString(selectors) + "</sub>"
		}
		return markupName(x.ID)
	case *syntax.Unary:
		return map[string]string{"not": "not ", "-": "−"}[x.Op] + markupOperand(x.X, syntax.Precedence(x))
	case *syntax.Binary:
		return markupBinary(x)
	case *syntax.Call:
		return html.EscapeString(x.Function) + "(" + markupList(x.Args) + ")"
	case *syntax.List:
		return "[" + markupList(x.Items) + "]"
	}
	return html.EscapeString(syntax.Format(x))
}

func markupOperand(x syntax.Expr, binding int) string {
	if syntax.Precedence(x) < binding {
		return "(" + markupExpression(x) + ")"
	}
	return markupExpression(x)
}

func markupBinary(x *syntax.Binary) string {
	left, right := x.OperandPrecedences()
	op := " " + html.EscapeString(x.Op) + " "
	switch x.Op {
	case "/":
		return fraction(markupExpression(x.X), markupExpression(x.Y))
	case "^":
		return markupOperand(x.X, left) + "<sup>" + markupExpression(x.Y) + "</sup>"
	case "*":
		op = "&#8239;·&thinsp;"
	case ":":
		op = ":&nbsp;"
	case "-", "<=", ">=", "==", "!=":
		op = map[string]string{"-": " − ", "<=": " ≤ ", ">=": " ≥ ", "==": " = ", "!=": " ≠ "}[x.Op]
	}
	return markupOperand(x.X, left) + op + markupOperand(x.Y, right)
}

func markupList(items []syntax.Expr) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = markupExpression(item)
	}
	return strings.Join(parts, ", ")
}
