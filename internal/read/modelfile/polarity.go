package modelfile

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/expr"
)

// A bare name means up, a bare number is P(up), and a target bounds the quantity as it stands.
// Those who think in failures expect the opposite of each, and the model then gives a plausible
// answer to another question. None of it is an error, so the signs of it become notices.

// polarity collects those signs while a model is compiled.
type polarity struct {
	basicEvent *problem.Component // the first that was named bare
	inQuantity *problem.Component // one that the quantity names bare
	doubts     []doubt
	numbers    int                  // how many components are given by a bare number
	rarelyUp   []*problem.Component // those of them that are nearly always down
}

// doubt is an expression with a bare name, in a place that suggests a failure.
type doubt struct {
	source string
	bare   *problem.Component
	event  logic.Ref
}

func (c *compiler) noteBare(component *problem.Component) {
	if c.bare = component; component.Kind == problem.BasicEvent {
		c.polarity.basicEvent = cmp.Or(c.polarity.basicEvent, component)
	}
}

// doubtNumber notes a component whose P(up) is given by a bare number, of which most is the upper end.
func (c *compiler) doubtNumber(component *problem.Component, most *big.Rat) {
	if c.polarity.numbers++; most.Sign() > 0 && most.Cmp(big.NewRat(1, 20)) <= 0 {
		c.polarity.rarelyUp = append(c.polarity.rarelyUp, component)
	}
}

// doubtedEvent compiles a condition, the event of a rule, or one whose worst case is the highest.
func (c *compiler) doubtedEvent(n *document.Node) (logic.Ref, error) {
	c.bare = nil
	event, err := c.event(n)
	c.doubtEvent(n, event)
	return event, err
}

// doubtEvent notes the event that was just compiled, if it names bare a component that is given by "down".
func (c *compiler) doubtEvent(n *document.Node, event logic.Ref) {
	if c.bare != nil && c.bare.Kind == problem.ByDown {
		c.polarity.doubts = append(c.polarity.doubts, doubt{n.String(), c.bare, event})
	}
}

// doubtFact notes a fact with a bare name that gives a small probability. Where the model speaks
// of failures, any up to 1/2 is small.
func (c *compiler) doubtFact(f problem.Fact) {
	if c.bare == nil || c.bare.Kind == problem.BasicEvent || slices.Contains(c.polarity.rarelyUp, c.bare) {
		return
	}
	if f.P.Cmp(big.NewRat(1, 4)) < 0 || c.bare.Kind == problem.ByDown && f.P.Cmp(big.NewRat(1, 2)) <= 0 {
		c.polarity.doubts = append(c.polarity.doubts, doubt{f.Source.Text, c.bare, f.Event})
	}
}

func bareAdvice(component *problem.Component) string {
	return fmt.Sprintf("%s was read as %[1]s=up; for its failure, write %[1]s=down.", expr.Name(component.Name))
}

// noticePolarity must come before lifetimes are cut, for the doubts are events of the draft.
func (c *compiler) noticePolarity() error {
	s := &c.polarity
	if s.basicEvent != nil {
		c.notice("The name of a basic event alone means that it does not occur: %s was read as %[1]s=up. "+
			"For its occurrence, write %[1]s=down.", expr.Name(s.basicEvent.Name))
	}
	if len(s.rarelyUp) > 0 && 2*len(s.rarelyUp) >= s.numbers {
		first := s.rarelyUp[0]
		c.notice("A bare number is P(up), so %s is nearly always down. For a failure probability, write {down: %s}.",
			expr.Name(first.Name), number.Decimal(first.Hi[0]))
	}
	c.noticeTarget()
	c.noticeFailureAtRest()
	events := make([]logic.Ref, len(s.doubts))
	for k, d := range s.doubts {
		events[k] = d.event
	}
	if k := slices.Index(c.atRest(events...), logic.True); k >= 0 {
		c.notice("%s is about an event that holds when nothing has failed. A bare name means up: %s", diag.Quote(s.doubts[k].source), bareAdvice(s.doubts[k].bare))
	}
	return nil
}

// atRest returns what the events become when every component that can be up is so.
func (c *compiler) atRest(events ...logic.Ref) []logic.Ref {
	scratch := logic.New(c.problem.Circuit.Sizes())
	leaf := func(component, state int) logic.Ref {
		// Every "state" of a lifetime's draft says that it lasts.
		if c.lifetimes[component] != nil {
			return logic.True
		}
		if works, ok := c.findState(component, up); ok {
			return logic.Constant(state == works)
		}
		return scratch.Is(component, state)
	}
	return c.problem.Circuit.Rewrite(scratch, leaf, events...)
}

func (c *compiler) noticeFailureAtRest() {
	p := c.problem
	if c.imported || p.Quantity != problem.System && p.Quantity != problem.Failure {
		return
	}
	fails := p.Terms[0].When
	if p.Quantity == problem.System {
		fails = fails.Not()
	}
	switch {
	case fails == logic.True || c.atRest(fails)[0] != logic.True:
	case c.polarity.inQuantity != nil:
		c.notice("The system fails when nothing has failed. A bare name means up: %s", bareAdvice(c.polarity.inQuantity))
	default:
		c.notice(`The system fails when nothing has failed. "system" says when it works, and "failure" when it fails.`)
	}
}

func (c *compiler) noticeTarget() {
	switch p := c.problem; {
	case p.Target == nil:
	case p.Quantity == problem.System && p.Target.Cmp(big.NewRat(1, 10)) <= 0:
		c.notice("The target %s is the least for P(works). As a limit on P(fails), write %s.",
			number.Decimal(p.Target), number.Plain(number.Complement(p.Target)))
	case p.Quantity == problem.Failure && p.Target.Cmp(big.NewRat(9, 10)) >= 0:
		c.notice("The target %s is the most for P(fails). As a required P(works), write %s.",
			number.Decimal(p.Target), number.Plain(number.Complement(p.Target)))
	}
}
