package sim

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The expected derivatives are worked out by hand. With 40 groups there are more columns than lanes.
func TestJacobian(t *testing.T) {
	for _, groups := range []int{1, 40} {
		t.Run(fmt.Sprint(groups, " groups"), func(t *testing.T) {
			labels := make([]string, groups)
			for i := range labels {
				labels[i] = fmt.Sprint("g", i)
			}
			model := "group g = [" + strings.Join(labels, ", ") + "]; state S[g] = 5, I[g] = 3; " +
				"infect f: S -> I = t * S * I; flow out: I -> = 0.5 * I; time 2 to 3"
			r := newRun(newTestPlan(t, model, Options{Method: "stiff"}).NewRunner(1), 1)
			if err := errors.Join(r.reset(), r.beginSegment()); err != nil {
				t.Fatal(err)
			}
			j := newJacobian(r)
			j.update()
			for g := range groups {
				s, i := g, groups+g
				wantS, wantI := make([]float64, r.system.Size()), make([]float64, r.system.Size())
				wantS[s], wantS[i] = -2*3, -2*5
				wantI[s], wantI[i] = 2*3, 2*5-0.5
				if !floats.EqualApprox(j.dfdy[s], wantS, 1e-14) || !floats.EqualApprox(j.dfdy[i], wantI, 1e-14) {
					t.Errorf("the rows of group %d are %v and %v", g, j.dfdy[s], j.dfdy[i])
				}
				if j.dfdt[s] != -15 || j.dfdt[i] != 15 {
					t.Errorf("∂f/∂t in group %d is %v and %v, want -15 and 15", g, j.dfdt[s], j.dfdt[i])
				}
			}
		})
	}
}
