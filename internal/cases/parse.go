package cases

import (
	"errors"
	"fmt"
	"strings"
)

// Case is a command and what is expected of it.
type Case struct {
	Line         int      // in its file, from 1
	Args         []string // for kermack
	MustFail     bool
	Expectations []Expectation
}

// Expectation is a line that starts with ~, !~ or ?.
type Expectation struct {
	Line int
	Text string // the whole line
}

// Parse reads the text of a .cases file. It leaves the syntax within an expectation to Expectation.Check.
func Parse(text string) ([]Case, error) {
	var cases []Case
	for i, line := range strings.Split(text, "\n") {
		number := i + 1
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		marker, rest, _ := strings.Cut(line, " ")
		switch marker {
		case "$", "!":
			args, err := splitWords(rest)
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", number, err)
			}
			cases = append(cases, Case{Line: number, Args: args, MustFail: marker == "!"})
		case "~", "!~", "?":
			if len(cases) == 0 {
				return nil, fmt.Errorf("line %d: an expectation comes before any command", number)
			}
			last := &cases[len(cases)-1]
			last.Expectations = append(last.Expectations, Expectation{Line: number, Text: line})
		default:
			return nil, fmt.Errorf("line %d: a line must start with #, $, !, ~, !~ or ?, and a space", number)
		}
	}
	return cases, nil
}

// splitWords splits a line at spaces outside quotes, and drops the quotes. A word that starts with # begins a comment.
func splitWords(line string) ([]string, error) {
	var words []string
	var word strings.Builder
	var quote rune // the one that is open, or 0
	inWord := false
	for _, r := range line + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote != 0:
			word.WriteRune(r)
		case r == '\'' || r == '"':
			quote = r
			inWord = true
		case r == '#' && !inWord:
			return words, nil
		case r != ' ':
			word.WriteRune(r)
			inWord = true
		case inWord:
			words = append(words, word.String())
			word.Reset()
			inWord = false
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote is not closed")
	}
	return words, nil
}
