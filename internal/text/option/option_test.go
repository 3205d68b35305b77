package option

import "testing"

func TestNeutral(t *testing.T) {
	for want, choice := range map[string]Choice{"<since>": Since.Is(""), "<dates dmy>": Dates.Is("dmy")} {
		if got := Neutral(choice); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
