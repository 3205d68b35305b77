package load

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kermack/kermack/internal/io/data/series"
)

// File identifies the bytes that were read from a path.
type File struct{ Path, SHA256 string }

// Identify takes the digest of a file's bytes.
func Identify(path string, raw []byte) File {
	return File{path, fmt.Sprintf("%x", sha256.Sum256(raw))}
}

// beside finds a file that a model names, whichever system's slashes it uses.
func beside(folder, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

func readData(path string) ([]byte, error) {
	// A pipe or a device could keep the reader waiting for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file", path)
	}
	return readFile(path, series.MaxBytes)
}

// readFile reads a file of at most limit bytes.
func readFile(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = f.Close() }()
	size := int64(0) // for a pipe
	if info, err := f.Stat(); err == nil {
		size = info.Size()
	}
	if size > limit {
		return nil, tooLarge(path, limit)
	}
	return readAll(path, f, size, limit)
}

func readAll(path string, r io.Reader, expected, limit int64) ([]byte, error) {
	raw := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	_, err := raw.ReadFrom(io.LimitReader(r, limit+1))
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case int64(raw.Len()) > limit:
		return nil, tooLarge(path, limit)
	}
	return raw.Bytes(), nil
}

func unreadable(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

func tooLarge(path string, limit int64) error {
	return fmt.Errorf("%s is larger than the limit of %d MB", path, limit>>20)
}
