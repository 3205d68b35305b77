package ngm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// randomModel has infected states X0, X1, … in some groups, with random infectiousness, progress, relapse and
// ageing. It also returns F and V at the start, written out from the same numbers.
func randomModel(random *rand.Rand) (text string, f, v *mat.Dense) {
	groups, states := 1+random.IntN(4), 1+random.IntN(4)
	if random.IntN(10) == 0 {
		groups = 40
	}
	n, some := groups*states, func() float64 { return 0.02 + random.Float64() }
	f, v = mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	add := func(m *mat.Dense, i, j int, x float64) { m.Set(i, j, m.At(i, j)+x) }
	contacts := mat.NewDense(groups, groups, nil)
	contacts.Apply(func(_, _ int, _ float64) float64 { return 2 * some() / float64(groups) }, contacts)
	susceptible := some()
	text = group("g", groups) + "param C[g, g] = " + matrix(groups, contacts.At) + fmt.Sprintf("; state S[g] = %v, R[g] = 0.1; let N = S + R", susceptible)
	for s := range states {
		text += fmt.Sprintf(" + X%d", s)
	}
	move := func(from, to int, rate float64) {
		target := "R"
		if to >= 0 {
			target = fmt.Sprint("X", to)
		}
		text += fmt.Sprintf("; flow f%d: X%d -> %s = %v * X%[2]d", len(text), from, target, rate)
		for g := range groups {
			add(v, from*groups+g, from*groups+g, rate)
			if to >= 0 {
				add(v, to*groups+g, from*groups+g, -rate)
			}
		}
	}
	for s := range states {
		text += fmt.Sprintf("; state X%d[g] = 0.05", s)
		move(s, -1, some())
		if s+1 < states {
			move(s, s+1, some())
		}
		if s > 0 && random.IntN(3) == 0 {
			move(s, random.IntN(s), some())
		}
		if ageing := some(); groups > 1 && random.IntN(3) == 0 {
			text += fmt.Sprintf("; flow older%d: X%[1]d -> X%[1]d[next g] = %v * X%[1]d", s, ageing)
			for cell := s * groups; cell < (s+1)*groups-1; cell++ {
				add(v, cell, cell, ageing)
				add(v, cell+1, cell, -ageing)
			}
		}
		if beta, into := 2*some(), random.IntN(1+s); s == states-1 || random.IntN(2) == 0 {
			if s == states-1 {
				into = 0
			}
			text += fmt.Sprintf("; infect by%d: S -> X%d = %v * S * mix(C, X%[1]d / N)", s, into, beta)
			for i := range groups * groups {
				add(f, into*groups+i/groups, s*groups+i%groups, beta*susceptible*contacts.At(i/groups, i%groups)/(susceptible+0.1+0.05*float64(states)))
			}
		}
	}
	return text, f, v
}

func rightmost(m mat.Matrix) float64 {
	var eigen mat.Eigen
	eigen.Factorize(m, mat.EigenNone)
	best := math.Inf(-1)
	for _, value := range eigen.Values(nil) {
		best = max(best, real(value))
	}
	return best
}

func TestRtIsAboveOneExactlyWhenTheEpidemicGrows(t *testing.T) {
	growing := 0
	const models = 120
	for seed := range uint64(models) {
		text, f, v := randomModel(rand.New(rand.NewPCG(seed, 1)))
		var k, jacobian mat.Dense
		if err := k.Solve(v, f); err != nil { // V⁻¹F has the eigenvalues of FV⁻¹
			t.Fatal(err)
		}
		jacobian.Sub(f, v)
		r := analyze(t, text, 0)
		if !near(r.Rt, rightmost(&k)) || !near(r.GrowthRate, rightmost(&jacobian)) || r.Rt > 1 != (r.GrowthRate > 0) {
			t.Fatalf("Rt is %v and the growth rate %v, want %v and %v, in\n%s", r.Rt, r.GrowthRate, rightmost(&k), rightmost(&jacobian), text)
		}
		if r.Rt > 1 {
			growing++
		}
	}
	if growing < models/4 || growing > 3*models/4 {
		t.Errorf("%d of %d models grow: too one-sided a sample", growing, models)
	}
}
