package chart

import (
	"fmt"
	"math"
	"testing"
	"time"
)

func TestFigureWithDegenerateData(t *testing.T) {
	nan := math.NaN()
	inf := math.Inf(1)
	epoch := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	texts(t, &Figure{})
	texts(t, figureOf())
	for _, values := range [][]float64{
		nil, {5}, {0, 0}, {-3, -3}, {nan, nan}, {inf, -inf, 1}, {1, nan, 2}, {1, 1 + 1e-15}, {1, 1 + 2e-11},
		{5e-324, 1e-320}, {-1e308, 1e308}, {1e-289, 1e289}, {-1e289, 1e-289}, {0, 9e5},
	} {
		for _, axis := range []Axis{{}, {Log: true}, {Epoch: &epoch}} {
			t.Run(fmt.Sprint(values, axis.Log, axis.Epoch != nil), func(t *testing.T) {
				p := Panel{Y: axis}
				for style := range Observed + 1 {
					p.Lines = append(p.Lines, Line{
						Label: fmt.Sprint(style), X: values, Y: values, Bands: []Band{{values, values}, {High: values}}, Style: style, Shade: nan,
					})
				}
				p.Lines = append(p.Lines, Line{X: values}, Line{Y: values})
				for _, v := range values {
					p.Spans = append(p.Spans, Span{"span", v, values[0]})
					p.Marks = append(p.Marks, Mark{"mark", v, values[0]})
					p.Guides = append(p.Guides, Guide{"level", v, false}, Guide{"upright", v, true})
				}
				f := &Figure{X: axis, Panels: []Panel{p}}
				texts(t, f)
				f.Terminal(0, 0, true)
				f.Panels[0].Heat = &Heat{values, values, [][]float64{values, nil}, axis}
				f.Terminal(0, 0, true)
				if len(values) != 2 { // a sample, as images are slow
					texts(t, f)
				}
			})
		}
	}
}
