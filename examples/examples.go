// Package examples holds the built-in models.
package examples

import (
	"embed"
	"strings"
)

//go:embed *.epi
var files embed.FS

// Names lists the built-in models.
func Names() []string {
	entries, _ := files.ReadDir(".") // an embedded root always exists
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".epi")
	}
	return names
}

// Text returns the text of a built-in model.
func Text(name string) (text string, ok bool) {
	raw, err := files.ReadFile(name + ".epi")
	return string(raw), err == nil
}
