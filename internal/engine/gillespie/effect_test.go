package gillespie

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestFindEffectTouchesOnlyWhatChanges(t *testing.T) {
	labels := make([]string, 3000)
	for i := range labels {
		labels[i] = fmt.Sprint(i)
	}
	s := newFixture(t, "group g = ["+strings.Join(labels, ",")+`]
		state S[g] = 9, I[g] = 1, R[g]
		infect infection: S -> I = S * I / sum(S + I + R)
		flow recovery: I -> R = 0.1 * I`).simulator
	if work := s.findEffect(&s.reactions[1234]).size(); work > 20 {
		t.Errorf("an infection in one of 3,000 cells takes %d operations", work)
	}
}

// There are more reactions than fanOut, so an effect updates only some of them.
func TestEffectsAgreeWithRecomputing(t *testing.T) {
	f := newFixture(t, `group g = [a, b, c]
		param C[g, g] = [[1, 0.5, 0], [0.5, 1, 0.2], [0, 0.2, 1]]
		state S[g] = 300, I[g] = 10, R[g]
		infect infection: S -> I = S * mix(C, I / (S + I + R))
		flow recovery: I -> R = 0.2 * I
		flow death: I -> = 0.01 * I * sqrt(sum(I))
		flow vaccination: S -> R = 4`)
	s := f.simulator
	f.begin(1)
	f.advance(0, 5)
	updated := slices.Clone(s.tree.sums)
	s.openWindow(5, math.Inf(1))
	isClose := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	if s.Events < 100 || !slices.EqualFunc(updated, s.tree.sums, isClose) {
		t.Errorf("after %d events the tree is %v, want %v", s.Events, updated, s.tree.sums)
	}
}
