package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const preface = `kermack holds the work of others, under the licences below.

It is based in part on the work of the FreeType Team (https://freetype.org), which it uses under the FreeType License.
`

// licenceFileName matches the files, and folders of files, in which a module states its terms.
var licenceFileName = regexp.MustCompile(`(?i)^(third_party_)?(licen[cs]es?|copying|notice|patents)(-\w+)?(\.txt|\.md)?$`)

// A dependency is a part of the binary that others wrote.
type dependency struct {
	title, root string
	folders     []string // under root, in which to look for its terms
}

// notices copies the licences of all that is linked or embedded in a target's binary.
func notices(t target) ([]byte, error) {
	dependencies, err := linkedModules(t) // the fonts are one of them
	if err != nil {
		return nil, err
	}
	toolchain, err := t.goCommand("env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	version, root, _ := strings.Cut(strings.TrimSpace(string(toolchain)), "\n")
	dependencies = append(dependencies,
		dependency{"Go's standard library " + version, root, []string{"."}},
		dependency{"The npm packages in the explorer's page", filepath.Join(checkout, "internal/ui/web/static/bundle"), []string{"."}})

	text := []byte(preface)
	for _, d := range dependencies {
		licences, err := d.licenceText()
		if err != nil {
			return nil, err
		}
		text = append(text, licences...)
	}
	return text, nil
}

// linkedModules gives each module the folders of its linked packages and all
// above them, since a package that was borrowed keeps a licence of its own.
func linkedModules(t target) ([]dependency, error) {
	const template = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Version}}\t{{.Dir}}\t{{$.ImportPath}}{{end}}{{end}}"
	list, err := t.goCommand("list", "-deps", "-f", template, mainPackage)
	if err != nil {
		return nil, err
	}
	modules := map[string]dependency{}
	for line := range strings.Lines(string(list)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		module := fields[0]
		version := fields[1]
		root := fields[2]
		linked := fields[3]
		folders := append(modules[module].folders, ".")
		for folder := path.Clean("." + strings.TrimPrefix(linked, module)); folder != "."; folder = path.Dir(folder) {
			folders = append(folders, folder)
		}
		slices.Sort(folders)
		modules[module] = dependency{module + " " + version, root, slices.Compact(folders)}
	}
	return slices.SortedFunc(maps.Values(modules), func(a, b dependency) int { return strings.Compare(a.title, b.title) }), nil
}

// licenceText quotes each of a dependency's licence files under a heading.
func (d dependency) licenceText() ([]byte, error) {
	var text []byte
	tree := os.DirFS(d.root)
	quote := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		licence, err := fs.ReadFile(tree, name)
		text = fmt.Appendf(text, "\n\n======== %s: %s\n\n%s\n", d.title, name, bytes.TrimRight(licence, "\r\n"))
		return err
	}
	for _, folder := range d.folders {
		entries, err := fs.ReadDir(tree, folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !licenceFileName.MatchString(entry.Name()) {
				continue
			}
			if err := fs.WalkDir(tree, path.Join(folder, entry.Name()), quote); err != nil {
				return nil, err
			}
		}
	}
	if text == nil {
		return nil, fmt.Errorf("%s has no licence file in %s", d.title, d.root)
	}
	return text, nil
}
