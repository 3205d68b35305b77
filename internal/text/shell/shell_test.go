package shell

import (
	"os/exec"
	"strings"
	"testing"
)

// The reference is sh itself, which must get each word back.
func TestJoin(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	words := []string{"", "a b", "it's", `"$HOME"`, "`id`", "$(id)", "mu[high]=2", "*", "~", "a\nb", `\`, "#x", "=x", "β=1;", "--x=1,2"}
	got, err := exec.Command("sh", "-c", `printf '%s|' `+Join(words...)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
