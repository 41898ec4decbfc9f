package modelfile

import (
	"cmp"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

// setting returns the value of a key, or in its place that of the flag of the same name.
// It returns nil if neither is given.
func (c *compiler) setting(key, flag string) *document.Node {
	if flag != "" {
		return document.Text("--"+key, flag)
	}
	return c.sections.value(key)
}

// numberSetting is setting for a flag that is a number, or nil.
func (c *compiler) numberSetting(key string, flag *big.Rat) *document.Node {
	if flag == nil {
		return c.sections.value(key)
	}
	return c.setting(key, number.Plain(flag))
}

func (c *compiler) readGiven() error {
	n := c.setting("given", c.options.Given)
	if n == nil {
		return nil
	}
	event, err := c.doubtedEvent(n)
	switch {
	case err != nil:
		return err
	case event == logic.False:
		return n.Errorf("the condition %s cannot occur", diag.Quote(n.String())).Advise("give one that has a positive probability")
	case event != logic.True:
		c.problem.Given = &problem.Condition{Event: event, Source: source(n)}
	}
	return nil
}

func (c *compiler) readTarget() (err error) {
	n := c.numberSetting("target", c.options.Target)
	switch {
	case n == nil:
	case c.options.Event != "" && c.options.Target == nil:
		c.notice("The model's target was not used: it is for the model's own quantity, and another event was asked for.")
	case c.problem.Quantity == problem.Value:
		c.problem.Target, err = readNumber(n)
	default:
		c.problem.Target, err = readProbability(n)
	}
	return err
}

// readBeta returns nil for an absent node.
func readBeta(n *document.Node) (*big.Rat, error) {
	if n == nil {
		return nil, nil
	}
	beta, err := readNumber(n)
	if err != nil {
		return nil, err
	}
	return beta, diag.At(n.Pos(), CheckBeta(beta))
}

// CheckBeta refuses a beta that is out of range. Its error has no place.
func CheckBeta(beta *big.Rat) error {
	if beta.Sign() < 0 || beta.Cmp(number.Int(1)) > 0 {
		return diag.Errorf(diag.Pos{}, "beta must be from 0 to 1, not %s", number.Brief(beta)).Advise("write a share, like 0.05 or 5%%")
	}
	return nil
}

// applyBeta adds the rules that the model's beta and those of its groups stand for.
func (c *compiler) applyBeta() error {
	n := c.numberSetting("beta", c.options.Beta)
	beta, err := readBeta(n)
	if err != nil {
		return err
	}
	c.problem = c.problem.WithBeta(beta)
	used := false
	for _, g := range c.statedGroups() {
		own := c.problem.BetaOf(g)
		used = used || own == beta
		if loose := c.looseMember(g); loose != nil && cmp.Or(own, number.Int(1)).Cmp(number.Int(1)) < 0 {
			return diag.Errorf(loose.Source.Pos, "beta needs exact marginals: with %s known only to an interval, "+
				"its group has no single independent distribution", diag.Quote(loose.Name)).
				Advise("give its exact marginal, leave it out of the groups, or give its group a beta of 1")
		}
	}
	if beta != nil && !used {
		c.notice("The model's beta was not used: it has no group without a beta of its own.")
	}
	return nil
}
