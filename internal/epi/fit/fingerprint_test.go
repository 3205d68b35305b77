package fit

import (
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
)

func TestPartDigests(t *testing.T) {
	const text = "param r = 1 in [0, 9]; param share = 2; state X; flow f: -> X = r * share; time 0 to 4; observe y ~ poisson(new(f))"
	digestsOf := func(t *testing.T, text string) map[string]string {
		p := newProblem(t, MLE, epitest.Model(t, text), epitest.Series(t, "day,y;1,4;2,6"), "r")
		epitest.Check(t, p.Design())
		return p.partDigests()
	}
	for _, c := range []struct {
		name, old, edited string
		want              []string
	}{
		{"free value and range", "1 in [0, 9]", "2 in [1, 5]", nil},
		{"end", "to 4", "to 90", nil},
		{"another scenario", "state X", "state X; param cut = 1; scenario stop { from 2: r *= cut }", nil},
		{"fixed value", "share = 2", "share = 3", []string{"share"}},
		{"flow", "r * share", "r * share^2", []string{"f"}},
		{"start", "time 0", "time -1", []string{"time"}},
		{"observation", "poisson(new(f))", "negbin(new(f), 9)", []string{"observe y"}},
		{"rule", "state X", "state X; from 2: share = 1", []string{"the rules"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := changedParts(digestsOf(t, text), digestsOf(t, strings.Replace(text, c.old, c.edited, 1)))
			if !slices.Equal(got, c.want) {
				t.Errorf("the changed parts are %q, want %q", got, c.want)
			}
		})
	}
}
