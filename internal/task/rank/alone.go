package rank

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/ratio"
)

// nothing is the quantity of a problem that is solved only to learn whether it is feasible.
var nothing = problem.NamedQuantity{Quantity: problem.Failure, Terms: []problem.Term{{When: logic.False, Gives: number.Int(1)}}}

// worstOf returns the worst case if just these components are dependent. Facts that reach beyond
// them are set aside if they cannot hold while all else is independent.
func (r *ranker) worstOf(members []int) (Worst, error) {
	worst, err := r.worst(r.alone(members, true))
	if _, impossible := errors.AsType[ratio.ImpossibleError](err); impossible || errors.Is(err, ErrInfeasible) {
		return r.worst(r.alone(members, false))
	}
	return worst, err
}

// bearsOn reports whether the members' joint distribution can change the value of fact k, which
// must mention no other component unless it may reach beyond them.
func (r *ranker) bearsOn(k int, members []int, beyond bool) bool {
	inside, interval := 0, false
	for _, i := range r.mentions[k] {
		switch exact := r.problem.Components[i].Exact(); {
		case slices.Contains(members, i):
			inside, interval = inside+1, interval || !exact
		case !beyond || !exact:
			return false
		}
	}
	return inside > 1 || interval
}

// alone returns the problem in which just these components are dependent. It keeps the facts that
// bear on them, and the point rules of a group that has exactly these members.
func (r *ranker) alone(members []int, beyond bool) *problem.Problem {
	p := r.problem
	var facts []problem.Fact
	for k, fact := range p.Facts {
		if r.bearsOn(k, members, beyond) {
			fact.Group = 0
			facts = append(facts, fact)
		}
	}
	var rules []problem.Rule
	if g := r.commonGroup(members); g >= 0 && hasPointRules(p) {
		if local := p.Local(g); len(local.JointIndices()) == len(members) {
			rules = local.Rules
		}
	}
	return regrouped(p, []problem.Group{{Members: members, Beta: r.betaOf(members)}}, facts, rules)
}

// commonGroup returns the model's group that holds all the members, or −1.
func (r *ranker) commonGroup(members []int) int {
	g := r.groupOf[members[0]]
	if slices.ContainsFunc(members, func(i int) bool { return r.groupOf[i] != g }) {
		return -1
	}
	return g
}

// betaOf returns the beta of a set: that of the group which holds it, or else the model's.
func (r *ranker) betaOf(members []int) *big.Rat {
	beta := r.problem.Beta
	if g := r.commonGroup(members); g >= 0 {
		beta = r.problem.BetaOf(g)
	}
	if beta == nil || slices.ContainsFunc(members, func(i int) bool { return !r.problem.Components[i].Exact() }) {
		return number.Int(1)
	}
	return beta
}

// regrouped returns a copy of p with other groups, and the facts and rules of those. Each component
// with an interval that they leave out becomes a group of its own.
func regrouped(p *problem.Problem, groups []problem.Group, facts []problem.Fact, rules []problem.Rule) *problem.Problem {
	q := *p
	q.Groups, q.Facts, q.Rules, q.Target, q.Expect = append([]problem.Group{}, groups...), facts, rules, nil, nil
	for i, g := range q.GroupOf() {
		if g < 0 && !q.Components[i].Exact() {
			q.Groups = append(q.Groups, problem.Group{Name: q.Components[i].Name, Members: []int{i}, Implied: true})
		}
	}
	if len(q.Groups) == 0 {
		q.Groups = []problem.Group{{Members: []int{}}}
	}
	return q.WithBeta(p.Beta)
}

// sharpened puts each interval at its worse end, where one state of two can only do harm. Moving
// mass to that state then never improves the quantity, whatever the dependence. Facts, point rules
// or a condition could undo that.
func (r *ranker) sharpened() *problem.Problem {
	p := r.stated
	if !p.HasIntervals() || p.Given != nil || hasPointRules(p) {
		return p
	}
	harms := problem.Roots(p.Terms)
	for k, term := range p.Terms {
		if term.Gives.Sign() == int(r.sense) {
			harms[k] = harms[k].Not()
		}
	}
	inFacts, marginals := slices.Concat(r.mentions...), map[int][]*big.Rat{}
	for i, harmful := range p.Circuit.Helps(harms...) {
		c := &p.Components[i]
		switch {
		case c.Exact() || len(c.States) != 2 || slices.Contains(inFacts, i):
		case !harmful[0]:
			marginals[i] = []*big.Rat{c.Lo[0], c.Hi[1]}
		case !harmful[1]:
			marginals[i] = []*big.Rat{c.Hi[0], c.Lo[1]}
		}
	}
	return p.WithMarginals(marginals)
}

// setNotices says what becomes of the model's own knowledge when sets are ranked.
func (r *ranker) setNotices() (notices []string) {
	p := r.stated
	if p.Dependent() != nil {
		notices = append(notices, "Each set takes the place of the model's groups; --by group ranks those.")
	}
	if slices.ContainsFunc(p.Rules, func(rule problem.Rule) bool { return rule.IsBeta }) || p.Beta != nil {
		notices = append(notices, "A set has the beta of the group that holds it, or else the model's, "+number.Decimal(cmp.Or(p.Beta, number.Int(1)))+".")
	}
	if len(p.Facts) > 0 {
		notices = append(notices, "A set keeps the facts that bear on it; those that need other components to be dependent are set aside.")
	}
	if hasPointRules(p) {
		notices = append(notices, "The point rules are set aside, unless a set is their whole group.")
	}
	return notices
}
