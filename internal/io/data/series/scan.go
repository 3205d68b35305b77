package series

import "strings"

// scan gives the rows that are not empty, and whether they came to no more than limit cells.
func scan(text string, separator byte, line, limit int) (rows grid, whole bool) {
	s := scanner{rest: text, separator: separator, line: line}
	rows = make(grid, 0, min(strings.Count(text[:min(len(text), 16*limit)], "\n")+1, limit, 1<<21))
	afterGap := false
	for s.rest != "" && limit >= 0 {
		r := s.row(limit)
		if every(r.cells, isRule) {
			afterGap = afterGap || r.filled() == 0
			continue
		}
		r.afterGap, afterGap = afterGap, false
		rows = append(rows, r)
		limit -= len(r.cells)
	}
	return rows, limit >= 0
}

// isRule knows the pieces of a line drawn under a header, as in Markdown.
func isRule(text string) bool { return text == "" || len(text) >= 3 && strings.Trim(text, "-=:") == "" }

// A scanner reads cells. Unlike encoding/csv, it allows padding around quotes and runs of spaces as one separator.
type scanner struct {
	rest      string
	separator byte
	line      int
	cells     []cell // the row being read
	spare     []cell // room for the rows to come, which share their allocations
}

// row reads to the end of the line, or until it has more than limit cells.
func (s *scanner) row(limit int) row {
	s.skipPadding()
	r := row{comment: s.skipCommentMark()}
	s.skipPadding()
	r.quoted = strings.HasPrefix(s.rest, `"`)
	s.cells = s.cells[:0]
	for line, more := s.line, true; more && len(s.cells) <= limit; more = s.skipSeparator() {
		s.cells = append(s.cells, cell{trim(s.cell()), line})
	}
	n := len(s.cells)
	if len(s.spare) < n {
		s.spare = make([]cell, max(n, min(len(s.rest), 1<<14)))
	}
	r.cells, s.spare = s.spare[:n:n], s.spare[n:]
	copy(r.cells, s.cells)
	return r
}

// skipCommentMark spares a heading "#", a label "#1" and "#N/A".
func (s *scanner) skipCommentMark() bool {
	if !strings.HasPrefix(s.rest, "#") {
		return false
	}
	first := s.rest[:s.cellEnd()]
	if s.separator != ' ' && strings.HasPrefix(s.rest[1:], string(rune(s.separator))) || isDigits(first[1:]) || isMissing(trim(first)) {
		return false
	}
	s.rest = strings.TrimLeft(s.rest, "#")
	return true
}

func (s *scanner) cell() string {
	s.skipPadding()
	if text, ok := s.quotedCell(); ok {
		return text
	}
	end := s.cellEnd()
	text := s.rest[:end]
	s.rest = s.rest[end:]
	return text
}

// quotedCell takes a quote for plain text unless its closing quote ends the cell, so that a stray one swallows no rows.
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
		if trim(after.rest[:padding]) != "" {
			return "", false
		}
		text := s.rest[1:end]
		s.rest = after.rest[padding:]
		s.line += strings.Count(text, "\n")
		return strings.ReplaceAll(text, `""`, `"`), true
	}
}

func (s *scanner) cellEnd() int {
	for i := range len(s.rest) {
		if b := s.rest[i]; b == s.separator || b == '\n' || b == '\t' && s.separator == ' ' {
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
