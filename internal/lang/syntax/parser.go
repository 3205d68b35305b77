package syntax

import (
	"slices"
	"strings"
)

// A parser abandons a statement at its first fault, by a panic that attempt
// recovers, and goes on with the next one.
type parser struct {
	scanner       scanner
	tok           token
	lastEnd       int   // of the token before tok
	openBrackets  []Pos // the brackets that carry a line on
	nesting       int
	numStatements int // of statements
	errors        Diagnostics
}

func newParser(name, text string) *parser {
	p := &parser{scanner: scanner{source: newSource(name, text)}}
	p.tok = p.scanner.next()
	return p
}

// advance consumes the current token and returns it.
func (p *parser) advance() token {
	t := p.tok
	p.lastEnd, p.tok = t.end, p.scanner.next()
	for len(p.openBrackets) > 0 && p.tok.kind == endOfLine && !p.statementFollows() {
		p.tok = p.scanner.next()
	}
	return t
}

// lookahead returns the token after the current one.
func (p *parser) lookahead() token {
	s := p.scanner
	return s.next()
}

// statementFollows reports whether the next line begins as no part of an
// expression can, so that a bracket left open does not swallow it.
func (p *parser) statementFollows() bool {
	s := p.scanner
	first, second := s.next(), s.next()
	return first.kind == word && slices.Contains(keywords, first.text) &&
		(second.kind == number || second.kind == date || second.kind == quoted ||
			second.kind == word && second.text != "and" && second.text != "or")
}

// is reports whether the current token is the given word or symbol.
func (p *parser) is(text string) bool {
	return (p.tok.kind == word || p.tok.kind == symbol) && p.tok.text == text
}

func (p *parser) accept(text string) bool {
	if !p.is(text) {
		return false
	}
	p.advance()
	return true
}

// expect consumes text, or fails and shows the form that was wanted.
func (p *parser) expect(text, example string) {
	if !p.accept(text) {
		panic(p.unexpected(text).Hintf("write it like: %s", example))
	}
}

func (p *parser) atLineEnd() bool { return p.tok.kind == endOfLine || p.tok.kind == endOfText }

func (p *parser) unexpected(wanted string) *Diagnostic {
	found := p.tok.text
	switch {
	case p.tok.kind == invalid:
		panic(p.tok.err)
	case p.atLineEnd() && len(p.openBrackets) > 0:
		panic(Errorf(p.openBrackets[len(p.openBrackets)-1], "this bracket is never closed"))
	case p.atLineEnd():
		found = "the end of the line"
	case p.tok.kind == quoted:
		found = "a quoted text"
	}
	return Errorf(p.tok.pos, "expected %s, found %s", wanted, found)
}

// unexpectedAfterExpression is the fault of a token that stands where an expression has ended.
func (p *parser) unexpectedAfterExpression(wanted string) *Diagnostic {
	d := p.unexpected(wanted)
	switch {
	case p.is(",") && p.lookahead().kind == number:
		d = d.Hintf("write a number with a decimal point and no thousands mark: 32382, 0.25")
	case p.is("="):
		d = d.Hintf("compare with ==, and give each statement a line of its own")
	case p.tok.kind == word || p.tok.kind == number || p.is("("):
		d = d.Hintf("an operator may be missing: multiply with *")
	}
	return d
}

// bracketed reads items between the current bracket and closing, with commas between.
func (p *parser) bracketed(closing string, item func()) {
	p.openBrackets = append(p.openBrackets, p.tok.pos)
	p.advance()
	for !p.is(closing) {
		item()
		if !p.is(closing) && !p.accept(",") {
			panic(p.unexpectedAfterExpression("a comma or " + closing))
		}
	}
	p.openBrackets = p.openBrackets[:len(p.openBrackets)-1]
	p.advance()
}

// try runs read. After a fault it skips to the end of the statement.
func (p *parser) try(read func()) (ok bool) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Diagnostic:
			p.errors = append(p.errors, fault)
			p.skipStatement()
		default:
			panic(fault)
		}
	}()
	read()
	return true
}

func (p *parser) skipStatement() {
	for braces := 0; p.tok.kind != endOfText; p.advance() {
		switch {
		case p.is("(") || p.is("["):
			p.openBrackets = append(p.openBrackets, p.tok.pos)
		case (p.is(")") || p.is("]")) && len(p.openBrackets) > 0:
			p.openBrackets = p.openBrackets[:len(p.openBrackets)-1]
		case p.is("{"):
			braces++
		case p.is("}") && braces > 0:
			braces--
		case p.is("}") || p.atLineEnd() && (braces == 0 || len(p.openBrackets) > 0):
			p.openBrackets, p.nesting = nil, 0
			return
		}
	}
}

// textSince returns the text from pos to the last token consumed, on one line.
func (p *parser) textSince(pos Pos) string {
	return strings.Join(strings.Fields(string(p.scanner.source.text[pos.offset:p.lastEnd])), " ")
}
