package problem

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
)

// Group is a set of components that may depend on each other in any way. Groups do not overlap.
// They and the components outside them are mutually independent.
type Group struct {
	Name    string
	Members []int    // in increasing order; never nil
	Beta    *big.Rat // its own, or nil if it takes the problem's
	// Implied marks a component that the model puts in no group, and whose marginal is an
	// interval. Neither a beta, a fact nor a rule applies to it.
	Implied bool
}

// Several reports whether there is more than one group. The problem is then no linear program,
// and has no one lattice: see Local.
func (p *Problem) Several() bool { return len(p.Groups) > 1 }

// GroupCount returns the number of groups, which is at least 1.
func (p *Problem) GroupCount() int { return max(1, len(p.Groups)) }

// NameGroup names a group in a message: by its name, or else by its first members.
func (p *Problem) NameGroup(g int) string {
	const shown = 4
	if p.Groups != nil && p.Groups[g].Name != "" {
		return "the group " + diag.Quote(p.Groups[g].Name)
	}
	members := Names(p.Local(g).Joint())
	if len(members) > shown {
		members = append(members[:shown-1], "…")
	}
	return "the group {" + strings.Join(members, ", ") + "}"
}

// Dependent returns the members of the groups, in increasing order, or nil if one group holds all
// components.
func (p *Problem) Dependent() []int {
	switch {
	case p.Several():
		members := []int{}
		for _, g := range p.Groups {
			members = append(members, g.Members...)
		}
		slices.Sort(members)
		return members
	case len(p.Groups) == 0 || len(p.Groups[0].Members) == len(p.Components):
		return nil
	}
	return p.Groups[0].Members
}

// GroupOf returns the number of each component's group, or −1.
func (p *Problem) GroupOf() []int {
	if p.Groups == nil {
		return make([]int, len(p.Components))
	}
	groupOf := slices.Repeat([]int{-1}, len(p.Components))
	for g, group := range p.Groups {
		for _, i := range group.Members {
			groupOf[i] = g
		}
	}
	return groupOf
}

// WithGroup returns a copy of p in which just these components are dependent.
func (p *Problem) WithGroup(members []int) *Problem {
	q := *p
	q.Groups = []Group{{Members: append([]int{}, members...)}}
	return &q
}

// Local returns what is known of one group, as a problem whose quantity is 0.
func (p *Problem) Local(g int) *Problem {
	q := *p
	q.Terms, q.Facts, q.Rules, q.Given, q.Target, q.Expect = nil, nil, nil, nil, nil, nil
	if p.Groups != nil {
		q.Groups = p.Groups[g : g+1]
	}
	for _, fact := range p.Facts {
		if fact.Group == g {
			fact.Group = 0
			q.Facts = append(q.Facts, fact)
		}
	}
	for _, rule := range p.Rules {
		if rule.Group == g {
			rule.Group = 0
			q.Rules = append(q.Rules, rule)
		}
	}
	return &q
}

// Pooled returns a problem of one group of all components and no point bounds, which every joint
// distribution that fits p fits too.
func (p *Problem) Pooled() *Problem {
	q := *p
	q.Groups, q.Rules, q.Beta, q.Facts = nil, nil, nil, slices.Clone(p.Facts)
	for k := range q.Facts {
		q.Facts[k].Group = 0
	}
	return &q
}

// BetaOf returns the beta that applies to a group, or nil if none does.
func (p *Problem) BetaOf(g int) *big.Rat {
	switch {
	case p.Groups == nil:
		return p.Beta
	case p.Groups[g].Implied:
		return nil
	}
	return cmp.Or(p.Groups[g].Beta, p.Beta)
}

// WithBeta returns a copy of p with another beta for the groups that have none of their own, and
// with the rule that each group's beta stands for. A group whose beta is below 1 must have exact
// marginals.
func (p *Problem) WithBeta(beta *big.Rat) *Problem {
	q := *p
	q.Beta, q.Rules = beta, slices.DeleteFunc(slices.Clone(p.Rules), func(r Rule) bool { return r.IsBeta })
	for g := range max(len(p.Groups), 1) {
		if own := q.BetaOf(g); own != nil && own.Cmp(number.Int(1)) < 0 {
			source := Source{Text: "beta: " + number.Decimal(own)}
			q.Rules = append(q.Rules, Rule{Group: g, Where: logic.True, MinRatio: number.Complement(own), IsBeta: true, Source: source})
		}
	}
	return &q
}

// LoneRatio reports whether the rules of a problem of one group say no more than that every point
// has at least some share of its probability under independence, and returns that share.
func (p *Problem) LoneRatio() (share *big.Rat, lone bool) {
	share = new(big.Rat)
	for _, r := range p.Rules {
		if r.Where != logic.True || r.MinRatio == nil || cmp.Or(r.Min, r.Max, r.MaxRatio) != nil {
			return new(big.Rat), false
		}
		share = number.Max(share, r.MinRatio)
	}
	return share, true
}

// Certain returns for each component its state of probability 1, or logic.Open.
func (p *Problem) Certain() []int {
	states := slices.Repeat([]int{logic.Open}, len(p.Components))
	for i := range states {
		for s, probability := range p.Components[i].Lo {
			if probability.IsInt() && probability.Sign() > 0 {
				states[i] = s
			}
		}
	}
	return states
}

// Mixture reports whether every distribution that fits p is a positive share of the product plus
// an excess that only the marginals and the facts constrain, and returns that share.
func (p *Problem) Mixture() (share *big.Rat, is bool) {
	share, lone := p.LoneRatio()
	interval := func(c Component) bool { return c.stated == nil && !c.Exact() }
	return share, lone && share.Sign() > 0 && !p.Several() && !slices.ContainsFunc(p.Components, interval)
}

// Selectors returns the events of the rules, in a circuit over the components of Joint.
func (p *Problem) Selectors() (*logic.Circuit, []logic.Ref) {
	var selectors []logic.Ref
	for _, rule := range p.Rules {
		selectors = append(selectors, rule.Where)
	}
	members := p.Dependent()
	if members == nil {
		return p.Circuit, selectors
	}
	var sizes []int
	for _, i := range members {
		sizes = append(sizes, len(p.Components[i].States))
	}
	c := logic.New(sizes)
	return c, p.Circuit.Rewrite(c, func(i, state int) logic.Ref { return c.Is(slices.Index(members, i), state) }, selectors...)
}
