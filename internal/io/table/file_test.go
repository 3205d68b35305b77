package table

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func start(t *testing.T, path, text string) *File {
	t.Helper()
	f, err := Create(path)
	must(t, err)
	_, err = f.Write([]byte(text))
	must(t, err)
	return f
}

func content(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func TestFileIsWholeOrAbsent(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out.csv")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	before, err := os.Stat(path)
	must(t, err)

	start(t, path, "half").Discard()
	f := start(t, path, "new")
	equal(t, content(t, path), "old")
	must(t, f.Commit())
	f.Discard()

	equal(t, content(t, path), "new")
	after, err := os.Stat(path)
	must(t, err)
	equal(t, after.Mode(), before.Mode().String())
	entries, err := os.ReadDir(folder)
	must(t, err)
	equal(t, len(entries), "1")
}

func TestFileFollowsLinks(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "link.csv")
	if err := os.Symlink("real.csv", link); err != nil {
		t.Skip(err)
	}
	for _, text := range []string{"created", "replaced"} {
		must(t, start(t, link, text).Commit())
		equal(t, content(t, filepath.Join(folder, "real.csv")), text)
	}
}

func TestCreateFailsEarly(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		folder:                                   "it is a folder",
		filepath.Join(folder, "absent", "a.csv"): "absent does not exist",
		"":                                       "names no file",
	} {
		if _, err := Create(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Create(%q) gave %v; want %q", path, err, want)
		}
	}
}
