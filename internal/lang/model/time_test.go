package model_test

import (
	"testing"

	"github.com/kermack/kermack/internal/lang/model"
)

func TestTimeDate(t *testing.T) {
	span := mustCheck(t, ages).Time // from 1 March of a leap year
	got := []string{span.Date(31), span.Date(-1), span.Date(0.25), span.Date(1e9), model.Time{}.Date(0), span.Describe(1.5)}
	wantEqual(t, got, "2020-04-01", "2020-02-29", "2020-03-01T06:00:00", "", "", "time 1.5 (2020-03-02)")
}
