package fit

import (
	"fmt"
	"math"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
)

// Counts from a running total cover the days since the total before, in each column apart.
func TestMLEOfGroupsWithTheirOwnGaps(t *testing.T) {
	m := epitest.Model(t, `group g = [a, b]; param r[g] = 1 in [0, 100]; state X[g]; flow f: -> X = r
		time 2020-03-01 to 2020-03-02; observe y ~ poisson(new(f))`)
	s := epitest.Series(t, "date,y[a],y[b];2020-03-01,0,5;2020-03-03,4,;2020-03-04,,35;2020-03-11,20,105", "y[a]", "y[b]")
	f := solve(t, newProblem(t, MLE, m, s, "r"))
	epitest.WantNear(t, "r[a]", f.Parameters[0].Estimate, 2, 1e-3)
	epitest.WantNear(t, "r[b]", f.Parameters[1].Estimate, 10, 1e-2)
}

// The data grow by 0.2 a day until day 12.5, and then fall by 0.1, with no noise.
func TestMLEOfAChangePoint(t *testing.T) {
	csv := "day,y"
	for day := 0.0; day <= 40; day++ {
		csv += fmt.Sprintf(";%v,%v", day, 50*math.Exp(0.2*min(day, 12.5)-0.1*max(day-12.5, 0)))
	}
	const common = `param day = 35 in [1, 39]; param start = 1 in [0.1, 1000]; param late = 0.9 in [0, 1]
		state X = start; flow out: X -> = 0.3 * X; time 0 to 40; observe y ~ lognormal(log(X), 0.1);`
	for name, growth := range map[string]string{
		"rule": "param b = 0.5; flow more: -> X = b * X; from day: b = late",
		"knot": "flow more: -> X = steps(0: 0.5, day: late) * X",
	} {
		t.Run(name, func(t *testing.T) {
			f := solve(t, newProblem(t, MLE, epitest.Model(t, common+growth), epitest.Series(t, csv), "day", "start", "late"))
			for k, want := range []float64{12.5, 50, 0.2} {
				epitest.WantNear(t, f.Parameters[k].Name, f.Parameters[k].Estimate, want, 1e-3*want)
			}
		})
	}
}
