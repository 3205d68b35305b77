package model_test

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/lang/model"
)

func TestParseSeries(t *testing.T) {
	series, err := mustCheck(t, ages).ParseSeries("plot", "S, sum(infection), rate(infection), Rt")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range series {
		got = append(got, fmt.Sprintf("%s%s %v %v", s.Name, s.Shape, s.IsIncrement, s.IsRt()))
	}
	wantEqual(t, got, "S[age] false false", "sum(infection) true false", "rate(infection)[age] false false", "Rt false true")
}

func TestParseMeasure(t *testing.T) {
	m := mustCheck(t, ages+"measure worst = peak_time(sum(I))")
	measure, err := m.ParseMeasure("measure", "at(sum(S), worst)")
	if err != nil {
		t.Fatal(err)
	}
	if !measure.UsesProbe("at") || !measure.UsesProbe("peak_time") || measure.UsesProbe("peak") {
		t.Error("the measure should use the probes at and peak_time, and no others")
	}
	if len(m.Probes) != 1 {
		t.Errorf("the shared model has %d probes, want 1", len(m.Probes))
	}
}

func TestSplitList(t *testing.T) {
	wantEqual(t, model.SplitList(`a, C[x, y] , "p,q"`), "a", "C[x, y]", `"p,q"`)
}
