package openpsa

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// In a common-cause group of n members, each set of k has a cause of its own, of probability Q_k.
// A member is in C(n−1, k−1) such sets. From the distribution Q and the factors:
//
//	beta    Q_1 = (1 − β)·Q and Q_n = β·Q
//	MGL     Q_k = ρ_2·…·ρ_k·(1 − ρ_(k+1))·Q / C(n−1, k−1)
//	alpha   Q_k = k·α_k·Q / (C(n−1, k−1)·Σ j·α_j)
//	phi     Q_k = φ_k·Q
//
// The first three divide Q among a member's causes, so Q is its total. Phi gives each cause its
// share of Q, and the total is the probability that any of the member's causes occurs.

const (
	betaModel  = "beta-factor"
	mglModel   = "mgl"
	alphaModel = "alpha-factor"
	phiModel   = "phi-factor"

	// maxMembers keeps the binomial coefficients short. Real groups have under twenty members.
	maxMembers = 1000
)

// sumSlack is by how much factors that were typed with four digits may miss a sum of 1.
var sumSlack = big.NewRat(1, 10_000)

// ccfGroup is a common-cause group as it is written.
type ccfGroup struct {
	*element
	scope        *scope
	size         int
	distribution *element
	factors      []*element
}

// causes is what a group's distribution and factors come to.
type causes struct {
	total  *big.Rat   // of each member
	levels []*big.Rat // Q_1 to Q_n
}

func (g *ccfGroup) model() string {
	model, _ := g.attribute("model")
	return strings.ToLower(model)
}

// declareGroup defines each member of a common-cause group.
func (c *catalog) declareGroup(e *element, s *scope, private bool) error {
	g := &ccfGroup{element: e, scope: s}
	var members, distribution *element
	for _, part := range e.children {
		switch {
		case part.tag == "members" && members == nil:
			members = part
		case part.tag == "distribution" && distribution == nil:
			distribution = part
		case part.tag == "factors":
			g.factors = append(g.factors, part.children...)
		case part.tag == "factor":
			g.factors = append(g.factors, part)
		default:
			return part.errorf("is out of place in %s", e).Advise("a group has one <members>, one <distribution> and its factors")
		}
	}
	if members == nil || distribution == nil {
		return e.errorf("needs both <members> and <distribution>")
	}
	if err := distribution.takes(1); err != nil {
		return err
	}
	if g.size, g.distribution = len(members.children), distribution.children[0]; g.size > maxMembers {
		return diag.Limitf("%s: %s has more than %d members", e.pos, e, maxMembers)
	}
	for _, member := range members.children {
		if kind(member.tag) != basicEvent || len(member.children) > 0 {
			return member.errorf("cannot be a member of %s", e).Advise(`write <basic-event name="…"/>`)
		}
		if err := c.add(&definition{kind: basicEvent, private: private, scope: s, element: member, body: g.distribution, group: g}); err != nil {
			return err
		}
	}
	return nil
}

func (v *evaluator) causesOf(g *ccfGroup) (*causes, error) {
	if known := v.groups[g]; known != nil {
		return known, nil
	}
	q, err := v.share(g.element, g.distribution, g.scope)
	if err != nil {
		return nil, err
	}
	factors, err := v.factorsOf(g)
	if err != nil {
		return nil, err
	}
	if err := v.checkSum(g, factors); err != nil {
		return nil, err
	}
	found := &causes{total: q, levels: sharesOf(g.model(), factors)}
	for k, share := range found.levels {
		found.levels[k] = number.Mul(share, q)
	}
	if g.model() == phiModel {
		if found.total, err = v.anyCause(found.levels); err != nil {
			return nil, diag.At(g.pos, err)
		}
		v.remark("Under phi factors, a member's total is the probability that any of its causes occurs, and not the group's distribution.")
	}
	v.groups[g] = found
	return found, nil
}

