package main

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGoInstall(t *testing.T) {
	t.Parallel()
	s := bareShell(t, "go", "git")
	bin := t.TempDir()
	s.folder = taggedClone(t, "v1.2.3")
	s.env = append(s.env, "GOBIN="+bin)
	s.run("go", "install", mainPackage)
	checkMainJob(t, filepath.Join(bin, "kermack"))
}

// The figures are those of the API's own Example.
func TestOutsideModule(t *testing.T) {
	t.Parallel()
	const module = "github.com/kermack/kermack"
	s := bareShell(t, "go")
	for _, name := range []string{"testdata/outside/main.go", filepath.Join(checkout, "go.sum")} { // with the sums, it needs no network
		if err := (file{name: filepath.Base(name), data: must(os.ReadFile(name))}).save(s.folder); err != nil {
			t.Fatal(err)
		}
	}
	s.run("go", "mod", "init", "example.org/outside")
	s.run("go", "mod", "edit", "-require="+module+"@v0.0.0", "-replace="+module+"="+must(filepath.Abs(checkout)))
	wantContains(t, "the output", s.run("go", "run", "-mod=mod", "."), "2069 infectious on day 222\n")
}

// checkMainJob wants the figures that the API's TestStudies and Example have from SciPy and from the study.
func checkMainJob(t *testing.T, binary string) {
	s := bareShell(t)
	figures := strings.Join(strings.Fields(s.run(binary, "run", "pullman", "--scenario", "all", "--out", "pullman.png")), " ")
	wantContains(t, "the main job", figures, "base ten ", "peak_infectious 2,063 2,069 ", "peak_day 292 222 ", " 21,762 ", "deaths 104.3 ")
	chart, err := png.Decode(bytes.NewReader(must(os.ReadFile(filepath.Join(s.folder, "pullman.png")))))
	if err != nil || chart.Bounds().Dx() < 600 {
		t.Errorf("pullman.png is no chart: %v", err)
	}
}
