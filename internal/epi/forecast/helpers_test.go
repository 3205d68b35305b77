package forecast

import (
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// parseModel reads a model in which a semicolon ends a line.
func parseModel(t *testing.T, text string) *model.Model {
	t.Helper()
	loaded, err := load.Text("test", []byte(strings.ReplaceAll(text, ";", "\n")), ".")
	check(t, err)
	return loaded.Model
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}
