// Package wording says options in the terms of each interface.
package wording

import (
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/text/shell"
)

// Flags words an option as the command line takes it, ready to be pasted.
func Flags(c option.Choice) string {
	flag := "--" + string(c.Option)
	if c.Value == "" {
		return flag
	}
	return flag + " " + shell.Word(printable(c.Value))
}

// printable keeps a label from a file from playing tricks on a terminal.
func printable(value string) string {
	quoted := strconv.Quote(value)
	if strings.ContainsFunc(value, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return quoted[1 : len(quoted)-1]
	}
	return value
}
