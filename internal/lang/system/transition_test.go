package system

import (
	"fmt"
	"slices"
	"testing"
)

func TestTransitions(t *testing.T) {
	// The state vector has E's first stage at 0 and 1, its second at 2 and 3, and I at 4.
	s := build(t, `
group age = [young, old]
state E[age], I
flow onset: E -> I = E stages 2
flow ageing: E -> E[next age] = E`)
	var got []string
	for _, transition := range s.Transitions {
		text := fmt.Sprint(transition.Name, " ", transition.Counted)
		for i := range transition.Node.Size {
			text += fmt.Sprintf(" %d>%d", transition.From.Cell(i), transition.To.Cell(i))
		}
		got = append(got, text)
	}
	want := []string{"onset true 2>4 3>4", "onset false 0>2 1>3", "ageing true 0>1 -1>-1 2>3 -1>-1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
