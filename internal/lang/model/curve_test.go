package model_test

import (
	"testing"

	"github.com/kermack/kermack/internal/lang/model"
)

func TestCurve(t *testing.T) {
	times := []float64{0, 2, 4, 6, 7, 10, 20}
	for function, want := range map[string][]float64{
		"linear": {1, 1, 3, 5, 4, 1, 1},
		"steps":  {1, 1, 1, 5, 5, 1, 1},
	} {
		for source, args := range map[string]string{"knots": "(2: 1, 6: 5, 10: 1)", "file": `("curve.csv")`} {
			t.Run(function+" from "+source, func(t *testing.T) {
				m, _, err := model.Check("m.epi", ages+"let x = "+function+args, fakeFile{}.open)
				if err != nil {
					t.Fatal(err)
				}
				var got []float64
				for _, now := range times {
					got = append(got, evaluate(m, m.Symbol("x").Formula, now)...)
				}
				wantEqual(t, got, want...)
			})
		}
	}
}
