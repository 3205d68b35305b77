package cases

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kermack/kermack/internal/ui/cli"
)

// dataVariable is the environment variable that names the folder of public data files.
const dataVariable = "KERMACK_DATA"

// timeout ends a command that hangs.
const timeout = 2 * time.Minute

// TestMain puts kermack on the path.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"kermack": func() { os.Exit(cli.Main(os.Args[1:])) }})
}

func TestCases(t *testing.T) {
	names, err := fs.Glob(os.DirFS("testdata"), "*/*.cases")
	if err != nil || len(names) == 0 {
		t.Fatalf("found no cases: %v", err)
	}
	public := publicFiles(t)
	for _, name := range names {
		path := filepath.Join("testdata", name)
		cases, err := Parse(readFile(t, path))
		if err != nil || len(cases) == 0 {
			t.Errorf("%s has no cases: %v", path, err)
		}
		for _, c := range cases {
			t.Run(fmt.Sprintf("%s:%d", name, c.Line), func(t *testing.T) {
				t.Parallel()
				out := run(t, workFolder(t, filepath.Dir(path), c.Args, public), c.Args)
				if err := c.CheckExit(out); err != nil {
					t.Fatalf("%s:%d: kermack %q\n%v", path, c.Line, c.Args, err)
				}
				for _, e := range c.Expectations {
					if err := e.Check(out); err != nil {
						t.Errorf("%s:%d: %s\n%v", path, e.Line, e.Text, err)
					}
				}
			})
		}
	}
}

// publicFiles lists the data files that are kept outside the repository. Any other file that is missing fails its case.
func publicFiles(t *testing.T) (names []string) {
	page := readFile(t, "testdata/data/README.md")
	for _, match := range regexp.MustCompile("`([\\w-]+\\.(?:csv|xlsx))`").FindAllStringSubmatch(page, -1) {
		names = append(names, match[1])
	}
	return names
}

// workFolder returns the folder to run a command in: that of its case, or a copy of it with the public files
// that the command or its model names. It skips the test if one of those is not to be had.
func workFolder(t *testing.T, folder string, args, public []string) string {
	var modelText string
	for _, arg := range args {
		if filepath.Ext(arg) == ".epi" {
			modelText += readFile(t, filepath.Join(folder, arg))
		}
	}
	needed := slices.DeleteFunc(slices.Clone(public), func(name string) bool {
		return !slices.Contains(args, name) && !strings.Contains(modelText, `"`+name+`"`)
	})
	if len(needed) == 0 {
		return folder
	}

	source := os.Getenv(dataVariable)
	work := t.TempDir()
	for _, name := range needed {
		path := filepath.Join(source, name)
		if _, err := os.Stat(path); source == "" || err != nil {
			t.Skipf("set %s to a folder that holds %s; see testdata/data/README.md", dataVariable, name)
		}
		if err := os.WriteFile(filepath.Join(work, name), []byte(readFile(t, path)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.CopyFS(work, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	return work
}

func run(t *testing.T, folder string, args []string) Output {
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	defer cancel()
	var stdout, stderr strings.Builder
	command := exec.CommandContext(ctx, "kermack", args...)
	command.Dir = folder
	command.Stdout = &stdout
	command.Stderr = &stderr
	err := command.Run()
	if ctx.Err() != nil {
		t.Fatalf("%s gave no answer in %v", command, timeout)
	}
	if command.ProcessState == nil {
		t.Fatal(err)
	}
	return Output{ExitCode: command.ProcessState.ExitCode(), Stdout: stdout.String(), Stderr: stderr.String()}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
