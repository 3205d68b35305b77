package gillespie

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/system"
)

func TestBoundsAreNeverTooNarrow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		var args [3]interval
		var points [3]float64
		for i := range args {
			low := float64(random.IntN(9) - 4)
			args[i] = interval{low, low + float64(random.IntN(4))}
			points[i] = low + (args[i].high-low)*float64(random.IntN(5))/4
		}
		op := expr.Op(random.IntN(int(expr.OpPow) + 1))
		if op == expr.OpPow && args[0].low < 0 && args[1].low != args[1].high {
			continue // a negative base has no powers between whole ones
		}
		low, high := bound(op, args[0], args[1], args[2])
		if x := op.Apply(points[0], points[1], points[2]); x < low || x > high {
			t.Fatalf("op %d of %v is %v, outside %v to %v for %v", op, points, x, low, high, args)
		}
	}
}

func TestAnEventTouchesOnlyWhatItChanges(t *testing.T) {
	labels := make([]string, 3000)
	for i := range labels {
		labels[i] = fmt.Sprint(i)
	}
	m, err := load.Text("m.epi", []byte("group g = ["+strings.Join(labels, ",")+`]
		state S[g] = 9, I[g] = 1, R[g]
		infect infection: S -> I = S * I / sum(S + I + R)
		flow recovery: I -> R = 0.1 * I
		time 0 to 1`), ".")
	if err != nil {
		t.Fatal(err)
	}
	sys := system.New(m.Model, system.Request{Scenario: m.Scenarios[0]})
	s, err := New(sys, make([]float64, sys.Size()), nil)
	if err != nil {
		t.Fatal(err)
	}
	if work := s.effectOf(&s.reactions[1234]).size(); work > 20 {
		t.Errorf("an infection in one of 3,000 cells takes %d operations", work)
	}
}
