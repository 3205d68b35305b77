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

// reachedBy lists the parameters and lets on which a scenario's states and observations depend.
func reachedBy(m *model.Model, scenario *model.Scenario) (reached []*model.Symbol) {
	var formulas []*model.Formula
	for _, s := range slices.Concat(m.States, m.Flows) {
		formulas = append(formulas, s.Formula)
	}
	for _, o := range m.Observed {
		formulas = append(formulas, o.Args...)
	}
	for _, r := range scenario.Rules {
		formulas = append(formulas, r.Formulas()...)
	}
	for _, f := range formulas {
		for _, use := range f.Reach() {
			if s := use.Symbol; s != nil && (s.Kind == model.KindParam || s.Kind == model.KindLet) && !slices.Contains(reached, s) {
				reached = append(reached, s)
			}
		}
	}
	return reached
}

// parts has a digest of each statement that a fit rests on, by its name. Titles, measures, ranges, priors, the end,
// other scenarios and what only they use are not among them. Saved fits hold these digests, so what goes into them must never change.
func (f *Fit) parts() map[string]string {
	m, parts := f.Model, map[string]string{}
	add := func(name string, words ...string) {
		parts[name] = fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.Join(words, "\n"))))
	}
	add("time", number(m.Time.Start), m.Time.Date(0))
	for _, s := range slices.Concat(m.States, m.Flows, reachedBy(m, f.Scenario)) {
		words := []string{string(s.Kind), labels(s.Shape)}
		switch s.Kind {
		case model.KindParam:
			for cell, value := range m.Values(s) {
				if !slices.ContainsFunc(f.Parameters, func(p Parameter) bool { return p.Param == s && int(p.Cells[0]) == cell }) {
					words = append(words, number(value))
				}
			}
		case model.KindFlow:
			words = append(words, end(s.From.Syntax), end(s.To.Syntax), strconv.Itoa(s.Stages), written(s.Formula))
		default:
			words = append(words, written(s.Formula))
		}
		add(s.Name, words...)
	}
	for _, c := range f.Columns {
		add("observe "+c.Column, syntax.Format(c.Syntax))
	}
	var rules []string
	for _, r := range f.Scenario.Rules {
		rules = append(rules, end(r.Source), end(r.Rule.Target), r.Op)
		for _, formula := range []*model.Formula{r.Value, r.From, r.To, r.When, r.Until, r.For, r.At} {
			rules = append(rules, written(formula))
		}
	}
	add("the rules", rules...)
	return parts
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

func written(f *model.Formula) string {
	if f == nil || f.Syntax == nil {
		return ""
	}
	return syntax.Format(f.Syntax)
}

func end(name *syntax.Name) string {
	if name == nil {
		return ""
	}
	return syntax.Format(name)
}

func labels(shape model.Shape) (text string) {
	for _, axis := range shape {
		text += fmt.Sprintf("%s%q", axis.Name, axis.Labels)
	}
	return text
}

func fingerprint(parts map[string]string) string {
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		hash.Write([]byte(name + "\n" + parts[name] + "\n"))
	}
	return fmt.Sprintf("%.16x", hash.Sum(nil))
}

// differences names the parts that are not the same in both.
func differences(a, b map[string]string) (names []string) {
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(a)), slices.Sorted(maps.Keys(b))) {
		if a[name] != b[name] && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
