package present

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/kermack/kermack/internal/service"
)

// The elasticity of n (1 − k)² is 1 for n, and −2k / (1 − k) = −2 for k.
func TestSensitivityRanksElasticities(t *testing.T) {
	result := must(caller.Sensitivity(t.Context(), service.SensitivityRequest{Setup: setup(decay), Vary: []string{"n", "k"}, By: "local"}))
	shown := Sensitivity{Study: result.Study}
	if !regexp.MustCompile(`left is 4\n\nk +-2 .*\nn +1 `).MatchString(shown.Text()) {
		t.Errorf("got\n%s", shown.Text())
	}
	bars := shown.Bars().Panels[0].Bars
	equal(t, fmt.Sprintf("%s %.4f, %s %.4f", bars[0].Label, bars[0].Value, bars[1].Label, bars[1].Value), "k -2.0000, n 1.0000")
}
