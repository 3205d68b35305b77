// Package shell writes commands so that a POSIX shell takes each word as it is.
package shell

import (
	"strings"
	"unicode"
)

// Word puts a word in single quotes, unless the shell would take it literally without them.
func Word(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=,./:+", r)
	}
	if word != "" && word[0] != '=' && !strings.ContainsFunc(word, special) { // zsh expands =name
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Line quotes words and joins them into a command line.
func Line(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Word(word)
	}
	return strings.Join(quoted, " ")
}
