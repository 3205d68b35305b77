package canvas

import (
	"math"
	"slices"
	"testing"
)

func TestWidthMatchesHelvetica(t *testing.T) {
	// Adobe's metrics give a digit 556 thousandths of the size, and a comma 278.
	if got, want := (Font{Size: 1000}).Width("2,000"), 4*556+278.0; math.Abs(got-want) > 1 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestWrap(t *testing.T) {
	const fiveDigits = 28
	for text, want := range map[string][]string{
		"":              nil,
		"12 34\n567":    {"12 34", "567"},
		"1234567":       {"12345", "67"},
		"1234567890123": {"12345", "678…"},
	} {
		t.Run(text, func(t *testing.T) {
			if got := (Font{Size: 10}).Wrap(text, fiveDigits, 2); !slices.Equal(got, want) {
				t.Errorf("%q: got %q, want %q", text, got, want)
			}
		})
	}
}
