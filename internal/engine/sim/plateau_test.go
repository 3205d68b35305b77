package sim

import (
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

// X = 1 − exp(−k t) comes within a millionth of its limit at time ln(1e6) / k.
const saturating = "param k = 0.5; state X; flow in: -> X = k; flow out: X -> = k * X; time 0 to 400; measure m = peak_time(X)"

func TestPlateau(t *testing.T) {
	for _, c := range []struct {
		name, model string
		want        float64
		note        string
	}{
		{"an equilibrium", saturating, 28, "X is on a plateau at 1 from time 28 to time 400"},
		{
			name:  "full for a while",
			model: "state X; flow in: -> X = steps(0: 0.7, 10: 0.3, 20: 0); flow out: X -> = steps(0: 0, 10: 0.1 * 3); time 0 to 30; measure m = peak_time(X)",
			want:  10, note: "from time 10 to time 20",
		},
		{"constant", "state A = 7, B; flow f: A -> B = A / 3; time 0 to 50; measure m = peak_time(A + B)", 0, "A + B is on a plateau at 7"},
		{"a rounded top on close rows", "state X; flow f: -> X = 1; time 0 to 10 every 0.001; measure m = peak_time(X * (8 - X))", 4, ""},
		{"two rows astride a top", "state X; flow f: -> X = 1; time 0 to 10; measure m = peak_time(X * (7 - X))", 3, ""},
		{"a slow rise", "state X = 1e7; flow f: -> X = 1; time 0 to 2000; measure m = peak_time(X)", 2000, ""},
	} {
		for _, method := range []string{"ode", "stiff", "rk4"} {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				p := newTestPlan(t, c.model, Options{Method: method})
				unwatched := runAlone(t, p)
				p.Watch = WatchMeasures
				got := runAlone(t, p)
				if got.Measures[0] != c.want || unwatched.Measures[0] != c.want {
					t.Errorf("got %v, and %v unwatched, want %v", got.Measures, unwatched.Measures, c.want)
				}
				told := ""
				for _, n := range got.Notes {
					if n.Kind == note.Plateau {
						told = n.String()
					}
				}
				if (told == "") != (c.note == "") || !strings.Contains(told, c.note) {
					t.Errorf("got the note %q, want %q", told, c.note)
				}
			})
		}
	}
}

func TestPlateauInABatch(t *testing.T) {
	rates := [][]float64{{0.001}, {0.3}, {0.5}, {1}}
	p := newTestPlan(t, saturating+"; measure then = at(t, m)", Options{}, "k")
	for i, result := range runAll(t, p, rates...) {
		if want := min(math.Ceil(math.Log(1e6)/rates[i][0]), 400); result.Measures[0] != want || result.Measures[1] != want {
			t.Errorf("got %v, want %v", result.Measures, want)
		}
	}
}
