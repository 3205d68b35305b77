package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// body returns a generated file without its first line, which quotes the command and so has the paths of the output.
func body(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(string(data), "\n")
	return rest
}

// The committed files lie outside this module, so the test cache does not watch them: run this with -count=1.
func TestGeneratedFilesAreCurrent(t *testing.T) {
	const assembly, opcodes = "kernels_amd64.s", "opcodes.go"
	dir := t.TempDir()
	generate := exec.Command("go", "run", ".", "-out", filepath.Join(dir, assembly), "-go", filepath.Join(dir, opcodes))
	if output, err := generate.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for _, name := range []string{assembly, opcodes} {
		t.Run(name, func(t *testing.T) {
			if body(t, filepath.Join(dir, name)) != body(t, filepath.Join("..", name)) {
				t.Error("the committed file differs: run go generate ./internal/engine/simd/")
			}
		})
	}
}
