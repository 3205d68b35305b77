package table_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func start(t *testing.T, path, text string) *table.File {
	t.Helper()
	f, err := table.Create(path)
	tabletest.Must(t, err)
	_, err = f.Write([]byte(text))
	tabletest.Must(t, err)
	return f
}

func content(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	tabletest.Must(t, err)
	return string(text)
}

func TestFileIsReplacedAtomically(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out.csv")
	tabletest.Must(t, os.WriteFile(path, []byte("old"), 0o600))
	before, err := os.Stat(path)
	tabletest.Must(t, err)

	start(t, path, "half").Discard()
	f := start(t, path, "new")
	tabletest.Equal(t, content(t, path), "old")
	tabletest.Must(t, f.Commit())
	f.Discard()

	tabletest.Equal(t, content(t, path), "new")
	after, err := os.Stat(path)
	tabletest.Must(t, err)
	tabletest.Equal(t, after.Mode(), before.Mode().String())
	entries, err := os.ReadDir(folder)
	tabletest.Must(t, err)
	tabletest.Equal(t, len(entries), "1")
}

func TestFileFollowsLinks(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "link.csv")
	if err := os.Symlink("real.csv", link); err != nil {
		t.Skip(err)
	}
	for _, text := range []string{"created", "replaced"} {
		tabletest.Must(t, start(t, link, text).Commit())
		tabletest.Equal(t, content(t, filepath.Join(folder, "real.csv")), text)
	}
}

func TestCreateFailsEarly(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		folder:                                   "it is a folder",
		filepath.Join(folder, "absent", "a.csv"): "absent does not exist",
		"":                                       "names no file",
	} {
		if _, err := table.Create(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Create(%q) gave %v; want %q", path, err, want)
		}
	}
}
