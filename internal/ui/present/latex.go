package present

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// LaTeX writes a model's equations, for \input into a document that uses amsmath.
func LaTeX(m *model.Model) string {
	var equations, definitions, notes []string
	named := namedInEquations(m)
	for _, s := range m.States {
		equations = append(equations, fmt.Sprintf(`\frac{\mathrm{d}%s}{\mathrm{d}t} &= %s`, texName(s.Name), change(m, s, tex)))
	}
	for _, g := range m.Groups {
		notes = append(notes, fmt.Sprintf("Values by %s are vectors: products and quotients are taken label by label, and $\\boldsymbol{C}\\,(x)$ is $\\sum_j C_{ij} x_j$.\n", texText(g.Name)))
	}
	for _, s := range slices.Concat(m.Flows, m.Lets) {
		name := texName(s.Name)
		switch {
		case s.Stages > 1:
			source := s.Transfer.From.State.Name
			notes = append(notes, fmt.Sprintf(`The wait in $%s$ is Erlang with %d stages and the mean that the rate $%s$ implies; $%s$ counts those who leave the last stage.`+"\n",
				texName(source), s.Stages, texExpression(s.Formula.Syntax), name))
		case s.Kind == model.KindLet || slices.Contains(named, s):
			definitions = append(definitions, name+" &= "+texExpression(s.Formula.Syntax))
		}
	}
	aligned := func(lines []string) string {
		return "\\begin{align*}\n  " + strings.Join(lines, " \\\\\n  ") + "\n\\end{align*}\n"
	}
	text := "% Needs \\usepackage{amsmath}.\n\\noindent\\textbf{" + texText(Title(m)) + "}\n" + aligned(equations)
	if definitions != nil {
		text += "where\n" + aligned(definitions)
	}
	return text + strings.Join(notes, "")
}

// namedInEquations lists the symbols that equations name, so that the flows among them need a definition.
func namedInEquations(m *model.Model) (named []*model.Symbol) {
	for _, s := range slices.Concat(m.Flows, m.Lets) {
		if s.Kind == model.KindFlow && (!spellsOut(s, s.Transfer.From) || !spellsOut(s, s.Transfer.To)) {
			named = append(named, s)
		}
		for _, u := range s.Formula.Uses {
			named = append(named, u.Symbol)
		}
	}
	return named
}

var tex = notation{
	expression: texExpression,
	brackets:   texBrackets,
	sum: func(term string, over model.Shape) string {
		return `\sum_{\text{` + texText(strings.Trim(over.String(), "[]")) + `}} ` + term
	},
	only: func(term string, at *syntax.Name) string { return term + `\big|_{` + texExpression(at) + `}` },
}

func texBrackets(x string) string { return `\left(` + x + `\right)` }

// texText escapes a user's text, so that it can be nothing but text.
func texText(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		switch word := map[rune]string{
			'\\': "textbackslash", '^': "textasciicircum", '~': "textasciitilde", '<': "textless", '>': "textgreater", '|': "textbar",
		}[r]; {
		case word != "":
			escaped.WriteString(`\` + word + "{}")
		case strings.ContainsRune("#$%&_{}", r):
			escaped.WriteString(`\` + string(r))
		case greek(string(r)) != "":
			escaped.WriteString(`\ensuremath{` + greek(string(r)) + "}")
		case unicode.IsGraphic(r):
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

const (
	greekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
	greekNames   = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega " +
		"Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)

// greek gives the command for a Greek letter or its name, or nothing.
func greek(name string) string {
	letters := []rune(greekLetters)
	for i, known := range strings.Fields(greekNames) {
		if name == known || name == string(letters[i]) {
			return `\` + known
		}
	}
	return ""
}

// texName sets alpha_p as α with a subscript, R0 as R with one, and a word upright.
func texName(name string) string {
	part := func(text string) string {
		switch {
		case greek(text) != "":
			return greek(text)
		case len(text) == 1 && text != "_":
			return text
		}
		return `\text{` + texText(text) + `}`
	}
	if stem, subscript := subscripted(name); subscript != "" {
		return "{" + part(stem) + "_{" + part(subscript) + "}}"
	}
	return part(name)
}

// subscripted parts a letter from what follows its underscore, or from its digits. A word stays whole.
func subscripted(name string) (stem, subscript string) {
	stem, subscript, _ = strings.Cut(name, "_")
	if stem == name {
		stem = strings.TrimRight(name, "0123456789")
		subscript = name[len(stem):]
	}
	if subscript != "" && (len(stem) == 1 || greek(stem) != "") {
		return stem, subscript
	}
	return name, ""
}

var texOperators = map[string]string{
	"*": `\,`, "<=": `\le`, ">=": `\ge`, "==": "=", "!=": `\ne`, "and": `\land`, "or": `\lor`, ":": `\colon`,
}

func texExpression(x syntax.Expr) string {
	operand := func(part syntax.Expr, binding int) string {
		if syntax.Precedence(part) < binding {
			return texBrackets(texExpression(part))
		}
		return texExpression(part)
	}
	switch x := x.(type) {
	case *syntax.Number:
		if mantissa, exponent, ok := strings.Cut(strings.ToLower(x.Text), "e"); ok {
			return `(` + texText(mantissa) + ` \times 10^{` + exponent + `})`
		}
		return texText(x.Text)
	case *syntax.Name:
		if selectors := syntax.FormatSelectors(x.Selectors); selectors != "" {
			return "{" + texName(x.ID) + `}_{\text{` + texText(strings.ReplaceAll(selectors[1:len(selectors)-1], `"`, "")) + `}}`
		}
		return texName(x.ID)
	case *syntax.Unary:
		return strings.Replace(x.Op, "not", `\lnot `, 1) + operand(x.X, syntax.Precedence(x))
	case *syntax.Binary:
		return texBinary(x, operand)
	case *syntax.Call:
		if x.Function == "mix" {
			return `\boldsymbol{` + operand(x.Args[0], syntax.Precedence(x)) + `}\,` + texBrackets(texExpression(x.Args[1]))
		}
		if x.Function == "sqrt" {
			return `\sqrt{` + texExpression(x.Args[0]) + `}`
		}
		return `\operatorname{` + texText(x.Function) + `}` + texBrackets(texList(x.Args))
	case *syntax.List:
		return `\left[` + texList(x.Items) + `\right]`
	}
	return `\text{` + texText(syntax.Format(x)) + `}`
}

func texBinary(x *syntax.Binary, operand func(syntax.Expr, int) string) string {
	left, right := x.OperandPrecedences()
	switch x.Op {
	case "/":
		return `\frac{` + texExpression(x.X) + `}{` + texExpression(x.Y) + `}`
	case "^":
		return "{" + operand(x.X, left) + "}^{" + texExpression(x.Y) + "}"
	}
	op, spelt := texOperators[x.Op]
	if !spelt {
		op = x.Op
	}
	second := operand(x.Y, right)
	if _, negated := x.Y.(*syntax.Unary); negated {
		second = texBrackets(second)
	} else if x.Op == "*" && strings.ContainsAny(strings.TrimLeft(second, "{")[:1], "0123456789.") {
		op = `\cdot`
	}
	return operand(x.X, left) + " " + op + " " + second
}

func texList(items []syntax.Expr) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = texExpression(item)
	}
	return strings.Join(parts, `,\ `)
}
