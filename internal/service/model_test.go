package service

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/lang/model"
)

// The dead are read by the rate of infection, but infect nobody. The exposed do, once their share is set above 0.
func TestModelRoles(t *testing.T) {
	m := must(ParseModel("m.epi", `
		param share = 0
		state S = 99, L, E, I = 1, D
		infect infection: S -> L = S * (I + share * E) / 100 * exp(-D)
		flow incubation: L -> E = L
		flow onset: E -> I = E
		flow death: I -> D = I / 2
		time 0 to 10`))
	if got := fmt.Sprint(model.Names(m.Infectious()), model.Names(m.Infected()), m.Lead().Name); got != "[I E] [L E I]I" {
		t.Errorf("got %s", got)
	}
	if lead := must(ParseModel("m.epi", decay)).Lead().Name; lead != "A" {
		t.Errorf("a model with no infection leads with %s", lead)
	}
}

func TestExamples(t *testing.T) {
	for _, e := range Examples() {
		m, err := LoadModel(e.Name, nil)
		if err != nil || m.Title != e.Title || m.Warnings() != nil {
			t.Errorf("%s: %v, %v", e.Name, err, m)
		}
	}
}
