// Package shell writes commands so that a POSIX shell takes each word as it is.
package shell

import (
	"strings"
	"unicode"
)

// Quote puts a word in single quotes, unless the shell would take it literally without them.
func Quote(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=,./:+", r)
	}
	if word != "" && word[0] != '=' && !strings.ContainsFunc(word, special) { // zsh expands =name
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Join quotes words and joins them into a command line.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}
