package ngm_test

import "testing"

func TestStrains(t *testing.T) {
	const two = "infect f: S -> A = 2 * S * A; infect g: S -> B = 3 * S * B; flow x: A -> = A; flow y: B -> = B;"
	checkAll(t, []closedForm{
		{name: "one is absent", model: two + "state S = 0.9, A = 0.1, B", want: figures{"r0": 3, "rt": 1.8, "growth": 0.8, "r0 A": 2, "r0 B": 3, "rt B": 2.7, "size": finalSize(2, 0.9, 0.1)}},
		{name: "both are absent", model: two + "state S = 1, A, B", want: figures{"rt": 3}},
		{name: "one mutates into the other", model: two + "state S = 0.9, A = 0.1, B; flow mutate: A -> B = A", want: figures{"rt": 2.7, "r0 A": 1, "r0 B": 3}},
		{name: "one is imported", model: two + "state S = 0.9, A = 0.1, B; flow abroad: -> B = 1e-6", want: figures{"rt": 2.7, "rt A": 1.8}},
		{name: "a group, with superinfection", want: figures{"r0 a": 2, "r0 b": 3, "rt a": 2*0.5 + 4*0.5, "rt": 1.5},
			model: `group kind = [a, b]; param beta[kind] = [2, 3]; state S = 0.5, I[kind] = [0, 0.5]; infect f: S -> I = beta * S * I; flow end: I -> S = I
				infect super: I[b] -> I[a] = 4 * I[a] * I[b]`},
		{name: "each with its own susceptibles", want: figures{"r0 a": 2, "r0 b": 3},
			model: "group strain = [a, b]; param beta[strain] = [2, 3]; state S[strain] = 1, I[strain]; infect f: S -> I = beta * S * I; flow end: I -> = I"},
		// A rare case of A infects 2 S + 2 B in a unit of time, and lasts that long whether it is coinfected or not.
		{name: "coinfection", want: figures{"r0 A": 2, "r0 B": 3, "rt": 1.5, "rt A": 2},
			model: `state S = 0.5, A, B = 0.5, AB; let a = 2 * (A + AB); let b = 3 * (B + AB); infect f: S -> A = a * S; infect g: S -> B = b * S
				infect h: A -> AB = b * A; infect i: B -> AB = a * B; flow x: A -> S = A; flow y: B -> S = B; flow z: AB -> S = AB`},
	})
}

func TestKindsOfCaseAreNoStrains(t *testing.T) {
	r := analyze(t, "state S = 1, A, B; infect f: S -> A = S * (A + B); infect g: S -> B = S * (A + B); flow x: A -> = A; flow y: B -> = B", 0)
	if r.Strains != nil {
		t.Error(r.Strains)
	}
}
