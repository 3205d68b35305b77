package model

import "slices"

// Acting finds the symbols on which a scenario's rows and measures rest. No change
// to any other parameter can show in them.
func (m *Model) Acting(s *Scenario) map[*Symbol]bool {
	acting, definitions := map[*Symbol]bool{}, s.Definitions(true)
	var visit func(*Symbol)
	read := func(formulas ...*Formula) {
		for _, f := range formulas {
			for i := 0; f != nil && i < len(f.Uses); i++ {
				visit(f.Uses[i].Symbol)
			}
		}
	}
	visit = func(symbol *Symbol) {
		if symbol == nil || acting[symbol] {
			return
		}
		d := definitions[symbol]
		acting[symbol] = true
		if !d.Replaced {
			read(symbol.Formula)
		}
		for _, r := range d.Rules {
			read(r.Formulas()...)
		}
	}
	for _, symbol := range slices.Concat(m.Columns(), m.Measures) {
		visit(symbol)
	}
	for _, p := range m.Probes {
		read(p.Of, p.At)
	}
	for _, r := range s.Rules {
		if r.Target == nil {
			read(r.Formulas()...)
		}
	}
	for symbol, d := range definitions {
		if d.Replaced {
			delete(acting, symbol)
		}
	}
	return acting
}
