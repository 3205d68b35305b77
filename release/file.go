package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// A file is held in memory, so that no date, owner or umask of the machine can reach a release.
type file struct {
	name       string // with slashes
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

func (f file) save(folder string) error {
	name := filepath.Join(folder, f.name)
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	return os.WriteFile(name, f.data, f.mode())
}

// inFolder moves files into a folder.
func inFolder(folder string, files ...file) []file {
	var moved []file
	for _, f := range files {
		f.name = path.Join(folder, f.name)
		moved = append(moved, f)
	}
	return moved
}

// checksums lists files in the form that sha256sum --check reads.
func checksums(files []file) file {
	list := file{name: "checksums.txt"}
	for _, f := range files {
		list.data = fmt.Appendf(list.data, "%x  %s\n", sha256.Sum256(f.data), f.name)
	}
	return list
}
