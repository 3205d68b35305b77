package fit

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

const parameters = `group g = [a, b]; param ranged[g] = 1 in [0.5, 2]; param share = 0.5 ~ beta(2, 2); param positive = 3; param none = 0
	state X; flow f: -> X = sum(ranged) * share * positive + none; time 0 to 4`

func TestParseFree(t *testing.T) {
	m := epitest.Model(t, parameters)
	for _, c := range []struct {
		name  string
		lists []string
		want  string
	}{
		{"those with a prior", nil, "share 0:1;"},
		{"each cell", []string{"ranged"}, "ranged[a] 0.5:2;ranged[b] 0.5:2;"},
		{"another range", []string{"ranged[b]=1:50"}, "ranged[b] 1:50;"},
		{"no range", []string{"positive,share"}, "positive 0:+Inf;share 0:1;"},
	} {
		t.Run(c.name, func(t *testing.T) {
			free, err := ParseFree(m, "free", c.lists)
			epitest.Check(t, err)
			got := ""
			for _, f := range free {
				got += fmt.Sprintf("%s %g:%g;", f.Name, f.bounds.Low, f.bounds.High)
			}
			if got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestParseFreeErrors(t *testing.T) {
	m := epitest.Model(t, parameters)
	for list, words := range map[string]string{
		"ranged,ranged[a]": "ranged[a] is freed twice",
		"positive=3":       "to fix one, use <set>",
		"none":             "as in <free none=0:10>",
	} {
		t.Run(list, func(t *testing.T) {
			_, err := ParseFree(m, "free", []string{list})
			epitest.WantNote(t, note.Of(err), note.Usage, words)
		})
	}
	t.Run("no prior", func(t *testing.T) {
		_, err := ParseFree(arrivals(t, "in [0, 2]"), "free", nil)
		epitest.WantNote(t, note.Of(err), note.Usage, "as in <free r>")
	})
}
