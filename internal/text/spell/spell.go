// Package spell finds the word that someone probably meant.
package spell

import (
	"fmt"
	"strings"
)

// longest bounds the quadratic edit distance; nobody mistypes a longer word.
const longest = 100

// Nearest returns the candidate closest to word, if one is close enough to be
// a slip of the hand: a third of the letters, or a matter of case.
func Nearest(word string, candidates []string) (string, bool) {
	typed := []rune(strings.ToLower(word))
	if len(typed) > longest {
		return "", false
	}
	nearest, least, found := "", (len(typed)+1)/3+1, false
	for _, candidate := range candidates {
		other := []rune(strings.ToLower(candidate))
		if candidate == word || max(len(other)-len(typed), len(typed)-len(other)) >= least {
			continue
		}
		if d := distance(typed, other); d < least {
			nearest, least, found = candidate, d, true
		}
	}
	return nearest, found
}

// Hint offers the nearest candidate, or else lists the first few of them.
func Hint(word string, candidates []string) string {
	if nearest, ok := Nearest(word, candidates); ok {
		return fmt.Sprintf("did you mean %s?", nearest)
	}
	if len(candidates) == 0 {
		return "there are none"
	}
	return "choose from " + List(candidates)
}

// List joins names for a message, and cuts a long list short.
func List(names []string) string {
	const most = 16
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			substitution := old[j]
			if a[i] != b[j] {
				substitution++
			}
			row[j+1] = min(substitution, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
