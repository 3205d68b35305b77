package grid

import (
	"strings"

	"github.com/kermack/kermack/internal/io/data/cell"
)

// scan splits text, which starts on the given line, into the rows that are not empty.
// It stops once they have more than limit cells, and then complete is false.
func scan(text string, separator byte, line, limit int) (rows Grid, complete bool) {
	s := scanner{rest: text, separator: separator, line: line}
	expectedRows := strings.Count(text[:min(len(text), 16*limit)], "\n") + 1
	rows = make(Grid, 0, min(expectedRows, limit, 1<<21))
	afterGap := false
	for s.rest != "" && limit >= 0 {
		r := s.nextRow(limit)
		if r.Cells.All(isHorizontalRule) {
			afterGap = afterGap || r.NumFilled() == 0
			continue
		}
		r.afterGap = afterGap
		afterGap = false
		rows = append(rows, r)
		limit -= len(r.Cells)
	}
	return rows, limit >= 0
}

// isHorizontalRule reports whether a cell is empty, or part of a line drawn under a header, as in Markdown.
func isHorizontalRule(text string) bool {
	return text == "" || len(text) >= 3 && strings.Trim(text, "-=:") == ""
}

// A scanner reads delimited text. Unlike encoding/csv, it allows padding around quotes, and runs of spaces as one separator.
type scanner struct {
	rest      string // the text that has not been read
	separator byte
	line      int
	current   Cells // the row being read
	arena     Cells // room for the rows to come, so that many share one allocation
}

// nextRow reads to the end of the line, or until it has more than limit cells.
func (s *scanner) nextRow(limit int) Row {
	s.skipPadding()
	r := Row{isComment: s.skipCommentMark()}
	s.skipPadding()
	r.Quoted = strings.HasPrefix(s.rest, `"`)
	s.current = s.current[:0]
	line := s.line
	for more := true; more && len(s.current) <= limit; more = s.skipSeparator() {
		s.current = append(s.current, Cell{cell.Trim(s.nextCell()), line})
	}
	n := len(s.current)
	if len(s.arena) < n {
		s.arena = make(Cells, max(n, min(len(s.rest), 1<<14)))
	}
	r.Cells = s.arena[:n:n]
	s.arena = s.arena[n:]
	copy(r.Cells, s.current)
	return r
}

// skipCommentMark moves past a # that starts a comment. A heading "#", a label "#1" and "#N/A" start none.
func (s *scanner) skipCommentMark() bool {
	if !strings.HasPrefix(s.rest, "#") {
		return false
	}
	first := s.rest[:s.cellEnd()]
	isHeading := s.separator != ' ' && strings.HasPrefix(s.rest[1:], string(rune(s.separator)))
	if isHeading || cell.IsDigits(first[1:]) || cell.IsNA(cell.Trim(first)) {
		return false
	}
	s.rest = strings.TrimLeft(s.rest, "#")
	return true
}

func (s *scanner) nextCell() string {
	s.skipPadding()
	if text, ok := s.quotedCell(); ok {
		return text
	}
	end := s.cellEnd()
	text := s.rest[:end]
	s.rest = s.rest[end:]
	return text
}

// quotedCell reads a cell in quotes. A quote whose partner does not end the cell is plain text, so that a stray one swallows no rows.
func (s *scanner) quotedCell() (string, bool) {
	if !strings.HasPrefix(s.rest, `"`) {
		return "", false
	}
	for end := 1; ; end += 2 {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			return "", false
		}
		end += next
		if strings.HasPrefix(s.rest[end:], `""`) {
			continue
		}
		after := scanner{rest: s.rest[end+1:], separator: s.separator}
		padding := after.cellEnd()
		if cell.Trim(after.rest[:padding]) != "" {
			return "", false
		}
		text := s.rest[1:end]
		s.rest = after.rest[padding:]
		s.line += strings.Count(text, "\n")
		return strings.ReplaceAll(text, `""`, `"`), true
	}
}

// cellEnd gives the length of the unquoted cell that comes next.
func (s *scanner) cellEnd() int {
	for i := range len(s.rest) {
		b := s.rest[i]
		if b == s.separator || b == '\n' || b == '\t' && s.separator == ' ' {
			return i
		}
	}
	return len(s.rest)
}

func (s *scanner) skipPadding() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.separator != '\t') {
		s.rest = s.rest[1:]
	}
}

// skipSeparator moves past the end of a cell, and reports whether the row goes on.
func (s *scanner) skipSeparator() bool {
	if s.separator == ' ' {
		s.skipPadding()
	}
	switch {
	case s.rest == "":
		return false
	case s.rest[0] == '\n':
		s.rest = s.rest[1:]
		s.line++
		return false
	case s.separator != ' ':
		s.rest = s.rest[1:]
	}
	return true
}
