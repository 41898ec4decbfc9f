package expr

import (
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Statement is one line of what is known. For P(…) it is a whole fact. For uncorrelated(…) and
// positive(…) the fact has only its relation, and is to be stated of each pair of Members.
type Statement struct {
	Fact     problem.Fact
	Function string
	Members  []Member
}

// Member is a component that a statement names, and the offset of the name.
type Member struct {
	Name   string
	Offset int
}

// Statement compiles one of
//
//	"P(" expression [ "|" expression ] ")" ( "=" | "<=" | ">=" ) number
//	( "uncorrelated(" | "positive(" ) name "," name { "," name } ")"
func (c *Compiler) Statement(text string, locate Locator) (Statement, error) {
	p := c.parse(text, locate)
	head := p.next()
	switch open := p.next(); {
	case !open.is("("):
	case head.is("P"):
		fact, err := p.probability(open)
		return Statement{Fact: fact}, err
	case head.is("uncorrelated"):
		return p.pairs(head, open, problem.Equal)
	case head.is("positive"):
		return p.pairs(head, open, problem.AtLeast)
	}
	err := diag.Errorf(diag.Pos{}, "%s is not a fact", diag.Quote(text))
	if near, ok := names.Nearest(head.text, []string{"uncorrelated", "positive"}); ok && !head.is(near) {
		return Statement{}, p.at(head, err.Advise("did you mean %q?", near))
	}
	return Statement{}, p.at(head, err.Advise("write P(e) = p, P(e | g) <= p, uncorrelated(A, B) or positive(A, B)"))
}

func (p *parser) probability(open token) (fact problem.Fact, err error) {
	if fact.Event, err = p.expression(); err != nil {
		return fact, err
	}
	fact.Given = logic.True
	if fact.Conditional = p.accept("|"); fact.Conditional {
		if fact.Given, err = p.expression(); err != nil {
			return fact, err
		}
		fact.Event = p.Circuit.And(fact.Event, fact.Given)
	}
	if err := p.close(open, `"and", "or" or ")"`); err != nil {
		return fact, err
	}
	if fact.Relation, err = p.relation(); err != nil {
		return fact, err
	}
	t := p.token
	fact.P, err = Number(p.text[t.start:], number.ParseProbability)
	return fact, p.at(t, err)
}

func (p *parser) relation() (problem.Relation, error) {
	switch t := p.token; {
	case p.accept("="):
		return problem.Equal, nil
	case p.accept("<="):
		return problem.AtMost, nil
	case p.accept(">="):
		return problem.AtLeast, nil
	case t.is("<"), t.is(">"):
		return 0, p.at(t, diag.Errorf(diag.Pos{}, "under a strict %q no distribution need attain a bound", t.text).
			Advise("write %q", t.text+"="))
	}
	return 0, p.unexpected(`"=", "<=" or ">="`)
}

func (p *parser) pairs(head, open token, relation problem.Relation) (Statement, error) {
	s := Statement{Function: strings.ToLower(head.text), Fact: problem.Fact{Given: logic.True, Relation: relation}}
	for more := true; more; more = p.accept(",") {
		if !p.token.isName() {
			return s, p.unexpected("a component")
		}
		t := p.next()
		s.Members = append(s.Members, Member{Name: t.text, Offset: t.start})
	}
	if err := p.close(open, `"," or ")"`); err != nil {
		return s, err
	}
	if p.token.kind != end {
		return s, p.unexpected("the end of the fact")
	}
	if len(s.Members) < 2 {
		return s, p.at(head, diag.Errorf(diag.Pos{}, "%s needs two or more components", s.Function))
	}
	return s, nil
}
