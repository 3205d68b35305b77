package load

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var dataExtensions = []string{".csv", ".tsv", ".xlsx"}

// Confined gives a model that is not trusted the data files within a folder, each of
// at most limit bytes. With no folder it gives none. A message may quote what a file
// holds, so a file of another kind is not even opened.
func Confined(folder string, limit int64) ReadFile {
	return func(name string) ([]byte, error) {
		path := beside("", name)
		switch {
		case folder == "":
			return nil, fmt.Errorf("a built-in example can read no file here: save the model beside %s, and serve that", name)
		case !filepath.IsLocal(path):
			return nil, fmt.Errorf("%s is outside the served model's folder: the page reads only files within it, by relative paths", name)
		case !slices.Contains(dataExtensions, strings.ToLower(filepath.Ext(path))):
			return nil, fmt.Errorf("%s is not a data file: the page reads only %s", name, strings.Join(dataExtensions, ", "))
		}
		root, err := os.OpenRoot(folder)
		if err != nil {
			return nil, unreadable(name, err)
		}
		defer func() { _ = root.Close() }()
		return readWithin(root, path, limit)
	}
}

func readWithin(root *os.Root, path string, limit int64) ([]byte, error) {
	// A link could give any file of the folder the name of a data file, and a pipe could keep the reader waiting.
	if info, err := root.Lstat(path); err != nil {
		return nil, unreadable(path, err)
	} else if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a plain file: the page reads no link, pipe or device", path)
	}
	f, err := root.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = f.Close() }()
	return readAll(path, f, 0, limit)
}
