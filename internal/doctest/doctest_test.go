// Package doctest does what the manual tells its reader to do, so that no page can go stale.
package doctest

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kermack/kermack/internal/ui/cli"
)

// TestMain puts kermack on the path.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"kermack": func() { os.Exit(cli.Main(os.Args[1:])) }})
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// lacking skips a test that needs a tool, except in CI, which must run them all.
func lacking(t *testing.T, tool string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI must test this page, and there is no %s on the path", tool)
	}
	t.Skipf("this page is not tested, because there is no %s on the path", tool)
}

// output runs a program in a folder, and returns its standard output.
func output(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stderr = folder, &complaints
	printed, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &complaints)
	}
	return string(printed)
}
