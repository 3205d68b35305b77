package fit

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// dependencies lists the parameters and lets on which a scenario's states, flows and observations depend.
func dependencies(m *model.Model, scenario *model.Scenario) (symbols []*model.Symbol) {
	var formulas []*model.Formula
	for _, s := range slices.Concat(m.States, m.Flows) {
		formulas = append(formulas, s.Formula)
	}
	for _, o := range m.Observations {
		formulas = append(formulas, o.Distribution.Args...)
	}
	for _, r := range scenario.Rules {
		formulas = append(formulas, r.Formulas()...)
	}
	for _, f := range formulas {
		for _, use := range f.TransitiveUses() {
			s := use.Symbol
			isParamOrLet := s != nil && (s.Kind == model.KindParam || s.Kind == model.KindLet)
			if isParamOrLet && !slices.Contains(symbols, s) {
				symbols = append(symbols, s)
			}
		}
	}
	return symbols
}

// partDigests has a digest of each part of the model that the likelihood depends on, by a name for messages.
// It leaves out titles, measures, ranges, priors, the end, other scenarios, and what only they use.
//
// Saved fits hold these digests, so the names and the hashed text must never change.
func (f *Fit) partDigests() map[string]string {
	m := f.Model
	parts := map[string]string{}
	parts["time"] = digest(formatNumber(m.Time.Start), m.Time.Date(0))
	for _, s := range slices.Concat(m.States, m.Flows, dependencies(m, f.Scenario)) {
		parts[s.Name] = f.symbolDigest(s)
	}
	for _, c := range f.Columns {
		parts["observe "+c.Column] = digest(syntax.Format(c.Distribution.Syntax))
	}
	var rules []string
	for _, r := range f.Scenario.Rules {
		rules = append(rules, formatName(r.Syntax.Source), formatName(r.Syntax.Target), r.Syntax.Op)
		for _, formula := range []*model.Formula{r.Value, r.From, r.To, r.When, r.Until, r.For, r.At} {
			rules = append(rules, formatFormula(formula))
		}
	}
	parts["the rules"] = digest(rules...)
	return parts
}

// symbolDigest covers the definition of a symbol, except for the values of free parameters.
func (f *Fit) symbolDigest(s *model.Symbol) string {
	lines := []string{string(s.Kind), formatShape(s.Shape)}
	switch s.Kind {
	case model.KindParam:
		for cell, value := range f.Model.Values(s) {
			isFree := slices.ContainsFunc(f.Parameters, func(p Parameter) bool { return p.Param == s && int(p.Cells[0]) == cell })
			if !isFree {
				lines = append(lines, formatNumber(value))
			}
		}
	case model.KindFlow:
		lines = append(lines, formatName(s.Transfer.From.Syntax), formatName(s.Transfer.To.Syntax), strconv.Itoa(s.Stages), formatFormula(s.Formula))
	default:
		lines = append(lines, formatFormula(s.Formula))
	}
	return digest(lines...)
}

// digest is the first 8 bytes of the SHA-256 of some lines, in hexadecimal.
func digest(lines ...string) string {
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.Join(lines, "\n"))))
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

func formatFormula(f *model.Formula) string {
	if f == nil || f.Syntax == nil {
		return ""
	}
	return syntax.Format(f.Syntax)
}

func formatName(name *syntax.Name) string {
	if name == nil {
		return ""
	}
	return syntax.Format(name)
}

func formatShape(shape model.Shape) (text string) {
	for _, axis := range shape {
		text += fmt.Sprintf("%s%q", axis.Name, axis.Labels)
	}
	return text
}

// fingerprint is one digest of all the parts.
func fingerprint(parts map[string]string) string {
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		hash.Write([]byte(name + "\n" + parts[name] + "\n"))
	}
	return fmt.Sprintf("%.16x", hash.Sum(nil))
}

// changedParts names the parts whose digests differ, or that only one side has.
func changedParts(a, b map[string]string) (names []string) {
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(a)), slices.Sorted(maps.Keys(b))) {
		if a[name] != b[name] && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
