package present

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart"
)

const seir = `
title "Town"
param beta = 0.5 in [0.1, 1] "contacts a day"
param gamma_I = 0.25
let N = S + E + I + R
state S = 999, E, I = 1, R
infect infection: S -> E = beta * S * I / N
flow onset: E -> I = E / 3 stages 2
flow recovery: I -> R = gamma_I * I
flow death: R -> = 0.01 * R
time 0 to 10
`

func TestDescribeText(t *testing.T) {
	hasLines(t, DescribeText(parse(seir, "gamma_I=1/3").Model),
		"Town",
		"Parameters", "beta 0.5 in [0.1, 1] contacts a day", "gamma_I 0.3333333",
		"Derived values", "N S + E + I + R",
		"Flows", "infection S -> E = beta * S * I / N new infections", "onset E -> I = E / 3 2 stages", "death R -> = 0.01 * R",
		"Run", "time 0 to 10 every 1", "method ode")
}

func TestFormatValuesCutsALongList(t *testing.T) {
	equal(t, formatValues([]float64{1, 2, 3, 4, 5, 6}), "[1, 2, 3, 4, 5, 6]")
	equal(t, formatValues([]float64{1, 2, 3, 4, 5, 6, 7}), "[1, 2, 3, … 7 values]")
}

func TestDiagram(t *testing.T) {
	d := must(Diagram(parse(seir)))
	boxes := []chart.Box{{Name: "S"}, {Name: "E", Note: "2 stages", Infected: true}, {Name: "I", Infected: true}, {Name: "R"}}
	arrows := []chart.Arrow{
		{From: 0, To: 1, Name: "infection", Rate: "β · S · I / N", Infection: true},
		{From: 1, To: 2, Name: "onset", Rate: "E / 3"},
		{From: 2, To: 3, Name: "recovery", Rate: "γ_I · I"},
		{From: 3, To: chart.Outside, Name: "death", Rate: "0.01 · R"},
	}
	if !slices.Equal(d.Boxes, boxes) || !slices.Equal(d.Arrows, arrows) {
		t.Errorf("got %+v", d)
	}
}