// factorsOf returns a factor for each level, from 1. Those above the last that is given are 0.
func (v *evaluator) factorsOf(g *ccfGroup) ([]*big.Rat, error) {
	lowest, known := map[string]int{betaModel: g.size, mglModel: 2, alphaModel: 1, phiModel: 1}[g.model()]
	switch {
	case !known:
		return nil, g.errorf("names no known model").Advise(`write model="beta-factor", "MGL", "alpha-factor" or "phi-factor"`)
	case g.size < 2:
		return nil, g.errorf("has fewer than two members").Advise("add one, or use <define-basic-event>")
	case len(g.factors) == 0:
		return nil, g.errorf("has no factor").Advise(`add one, as in <factor><float value="0.1"/></factor>`)
	case g.model() == betaModel && len(g.factors) > 1:
		return nil, g.errorf("has %d factors", len(g.factors)).Advise("the beta-factor model has one")
	}
	factors := make([]*big.Rat, g.size)
	level := lowest - 1
	for _, e := range g.factors {
		var err error
		if level, err = g.levelOf(e, level+1, lowest); err != nil {
			return nil, err
		}
		if factors[level-1] != nil {
			return nil, e.errorf("repeats level %d of %s", level, g).Advise("keep one")
		}
		if factors[level-1], err = v.factor(e, g); err != nil {
			return nil, err
		}
	}
	if gap := slices.Index(factors[lowest-1:lowest-1+len(g.factors)], nil); gap >= 0 {
		return nil, g.errorf("has no factor for level %d", lowest+gap).Advise("give every level from %d to the highest, with 0 where there is no cause", lowest)
	}
	for k := range factors {
		factors[k] = cmp.Or(factors[k], new(big.Rat))
	}
	return factors, nil
}

func (g *ccfGroup) levelOf(e *element, next, lowest int) (level int, err error) {
	if e.tag != "factor" {
		return 0, e.errorf("is out of place in %s", g).Advise("expected <factor>")
	}
	level = next
	if _, given := e.attribute("level"); given {
		if level, err = e.count("level"); err != nil {
			return 0, err
		}
	}
	switch {
	case g.model() == betaModel && level == 2: // as β is written in the MGL model
		return g.size, e.takes(1)
	case level < lowest || level > g.size:
		return 0, e.errorf("is of level %d, which %s does not have", level, g).Advise("its levels run from %d to %d", lowest, g.size)
	}
	return level, e.takes(1)
}

func (v *evaluator) factor(e *element, g *ccfGroup) (*big.Rat, error) {
	result, err := v.evaluate(e.children[0], g.scope)
	switch {
	case err != nil:
		return nil, err
	case !probability.admits(result.x):
		return nil, e.errorf("of %s is %s", g, brief(result.x)).Advise("it must lie between 0 and 1")
	}
	return v.settled(result), nil
}

func (v *evaluator) checkSum(g *ccfGroup, factors []*big.Rat) error {
	sum := sumOver(factors, 1)
	switch miss := number.Complement(sum); {
	case g.model() == betaModel, g.model() == mglModel, miss.Abs(miss).Cmp(sumSlack) <= 0:
	case g.model() == phiModel, sum.Sign() == 0:
		return g.errorf("has factors that add up to %s", brief(sum)).Advise("they must add up to 1")
	default:
		v.remark("The alpha factors of " + g.name() + " add up to " + brief(sum) + ", not 1; only their proportions count.")
	}
	return nil
}

// sharesOf returns Q_k/Q for each level.
func sharesOf(model string, factors []*big.Rat) []*big.Rat {
	n := len(factors)
	shares := slices.Clone(factors)
	switch model {
	case phiModel:
		return shares
	case betaModel:
		shares[0] = number.Complement(factors[n-1])
	case mglModel:
		reaches := number.Int(1) // the share of a member's failures that take more than k members
		for k, next := range slices.Concat(factors[1:], []*big.Rat{new(big.Rat)}) {
			shares[k], reaches = number.Mul(reaches, number.Complement(next)), number.Mul(reaches, next)
		}
	case alphaModel:
		for k := range shares {
			shares[k] = number.Mul(number.Int(int64(k+1)), factors[k])
		}
		sum := sumOver(shares, 1)
		for k := range shares {
			shares[k] = quotient(shares[k], sum)
		}
	}
	for k, share := range shares {
		if share.Sign() != 0 {
			shares[k] = quotient(share, binomial(n-1, k))
		}
	}
	return shares
}

func binomial(n, k int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
}

// anyCause returns 1 − Π (1 − Q_k)^C(n−1, k−1), rounded if it is long.
func (v *evaluator) anyCause(levels []*big.Rat) (*big.Rat, error) {
	none := value{x: number.Int(1)}
	for k, level := range levels {
		if level.Sign() == 0 {
			continue
		}
		operands := []*big.Rat{number.Complement(level), binomial(len(levels)-1, k)}
		spared, err := power(operands)
		if err == nil {
			none, err = bounded(value{x: number.Mul(none.x, spared), rounded: none.rounded || !powerIsExact(operands)})
		}
		if err != nil {
			return nil, err
		}
	}
	none.rounded = none.rounded || bigmath.RoundSmallerTail(none.x).Cmp(none.x) != 0
	return number.Complement(v.settled(none)), nil
}
