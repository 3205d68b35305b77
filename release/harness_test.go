package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tool finds a program. Without it a test is skipped, except in CI.
func tool(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("CI must test the release: %v", err)
	} else if err != nil {
		t.Skipf("this is not tested: %v", err)
	}
	return path
}

// A shell runs programs in a folder, with variables that override the environment's.
type shell struct {
	*testing.T
	folder string
	env    []string
}

func (s shell) run(program string, args ...string) string {
	s.Helper()
	var stderr strings.Builder
	if !filepath.IsAbs(program) {
		program = tool(s.T, program)
	}
	command := exec.CommandContext(s.Context(), program, args...)
	command.Dir = s.folder
	command.Stderr = &stderr
	command.Env = append(command.Environ(), s.env...)
	output, err := command.Output()
	if err != nil {
		s.Fatalf("%s: %v\n%s%s", command, err, output, &stderr)
	}
	return string(output)
}

// bareShell is in an empty folder, and has only the given tools on its path: no C compiler, and no Node.
func bareShell(t *testing.T, tools ...string) shell {
	path := t.TempDir()
	for _, name := range tools {
		if err := os.Symlink(tool(t, name), filepath.Join(path, name)); err != nil {
			t.Fatal(err)
		}
	}
	return shell{t, t.TempDir(), []string{"PATH=" + path, "CC=", "CGO_ENABLED="}}
}

// taggedClone commits the working tree, as it is now, to a new repository, and clones that by its URL.
func taggedClone(t *testing.T, tag string) string {
	s := shell{t, t.TempDir(), []string{"GIT_CONFIG_GLOBAL=" + os.DevNull}}
	s.run("git", "init", "--bare", "origin")
	options := []string{
		"--git-dir=origin", "--work-tree=" + must(filepath.Abs(checkout)), "-c", "user.name=Test", "-c", "user.email=test@example.org",
	}
	for _, args := range [][]string{{"add", "--all"}, {"commit", "--message", "Release"}, {"tag", tag}} {
		s.run("git", slices.Concat(options, args)...)
	}
	s.run("git", "clone", "file://"+filepath.Join(s.folder, "origin"), "kermack")
	return filepath.Join(s.folder, "kermack")
}

func wantContains(t *testing.T, what, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%s lacks %q: %.1000s", what, part, text)
		}
	}
}
