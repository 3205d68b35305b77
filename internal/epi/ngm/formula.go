package ngm

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/numeric/symbolic"
)

// formula writes R0 in the parameters of a small model, by running the same graphs on
// symbols. It is empty unless a short formula comes out, and gives the r0 that is known.
func formula(m *model.Model, scenario *model.Scenario, firstMoment []float64, r0 float64) string {
	const mostCells, mostLetters = 16, 240
	if len(m.Groups) > 0 {
		return ""
	}
	request, symbols := system.Request{Scenario: scenario}, []symbolic.Term{}
	for _, p := range m.Params {
		request.Varied, symbols = append(request.Varied, p.WholeTarget()), append(symbols, symbolic.Symbol(p.Name, m.Values(p)[0]))
	}
	r, err := findRoles(system.New(m, request), nil)
	if err != nil {
		return ""
	}
	l := linearise(r)
	if len(l.cells) == 0 || len(l.cells) > mostCells {
		return ""
	}
	inputs := map[*expr.Node][]symbolic.Term{l.VariedValues: symbols, l.time: {symbolic.Number(m.Time.Start)}}
	inputs[l.moment] = symbolic.Evaluate(expr.Concat(l.naive(l.Start.Node()), expr.Const(firstMoment[l.Cells:]...)), inputs)
	radius := symbolicRadius(l.symbolicMatrix(inputs))
	if text := radius.String(); !radius.IsNumber() && len(text) <= mostLetters && math.Abs(radius.Value()-r0) <= 1e-9*r0 {
		return text
	}
	return ""
}

// symbolicMatrix gives K on the arrivals that anyone reaches. It takes the infected
// cells out of the equations one by one, which leaves the Schur complement F V⁻¹.
func (l *linear) symbolicMatrix(inputs map[*expr.Node][]symbolic.Term) [][]symbolic.Term {
	n := len(l.cells)
	rows := make([][]symbolic.Term, n+len(l.arrivals)) // [−V E; F 0], where E places the arrivals
	for i := range rows {
		rows[i] = make([]symbolic.Term, len(rows))
	}
	for j := range n {
		inputs[l.x] = make([]symbolic.Term, n)
		inputs[l.x][j] = symbolic.Number(1)
		column := symbolic.Evaluate(expr.Concat(l.movements, l.infections), inputs)
		for i := range n {
			rows[i][j] = column[i]
		}
		for i, cell := range l.arrivals {
			rows[n+i][j], rows[cell][n+i] = column[n+cell], symbolic.Number(1)
		}
	}
	for pivot := range n {
		for _, row := range rows[pivot+1:] {
			times := row[pivot].Div(rows[pivot][pivot])
			for j := pivot + 1; j < len(row); j++ {
				row[j] = row[j].Sub(times.Mul(rows[pivot][j]))
			}
		}
	}
	var reached []int
	for i := n; i < len(rows); i++ {
		if slices.ContainsFunc(rows[i][n:], func(t symbolic.Term) bool { return !t.IsZero() }) {
			reached = append(reached, i)
		}
	}
	k := make([][]symbolic.Term, len(reached))
	for i, row := range reached {
		for _, column := range reached {
			k[i] = append(k[i], rows[row][column])
		}
	}
	return k
}

// symbolicRadius knows matrices of rank 1, and those of order 2. For others it is 0.
func symbolicRadius(k [][]symbolic.Term) (radius symbolic.Term) {
	rankOne := true
	for i := range k {
		radius = radius.Add(k[i][i])
		for j := range i {
			rankOne = rankOne && k[i][i].Mul(k[j][j]).Sub(k[i][j].Mul(k[j][i])).IsZero()
		}
	}
	switch {
	case rankOne:
		return radius
	case len(k) != 2:
		return symbolic.Term{}
	}
	across := k[0][1].Mul(k[1][0])
	switch {
	case across.IsZero():
		return symbolic.Apply(expr.OpMax, k[0][0], k[1][1])
	case radius.IsZero():
		return symbolic.Apply(expr.OpSqrt, across)
	}
	root := symbolic.Apply(expr.OpSqrt, k[0][0].Sub(k[1][1]).Pow(2).Add(across.Mul(symbolic.Number(4))))
	return radius.Add(root).Div(symbolic.Number(2))
}
