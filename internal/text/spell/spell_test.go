package spell

import "testing"

func TestHint(t *testing.T) {
	names := []string{"beta", "gamma", "S", "I", "brake"}
	for word, want := range map[string]string{
		"gama":   "did you mean gamma?",
		"btea":   "did you mean beta?",
		"bta":    "did you mean beta?",
		"s":      "did you mean S?",
		"brakes": "did you mean brake?",
		"X":      "choose from beta, gamma, S, I, brake",
	} {
		if got := Hint(word, names); got != want {
			t.Errorf("Hint(%q) = %q, want %q", word, got, want)
		}
	}
}
