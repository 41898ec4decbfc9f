package modelfile

import (
	"fmt"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/expr"
)

func (c *compiler) readKnown() error {
	const example = "P(A=down and B=down) <= 0.03"
	statements, err := items(c.sections.value("known"), `"known"`, `["`+example+`"]`)
	if err != nil {
		return err
	}
	for _, n := range statements {
		if n.Kind != document.Scalar || n.IsNull() {
			return wrongShape(n, "a fact", "one line of text", example)
		}
		if err := c.addStatement(n); err != nil {
			return err
		}
	}
	return c.placeFacts()
}

func (c *compiler) addStatement(n *document.Node) error {
	c.bare = nil
	s, err := c.expr.Statement(n.Text, n.PosAt)
	if err != nil {
		return err
	}
	members := int64(len(s.Members))
	if int64(len(c.problem.Facts))+max(members*(members-1)/2, 1)*int64(len(s.Limits)) > maxFacts {
		return diag.At(n.Pos(), diag.Limitf("a model may have at most %d facts, where each pair counts as one", maxFacts))
	}
	for _, limit := range s.Limits {
		s.Fact.Source, s.Fact.Relation = source(n), limit.Relation
		if len(s.Limits) > 1 {
			s.Fact.Source.Text = s.Subject + " " + limit.String()
		}
		if s.Members == nil {
			s.Fact.P = limit.Value
			c.problem.Facts = append(c.problem.Facts, s.Fact)
			c.doubtFact(s.Fact)
			continue
		}
		s.Fact.Correlation = limit.Value
		if err := c.addPairs(s, n); err != nil {
			return err
		}
	}
	return nil
}

// placeFacts gives each fact the group whose members it mentions. One that mentions none is true
// or false whatever the groups do, and stays with the first.
func (c *compiler) placeFacts() error {
	if c.problem.Groups == nil {
		return nil
	}
	for k := range c.problem.Facts {
		fact := &c.problem.Facts[k]
		mentioned := fact.Pair
		if mentioned == nil {
			mentioned = c.problem.Circuit.Support(fact.Event, fact.Given)
		}
		group, err := c.groupOfAll(diag.Quote(fact.Source.Text), mentioned)
		if err != nil {
			return diag.At(fact.Source.Pos, err)
		}
		fact.Group = max(group, 0)
	}
	return nil
}

// addPairs states a fact of each pair of members. Its probability is set last, when lifetimes
// have their cells.
func (c *compiler) addPairs(s expr.Statement, n *document.Node) error {
	var members []int
	var downs []logic.Ref
	for _, m := range s.Members {
		i, isDown, err := c.pairMember(s.Function, m.Name, members)
		if err != nil {
			return diag.At(n.PosAt(m.Offset), err)
		}
		members, downs = append(members, i), append(downs, isDown)
	}
	components := c.problem.Components
	for a, i := range members {
		for b := a + 1; b < len(members); b++ {
			fact, j := s.Fact, members[b]
			fact.Event, fact.Pair = c.problem.Circuit.And(downs[a], downs[b]), []int{i, j}
			if fact.Correlation == nil {
				fact.Source.Text = fmt.Sprintf("%s(%s, %s)", s.Function, expr.Name(components[i].Name), expr.Name(components[j].Name))
			}
			c.problem.Facts = append(c.problem.Facts, fact)
		}
	}
	return nil
}

func (c *compiler) pairMember(function, name string, earlier []int) (component int, isDown logic.Ref, err error) {
	i, err := c.component(name)
	switch {
	case err != nil:
		return 0, 0, err
	case slices.Contains(earlier, i):
		return 0, 0, diag.Errorf(diag.Pos{}, "%s is listed twice", diag.Quote(name)).Advise("remove one")
	case !c.problem.Components[i].Exact():
		return 0, 0, diag.Errorf(diag.Pos{}, "%s needs exact marginals: with %s known only to an interval, "+
			"it would multiply two unknowns, and that is no linear program", function, diag.Quote(name)).
			Advise("state a bound like P(A=down and B=down) <= 0.02")
	}
	isDown, err = c.inState(i, down)
	return i, isDown, err
}

// setPairs gives the facts of pairs their probabilities.
func (c *compiler) setPairs() error {
	c.problem.SetPairs()
	return CheckCorrelations(c.problem)
}

// CheckCorrelations refuses a correlation with a component that has no variance.
func CheckCorrelations(p *problem.Problem) error {
	for k := range p.Facts {
		fact := &p.Facts[k]
		if fact.Correlation == nil {
			continue
		}
		if a, b := p.PairDown(fact); a.IsInt() || b.IsInt() {
			return diag.Errorf(fact.Source.Pos, "%s has no meaning: one of the two is always up or always down", diag.Quote(fact.Source.Text)).
				Advise("remove the fact")
		}
	}
	return nil
}

func (c *compiler) readExpect() error {
	n := c.sections.value("expect")
	switch {
	case n == nil:
		return nil
	case n.Is("infeasible"):
		c.problem.Expect = &problem.Expect{Infeasible: true}
		return nil
	case n.Kind != document.Mapping:
		return wrongShape(n, `"expect"`, `"infeasible" or a mapping`, "{min: 7/10, independent: 451/500, max: 1}")
	}
	f, err := readFields(n, `"expect"`, "min", "independent", "max")
	if err != nil {
		return err
	}
	var expect problem.Expect
	for _, pinned := range []numberField{{"min", &expect.Min}, {"independent", &expect.Independent}, {"max", &expect.Max}} {
		if f.has(pinned.key) {
			if *pinned.value, err = readWith(f.value(pinned.key), number.Parse); err != nil {
				return err
			}
			c.problem.Expect = &expect
		}
	}
	return nil
}
