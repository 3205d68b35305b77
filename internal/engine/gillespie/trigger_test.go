package gillespie

import "testing"

func TestTriggerAtAnEvent(t *testing.T) {
	f := newFixture(t, "param k = 100; state X; flow b: -> X = k; when X > 6.5: k = 0")
	f.begin(1)
	_, outcome := f.advance(0, 10)
	if outcome != Triggered || f.state[0] != 7 {
		t.Errorf("got the outcome %v at X = %v, want a trigger at 7", outcome, f.state[0])
	}
}

// The condition holds for a thousandth of a day, and events are days apart.
func TestLocateTrigger(t *testing.T) {
	f := newFixture(t, "param k = 0.1; state X; flow b: -> X = k; when t >= 2.5 and t < 2.501: k = 0")
	f.begin(1)
	at, outcome := f.advance(0, 10)
	if outcome != Triggered || at != 2.5 {
		t.Errorf("got the outcome %v at %v, want a trigger at 2.5", outcome, at)
	}
}
