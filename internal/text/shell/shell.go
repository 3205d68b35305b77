// Package shell writes commands so that a POSIX shell takes each word as it is.
package shell

import (
	"strings"
	"unicode"
)

// Word quotes a word, if it needs that.
func Word(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=,./:+", r)
	}
	if word != "" && word[0] != '=' && !strings.ContainsFunc(word, special) { // zsh expands =name
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Line joins words into a command.
func Line(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Word(word)
	}
	return strings.Join(quoted, " ")
}
