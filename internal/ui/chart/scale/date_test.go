package scale

import (
	"testing"
	"time"
)

func TestDateTicksCountDaysFromTheEpoch(t *testing.T) {
	epoch := time.Date(2020, 2, 20, 0, 0, 0, 0, time.UTC)
	if first := (Scale{Max: 100, Epoch: &epoch}).Ticks(4)[0]; first.Label != "Mar" || first.Value != 10 { // a leap year
		t.Errorf("got %+v, want March on day 10", first)
	}
}
