package load_test

import (
	"path/filepath"
	"testing"

	"github.com/kermack/kermack/internal/lang/load"
)

func TestConfined(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "small.csv"), "1,2")
	writeFile(t, filepath.Join(folder, "large.csv"), "1,2,3,4,5,6")
	writeFile(t, filepath.Join(folder, "notes.txt"), "1,2")
	read := load.Confined(folder, 10)
	if got, err := read("small.csv"); err != nil || string(got) != "1,2" {
		t.Errorf("got %q, %v; want 1,2", got, err)
	}
	for name, want := range map[string]string{
		"large.csv":    "larger than the limit",
		"notes.txt":    "not a data file",
		"../small.csv": "outside the served model's folder",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read(name)
			wantError(t, err, want)
		})
	}
}
