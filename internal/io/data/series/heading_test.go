package series

import "testing"

func TestASuggestedFlagCanBePasted(t *testing.T) {
	const long = "percent_of_emergency_visits_for_influenza=all_ages"
	for value, want := range map[string]string{long: "--where " + long, "Age group=65+": "--where 'Age group=65+'"} {
		if got := flagWith("--where", value); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
