package cell

import "testing"

func TestNotationParse(t *testing.T) {
	const refused = 0
	for text, want := range map[string]struct{ point, comma float64 }{
		"987":     {987, 987},
		"1,204":   {1204, 1.204},
		"0,125":   {refused, 0.125},
		"1.234,5": {refused, 1234.5},
		"1 234.5": {1234.5, refused},
		"−2.5e3":  {-2500, refused},
		"12,34,5": {refused, refused},
		"1e999":   {refused, refused},
		"inf":     {refused, refused},
	} {
		t.Run(text, func(t *testing.T) {
			for n, x := range map[Notation]float64{DecimalPoint: want.point, DecimalComma: want.comma} {
				if got, ok := n.Parse(text); ok != (x != refused) || ok && got != x {
					t.Errorf("with a decimal %v: got %g, %v", n, got, ok)
				}
				onlyThis := x != refused && (want.point == refused || want.comma == refused)
				if n.IsProvedBy(text) != onlyThis {
					t.Errorf("as proof of a decimal %v: want %v", n, onlyThis)
				}
			}
		})
	}
}
