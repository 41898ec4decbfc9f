package expr

import (
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Statement is one line of what is known. It stands for a fact for each of its limits, and if it
// has members, for each pair of them.
type Statement struct {
	Fact     problem.Fact // the events of P(…)
	Function string       // as in the constants below, or "positive" or "uncorrelated"
	Subject  string       // the call as it was written
	Members  []Member
	Limits   []Limit // one, or a lower and then an upper
}

// The functions that are compared with numbers.
const (
	Probability = "p"
	Correlation = "corr"
)

// Member is a component that a statement names, and the offset of the name.
type Member struct {
	Name   string
	Offset int
}

// Limit compares the subject of a statement with a number. That is nil for uncorrelated(…) and
// positive(…), which compare with independence.
type Limit struct {
	Relation problem.Relation
	Value    *big.Rat
	number   token
}

// String writes the limit as it would follow its subject.
func (l Limit) String() string { return relations[l.Relation-problem.AtMost] + " " + l.number.text }

// relations spells each problem.Relation, in increasing order.
var relations = []string{"<=", "=", ">="}

// Statement compiles one of
//
//	[ number relation ] subject [ relation number ]
//	( "uncorrelated(" | "positive(" ) name "," name { "," name } ")"
//
// where a subject is "P(" expression [ "|" expression ] ")" or "corr(" name "," name ")".
func (c *Compiler) Statement(text string, locate Locator) (s Statement, err error) {
	p := c.parse(text, locate)
	p.inFact = true
	if s.Limits, err = p.leadingLimit(); err != nil {
		return s, err
	}
	head := p.next()
	s.Function, s.Fact.Given = strings.ToLower(head.text), logic.True
	switch open := p.next(); {
	case open.is("(") && head.is(Probability):
		err = p.probability(&s.Fact, open)
	case open.is("(") && head.is(Correlation):
		if s.Members, err = p.members(open); err == nil && len(s.Members) != 2 {
			err = p.at(head, diag.Errorf(diag.Pos{}, "corr needs two components").Advise("state it of each pair on a line of its own"))
		}
	case open.is("(") && s.Limits == nil && (head.is("uncorrelated") || head.is("positive")):
		return s, p.pairs(&s, head, open)
	default:
		err = p.at(head, notAFact(text, head))
	}
	if err != nil {
		return s, err
	}
	s.Subject = strings.Join(strings.Fields(text[head.start:p.token.start]), " ")
	return s, p.limits(&s)
}

func notAFact(text string, head token) error {
	err := diag.Errorf(diag.Pos{}, "%s is not a fact", diag.Quote(text))
	near, ok := names.Nearest(head.text, []string{"uncorrelated", "positive", Correlation})
	if head.is("correlation") || head.is("rho") {
		near, ok = Correlation, true
	}
	if ok && !head.is(near) {
		return err.Advise("did you mean %q?", near)
	}
	return err.Advise("write P(e) = p, p <= P(e | g) <= q, corr(A, B) <= r, uncorrelated(A, B) or positive(A, B)")
}

func (p *parser) probability(fact *problem.Fact, open token) (err error) {
	if fact.Event, err = p.expression(); err != nil {
		return err
	}
	if fact.Conditional = p.accept("|"); fact.Conditional {
		if fact.Given, err = p.expression(); err != nil {
			return err
		}
		fact.Event = p.Circuit.And(fact.Event, fact.Given)
	}
	return p.close(open, `"and", "or" or ")"`)
}

func (p *parser) members(open token) (members []Member, err error) {
	for more := true; more; more = p.accept(",") {
		if !p.token.isName() {
			return nil, p.unexpected("a component")
		}
		t := p.next()
		members = append(members, Member{Name: t.text, Offset: t.start})
	}
	return members, p.close(open, `"," or ")"`)
}

func (p *parser) pairs(s *Statement, head, open token) (err error) {
	if s.Limits = []Limit{{Relation: problem.Equal}}; head.is("positive") {
		s.Limits[0].Relation = problem.AtLeast
	}
	switch s.Members, err = p.members(open); {
	case err != nil:
		return err
	case p.token.kind != end:
		return p.unexpected("the end of the fact")
	case len(s.Members) < 2:
		return p.at(head, diag.Errorf(diag.Pos{}, "%s needs two or more components", s.Function))
	}
	return nil
}

func isRelation(t token) bool { return t.is("<") || t.is(">") || slices.ContainsFunc(relations, t.is) }

// leadingLimit reads the "p <=" that a statement may begin with, as a limit on what follows.
func (p *parser) leadingLimit() ([]Limit, error) {
	first := p.token
	for p.token.kind != end && !p.token.is("(") && !isRelation(p.token) {
		p.next()
	}
	if !isRelation(p.token) {
		p.token = first
		return nil, nil
	}
	first.text = strings.TrimSpace(p.text[first.start:p.token.start])
	relation, err := p.relation()
	return []Limit{{Relation: -relation, number: first}}, err
}

// limits reads the limit that follows the subject, and then the numbers of both sides.
func (p *parser) limits(s *Statement) (err error) {
	if sign := p.token; s.Limits == nil || sign.kind != end {
		relation, err := p.relation()
		if err != nil {
			return err
		}
		if s.Limits != nil && relation*s.Limits[0].Relation >= 0 {
			return p.at(sign, diag.Errorf(diag.Pos{}, "the two sides do not form a range").Advise("write LOW <= %s <= HIGH", s.Subject))
		}
		p.token.text = strings.TrimSpace(p.text[p.token.start:])
		s.Limits = append(s.Limits, Limit{Relation: relation, number: p.token})
	}
	parse := number.ParseProbability
	if s.Function == Correlation {
		parse = parseCorrelation
	}
	for k := range s.Limits {
		limit := &s.Limits[k]
		if limit.Value, err = Number(limit.number.text, parse); err != nil {
			return p.at(limit.number, err)
		}
	}
	// An irrational limit is rounded outward, which one equation cannot express.
	if only := s.Limits[0]; s.Function == Correlation && only.Relation == problem.Equal {
		s.Limits = []Limit{{problem.AtLeast, only.Value, only.number}, {problem.AtMost, only.Value, only.number}}
	}
	slices.SortFunc(s.Limits, func(a, b Limit) int { return int(b.Relation - a.Relation) })
	return nil
}

func parseCorrelation(text string) (*big.Rat, error) {
	r, err := number.ParseDecimalComma(text)
	if err == nil && r.Num().CmpAbs(r.Denom()) > 0 {
		return nil, diag.Errorf(diag.Pos{}, "%s is not a correlation", diag.Quote(text)).Advise("write a number from -1 to 1")
	}
	return r, err
}

func (p *parser) relation() (problem.Relation, error) {
	t := p.token
	if k := slices.IndexFunc(relations, p.accept); k >= 0 {
		return problem.AtMost + problem.Relation(k), nil
	}
	if isRelation(t) {
		return 0, p.at(t, diag.Errorf(diag.Pos{}, "under a strict %q no distribution need attain a bound", t.text).
			Advise("write %q", t.text+"="))
	}
	return 0, p.unexpected(`"=", "<=" or ">="`)
}
