package load

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// A Snapshot keeps the files that a command reads, so that the same command can
// be given them again, elsewhere and after they have changed. A nil Snapshot keeps nothing.
type Snapshot struct {
	// Folder, if set, is where Save has put the files, which are then read in place of the originals.
	Folder string

	mu    sync.Mutex
	paths []string // in the order of their first reading
	files map[string][]byte
}

// read gives the bytes that a path had when it was first read.
func (s *Snapshot) read(path string, original func(string) ([]byte, error)) (raw []byte, err error) {
	if s == nil {
		return original(path)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if raw, ok := s.files[path]; ok {
		return raw, nil
	}
	if s.Folder == "" {
		raw, err = original(path)
	} else {
		raw, err = readRegular(savedPath(s.Folder, path))
	}
	if err != nil {
		return nil, err
	}
	if s.files == nil {
		s.files = map[string][]byte{}
	}
	s.paths = append(s.paths, path)
	s.files[path] = raw
	return raw, nil
}

// savedPath flattens a path, which may be absolute or lead upward, into a name within a folder.
func savedPath(folder, path string) string {
	return filepath.Join(folder, fmt.Sprintf("%.8x%s", sha256.Sum256([]byte(path)), filepath.Ext(path)))
}

// Data is like the function Data, but reads through the snapshot.
func (s *Snapshot) Data(path string) ([]byte, error) { return s.read(path, Data) }

// Digest identifies the bytes of the files, wherever they were.
func (s *Snapshot) Digest() string {
	var sums []byte
	for _, path := range s.paths {
		sum := sha256.Sum256(s.files[path])
		sums = slices.Concat(sums, sum[:])
	}
	return fmt.Sprintf("%.16x", sha256.Sum256(sums))
}

// Save writes the files into a folder.
func (s *Snapshot) Save(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, path := range s.paths {
		if err := os.WriteFile(savedPath(folder, path), s.files[path], 0o666); err != nil {
			return err
		}
	}
	return nil
}
