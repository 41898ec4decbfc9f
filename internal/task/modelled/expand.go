package modelled

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

const (
	down = 1 // the state of a basic event that occurs

	// maxCauses admits a group of 13 with all its levels. No diagram has been built for more.
	maxCauses = 1 << 13
	// maxExactBits is the longest that the probability of a cause may be before it is rounded.
	maxExactBits = 1 << 12
)

// expansion is a problem's components, and after them the causes.
type expansion struct {
	components []problem.Component
	causes     map[int][]int // of each member
	rounded    bool
}

// expand returns a problem of independent causes without a quantity, and the events over those.
func expand(p *problem.Problem, events []logic.Ref) (q *problem.Problem, images []logic.Ref, rounded bool, err error) {
	x := &expansion{components: slices.Clone(p.Components), causes: map[int][]int{}}
	support := p.Circuit.Support(events...)
	for _, g := range p.CommonCauses {
		members := slices.DeleteFunc(slices.Clone(g.Members), func(i int) bool {
			_, matters := slices.BinarySearch(support, i)
			return !matters
		})
		if err := x.addGroup(g, members); err != nil {
			return nil, nil, false, err
		}
	}
	c := logic.New(slices.Concat(p.Circuit.Sizes(), slices.Repeat([]int{2}, len(x.components)-len(p.Components))))
	images = p.Circuit.Rewrite(c, func(component, state int) logic.Ref {
		causes, isMember := x.causes[component]
		if !isMember {
			return c.Is(component, state)
		}
		occur := make([]logic.Ref, len(causes))
		for k, cause := range causes {
			occur[k] = c.Is(cause, down)
		}
		return c.Or(occur...) // the circuit tests only the second of two states
	}, events...)
	return &problem.Problem{Components: x.components, Circuit: c, Limits: p.Limits}, images, x.rounded, nil
}

// addGroup adds a cause for each set of the members that matter. It stands for all the group's
// causes that take just that set of them, and any of the others.
func (x *expansion) addGroup(g problem.CommonCause, members []int) error {
	for _, i := range members {
		x.causes[i] = nil
	}
	count := new(big.Int)
	for size := 1; size <= len(members); size++ {
		spared, err := x.spared(g.Levels[size-1:], g.Size-len(members))
		if err != nil {
			return err
		}
		occurs := number.Complement(spared)
		if occurs.Sign() == 0 {
			continue
		}
		if count.Add(count, binomial(len(members), size)).Cmp(big.NewInt(maxCauses)) > 0 {
			return diag.Limitf("the group %s has more than %d causes", g.Name, maxCauses)
		}
		marginal := []*big.Rat{spared, occurs}
		eachSet(members, size, nil, func(set []int) {
			for _, i := range set {
				x.causes[i] = append(x.causes[i], len(x.components))
			}
			x.components = append(x.components, problem.Component{States: []string{"up", "down"}, Lo: marginal, Hi: marginal})
		})
	}
	return nil
}

// spared returns Π (1 − levels[j])^C(others, j): the probability that no cause takes a certain set
// of members together with any j of the others.
func (x *expansion) spared(levels []*big.Rat, others int) (*big.Rat, error) {
	product := number.Int(1)
	for j, level := range levels[:others+1] {
		if level.Sign() == 0 {
			continue
		}
		base, times := number.Complement(level), binomial(others, j)
		if times.Cmp(big.NewInt(int64(maxExactBits/base.Denom().BitLen()))) <= 0 {
			product.Mul(product, number.Frac(new(big.Int).Exp(base.Num(), times, nil), new(big.Int).Exp(base.Denom(), times, nil)))
			continue
		}
		power, err := bigmath.Pow(base, new(big.Rat).SetInt(times))
		if err != nil {
			return nil, err
		}
		factor, _ := power.Rat(nil)
		product, x.rounded = bigmath.RoundSmallerTail(product.Mul(product, factor)), true
	}
	return product, nil
}

func binomial(n, k int) *big.Int { return new(big.Int).Binomial(int64(n), int64(k)) }

// eachSet visits the chosen members together with each set of so many more.
func eachSet(members []int, more int, chosen []int, visit func(set []int)) {
	if more == 0 {
		visit(chosen)
		return
	}
	for k := range len(members) - more + 1 {
		eachSet(members[k+1:], more-1, append(chosen, members[k]), visit)
	}
}
