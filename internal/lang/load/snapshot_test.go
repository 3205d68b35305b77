package load_test

import (
	"path/filepath"
	"testing"

	"github.com/kermack/kermack/internal/lang/load"
)

func TestSnapshotKeepsTheFirstReading(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cases.csv")
	wantFirst := func(s *load.Snapshot) {
		t.Helper()
		if got, err := s.Data(path); err != nil || string(got) != "first" {
			t.Errorf("got %q, %v; want first", got, err)
		}
	}
	original := &load.Snapshot{}
	writeFile(t, path, "first")
	wantFirst(original)
	writeFile(t, path, "second")
	wantFirst(original)

	restored := &load.Snapshot{Folder: t.TempDir()}
	if err := original.Save(restored.Folder); err != nil {
		t.Fatal(err)
	}
	wantFirst(restored)
	if restored.Digest() != original.Digest() {
		t.Error("the same bytes have different digests")
	}
}
