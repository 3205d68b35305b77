// Package load takes a model from its file, or from the examples, to a checked
// model with its warnings.
package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/io/charset"
	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/lang/lint"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// Loaded is a model with what there is to tell of it.
type Loaded struct {
	*model.Model
	Warnings syntax.Diagnostics
	Paths    []string // of the files that it was read from
	Text     string
	Files    []File // its own text first, even if that is built in
}

// Model loads the file at a path or, if there is none, the example of that name.
func Model(name string) (*Loaded, error) { return (*Snapshot)(nil).Model(name) }

// Model is the function of that name, through the snapshot.
func (s *Snapshot) Model(name string) (*Loaded, error) {
	example := IsExample(name)
	raw, err := s.read(name, func(name string) ([]byte, error) {
		if text, _ := examples.Text(name); example {
			return []byte(text), nil
		}
		return readModel(name)
	})
	switch {
	case err != nil:
		return nil, err
	case example:
		return s.text(name+".epi", raw, ".")
	}
	loaded, err := s.text(name, raw, filepath.Dir(name))
	if err == nil {
		loaded.Paths = append(loaded.Paths, name)
	}
	return loaded, err
}

// IsExample reports whether a name means a built-in model, as it does unless a file has it.
func IsExample(name string) bool {
	info, err := os.Stat(name)
	_, builtIn := examples.Text(name)
	return builtIn && (err != nil || info.IsDir())
}

// Source gives the text of a model's file, unchecked.
func Source(path string) (string, error) {
	raw, err := readModel(path)
	if err != nil {
		return "", err
	}
	return decode(path, raw)
}

func readModel(path string) ([]byte, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, notFound(path)
	}
	return readFile(path, syntax.MaxBytes)
}

func notFound(name string) error {
	nearby, _ := filepath.Glob(filepath.Join(filepath.Dir(name), "*.epi")) // only for the hint
	for _, guess := range []string{name + ".epi", name, strings.TrimSuffix(name, ".epi")} {
		if slices.Contains(nearby, guess) || slices.Contains(examples.Names(), guess) {
			return fmt.Errorf("there is no file %s: did you mean %s?", name, guess)
		}
	}
	if nearest, ok := spell.Nearest(name, append(nearby, examples.Names()...)); ok {
		return fmt.Errorf("there is no file or built-in example %s: did you mean %s?", name, nearest)
	}
	return fmt.Errorf("there is no file or built-in example %s: kermack examples lists those", name)
}

// Text loads a model from the bytes of its file. The files that it names are relative to folder.
func Text(name string, raw []byte, folder string) (*Loaded, error) {
	return (*Snapshot)(nil).text(name, raw, folder)
}

func (s *Snapshot) text(name string, raw []byte, folder string) (*Loaded, error) {
	var paths []string
	var files []File
	checked := false
	loaded, err := TextWith(name, raw, func(path string) ([]byte, error) {
		path = beside(folder, path)
		content, err := s.read(path, readData)
		if !checked && !slices.Contains(paths, path) { // afterwards the model is shared, and must not change
			paths, files = append(paths, path), append(files, Identify(path, content))
		}
		return content, err
	})
	checked = true
	if err == nil {
		loaded.Paths, loaded.Files = paths, append(loaded.Files, files...)
	}
	return loaded, err
}

// ReadFile gives the bytes of a file that a model names.
type ReadFile func(path string) ([]byte, error)

// TextWith is Text for a model whose files come from elsewhere.
func TextWith(name string, raw []byte, read ReadFile) (*Loaded, error) {
	text, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	m, notes, err := model.Check(name, text, func(path string) (model.File, error) {
		raw, err := read(path)
		if err != nil {
			return nil, err
		}
		return series.Parse(path, raw)
	})
	if err != nil {
		return nil, err
	}
	return &Loaded{Model: m, Text: text, Files: []File{Identify(name, raw)}, Warnings: append(notes, lint.Warnings(m)...).Sorted()}, nil
}

func decode(name string, raw []byte) (string, error) {
	if len(raw) > syntax.MaxBytes {
		return "", tooLarge(name, syntax.MaxBytes)
	}
	text, _, err := charset.Decode(raw)
	switch {
	case err != nil:
		return "", fmt.Errorf("%s: %w", name, err)
	case strings.HasPrefix(text, `{\rtf`):
		return "", fmt.Errorf("%s is rich text: save it as plain text", name)
	}
	return text, nil
}
