package syntax

func (p *parser) scenario(s *Scenario) {
	s.Name = p.name("the name of the scenario")
	if p.accept("extends") {
		for more := true; more; more = p.accept(",") {
			s.Extends = append(s.Extends, p.name("the name of a scenario"))
		}
	}
	if after := p.lookahead(); p.tok.kind == endOfLine && after.kind == symbol && after.text == "{" {
		p.advance()
	}
	brace := p.tok.pos
	if !p.accept("{") {
		return
	}
	for !p.done() && (!p.is("scenario") || p.atAssignment()) {
		if p.accept("}") {
			return
		}
		p.try(func() {
			rule := p.rule()
			if !p.atLineEnd() && !p.is("}") {
				panic(p.unexpectedAfterExpression("the end of the rule"))
			}
			s.Rules = append(s.Rules, rule)
		})
	}
	panic(Errorf(brace, "this brace is never closed"))
}

func (p *parser) rule() *Rule {
	p.numStatements++
	r := &Rule{Pos: p.tok.pos}
	switch {
	case p.atAssignment():
	case p.accept("from"):
		r.From = p.expression()
		if p.accept("to") {
			r.To = p.expression()
		}
		p.expect(":", "from 30 to 60: beta *= 0.5")
	case p.accept("when"):
		r.When = p.expression()
		if p.accept("until") {
			r.Until = p.expression()
		} else if p.accept("for") {
			r.For = p.expression()
		}
		p.expect(":", "when I > 500 until I < 100: beta *= 0.5")
	case p.accept("at"):
		r.At = p.expression()
		p.expect(":", "at 45: move 10 from S to E")
	case p.tok.kind != word || p.lookahead().kind == word:
		panic(p.unexpected("a rule").Hintf("a scenario holds only rules, such as beta = 0.2 or from 30: beta *= 0.5"))
	}
	if r.At != nil {
		p.move(r)
	} else {
		p.assignment(r)
	}
	r.Text = p.textSince(r.Pos)
	return r
}

func (p *parser) assignment(r *Rule) {
	if (p.is("move") || p.is("add")) && !p.atAssignment() {
		panic(Errorf(p.tok.pos, "%s happens at one time, so it needs an at rule", p.tok.text).Hintf("write it like: at 45: move 10 from S to E"))
	}
	r.Target = p.reference("a parameter or a let")
	if !p.is("=") && !p.is("*=") && !p.is("+=") {
		panic(p.unexpected("=, *= or +="))
	}
	r.Op = p.advance().text
	r.Value = p.expression()
}

func (p *parser) move(r *Rule) {
	const example = "at 45: move 10 from S to E, or at 45: add 10 to E"
	if !p.is("move") && !p.is("add") {
		panic(p.unexpected("move or add").Hintf("to change a value from some time on, write: from 45: beta = 0.2"))
	}
	r.Op = p.advance().text
	r.Value = p.expression()
	if r.Op == "move" {
		p.expect("from", example)
		r.Source = p.reference("a state")
	}
	p.expect("to", example)
	r.Target = p.reference("a state")
}
