package syntax

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	endOfLine
	word
	number
	date
	quoted
	symbol
	invalid
)

type token struct {
	kind  tokenKind
	text  string
	pos   Pos
	end   int
	value Expr        // of a number or a date
	err   *Diagnostic // of a faulty token
}

// normalizeRune undoes what word processors do to the characters of a model.
func normalizeRune(r rune) rune {
	switch r {
	case '−', '–', '—', '‐', '‑', '‒':
		return '-'
	case '×', '·', '∗', '⋅':
		return '*'
	case '÷', '∕':
		return '/'
	case '“', '”', '„', '«', '»':
		return '"'
	case '‘', '’', '‚':
		return '\''
	case '∼', '˜':
		return '~'
	case '→', '⟶', '➔', '➝', '⇒', '🡪', '\uf0e0': // the last is Word's arrow in Wingdings
		return '→'
	case '\n':
		return r
	}
	if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == '\x1a' {
		return ' '
	}
	return r
}

// symbols gives the meaning of each spelling, longest first.
var symbols = [][2]string{
	{"-->", "->"}, {"->", "->"}, {"→", "->"}, {"<=", "<="}, {"≤", "<="}, {">=", ">="}, {"≥", ">="},
	{"==", "=="}, {"!=", "!="}, {"≠", "!="}, {"*=", "*="}, {"+=", "+="},
}

// foreignOperators are the symbols of other languages, with what to write instead.
var foreignOperators = [][2]string{
	{"**", "write a power with ^"}, {"&", "write and"}, {"|", "write or"}, {"!", "write not"},
	{"-=", "write += with a negative value"}, {"/=", "write *= with the reciprocal"},
	{"//", "a comment starts with #"}, {"%", "write a share as a fraction: 5% is 0.05"},
}

type scanner struct {
	source *Source
	offset int
}

func (s *scanner) peek(ahead int) rune {
	if s.offset+ahead >= len(s.source.text) {
		return '\n'
	}
	return normalizeRune(s.source.text[s.offset+ahead])
}

func (s *scanner) takeWhile(belongs func(rune) bool) string {
	var text strings.Builder
	for belongs(s.peek(0)) {
		text.WriteRune(s.peek(0))
		s.offset++
	}
	return text.String()
}

func (s *scanner) skip(spelling string) bool {
	n := 0
	for _, r := range spelling {
		if s.peek(n) != r {
			return false
		}
		n++
	}
	s.offset += n
	return true
}

func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) }
func isInName(r rune) bool { return isLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) }

// IsName reports whether text can be written without quotes.
func IsName(text string) bool {
	runes := []rune(text)
	return len(runes) > 0 && isLetter(runes[0]) && !slices.ContainsFunc(runes, func(r rune) bool { return !isInName(r) })
}

func (s *scanner) next() token {
	s.takeWhile(func(r rune) bool { return r == ' ' })
	if s.peek(0) == '#' {
		s.takeWhile(func(r rune) bool { return r != '\n' })
	}
	pos := Pos{s.source, s.offset}
	t := s.token(pos)
	t.pos, t.end = pos, s.offset
	return t
}

func (s *scanner) token(pos Pos) token {
	switch r := s.peek(0); {
	case s.offset >= len(s.source.text):
		return token{kind: endOfText}
	case r == '\n' || r == ';':
		s.offset++
		return token{kind: endOfLine}
	case isLetter(r):
		return token{kind: word, text: norm.NFC.String(s.takeWhile(isInName))}
	case isDigit(r) || r == '.' && isDigit(s.peek(1)):
		if t, ok := s.date(pos); ok {
			return t
		}
		return s.number(pos)
	case r == '"' || r == '\'':
		return s.quoted(pos)
	}
	for _, spelling := range symbols {
		if s.skip(spelling[0]) {
			return token{kind: symbol, text: spelling[1]}
		}
	}
	for _, spelling := range foreignOperators {
		if s.skip(spelling[0]) {
			return token{kind: invalid, err: Errorf(pos, "%s is not an operator", spelling[0]).Hintf("%s", spelling[1])}
		}
	}
	r := s.peek(0)
	s.offset++
	if strings.ContainsRune("+-*/^<>=~,:()[]{}", r) {
		return token{kind: symbol, text: string(r)}
	}
	return token{kind: invalid, err: Errorf(pos, "the character %q means nothing here", r)}
}

// date scans 2020-03-23. It catches the other ways to write a date too, which
// would otherwise pass for a subtraction or a division.
func (s *scanner) date(pos Pos) (token, bool) {
	var parts [3]string
	var mark rune
	for i := range parts {
		parts[i] = s.takeWhile(isDigit)
		if i == 0 {
			mark = s.peek(0)
		}
		if parts[i] == "" || mark != '-' && mark != '/' || i < 2 && !s.skip(string(mark)) {
			s.offset = pos.offset
			return token{}, false
		}
	}
	isYear := func(part string) bool { return len(part) == 4 && part >= "1000" && part < "3000" }
	text, short := strings.Join(parts[:], string(mark)), len(parts[1]) <= 2 && s.peek(0) != '.'
	yearFirst := short && isYear(parts[0]) && len(parts[2]) <= 2
	yearLast := short && isYear(parts[2]) && parts[2] > "1800" && len(parts[0]) <= 2
	switch {
	case yearFirst && mark == '-':
		day, err := time.Parse("2006-1-2", text)
		if err != nil {
			return token{kind: invalid, err: Errorf(pos, "there is no day %s", text).Hintf("a date is year-month-day")}, true
		}
		return token{kind: date, text: text, value: &Date{pos, day}}, true
	case yearFirst || yearLast:
		return token{kind: invalid, err: Errorf(pos, "%s looks like a date", text).
			Hintf("write a date as 2020-03-23, or arithmetic with spaces around %c", mark)}, true
	}
	s.offset = pos.offset
	return token{}, false
}

func (s *scanner) number(pos Pos) token {
	text := s.takeWhile(func(r rune) bool { return isDigit(r) || r == '.' || r == '_' })
	if e, sign := s.peek(0), s.peek(1); (e == 'e' || e == 'E') && (isDigit(sign) || (sign == '-' || sign == '+') && isDigit(s.peek(2))) {
		s.offset += 2
		text += string(e) + string(sign) + s.takeWhile(isDigit)
	}
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case math.IsInf(value, 0):
		return token{kind: invalid, err: Errorf(pos, "%s is too large a number", text)}
	case err != nil:
		return token{kind: invalid, err: Errorf(pos, "%s is not a number", text).Hintf("write it like 32382, 0.25 or 1.1e6")}
	}
	return token{kind: number, text: text, value: &Number{pos, value, text}}
}

// quoted scans a string. One that opens with a straight quote may hold curly
// ones. A backslash escapes only a quote, so that Windows paths read as typed.
func (s *scanner) quoted(pos Pos) token {
	text, opening := s.source.text, s.source.text[s.offset]
	for _, exact := range []bool{opening == normalizeRune(opening), false} {
		var value []rune
		for s.offset = pos.offset + 1; s.peek(0) != '\n'; s.offset++ {
			switch r := text[s.offset]; {
			case r == '\\' && s.peek(1) == normalizeRune(opening):
				s.offset++
				value = append(value, text[s.offset])
			case r == opening || !exact && s.peek(0) == normalizeRune(opening):
				s.offset++
				return token{kind: quoted, text: norm.NFC.String(string(value))}
			case unicode.IsControl(r) || unicode.IsSpace(r):
				value = append(value, ' ')
			default:
				value = append(value, r)
			}
		}
	}
	return token{kind: invalid, err: Errorf(pos, "this text has no closing quote")}
}
