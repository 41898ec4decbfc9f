package batch

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/modelfile"
)

// apply returns the problem with the marginals that the values give. A nil value sets nothing.
func apply(p *problem.Problem, targets []target, values []*big.Rat) (*problem.Problem, error) {
	marginals := map[int][]*big.Rat{}
	for k, t := range targets {
		if t.isParameter() || values[k] == nil {
			continue
		}
		if marginals[t.component] == nil {
			marginals[t.component] = make([]*big.Rat, len(p.Components[t.component].States))
		}
		marginals[t.component][t.state] = values[k]
	}
	notices := slices.Clip(p.Notices)
	for _, i := range slices.Sorted(maps.Keys(marginals)) {
		c := &p.Components[i]
		mended, err := complete(c, marginals[i])
		if err != nil {
			return nil, err
		}
		if mended {
			notices = append(notices, fmt.Sprintf("The states of %s miss a sum of 1 by less than 1e%d, so the likeliest took the difference.",
				c.Name, number.FloatError))
		}
	}
	p = p.WithMarginals(marginals)
	p.Notices = notices
	return p, modelfile.CheckCorrelations(p)
}

// complete fills in the states that were not set. If there are several, the component's first state
// takes up the change, and the others keep their probabilities. It reports whether it had to mend
// a sum that missed 1 as a sum of floats does.
func complete(c *problem.Component, marginal []*big.Rat) (mended bool, err error) {
	taker, rest := slices.Index(marginal, nil), number.Int(1)
	for s := range marginal {
		switch {
		case s == taker:
			continue
		case marginal[s] != nil:
		case taker > 0 || c.Lo[s].Cmp(c.Hi[s]) != 0:
			return false, diag.Errorf(diag.Pos{}, "it is not clear what becomes of P(%s=%s)", c.Name, c.States[s]).Advise("set it too")
		default:
			marginal[s] = c.Lo[s]
		}
		rest.Sub(rest, marginal[s])
	}
	if taker >= 0 {
		marginal[taker] = number.Max(rest, new(big.Rat))
		rest = number.Sub(rest, marginal[taker])
	}
	if rest.Sign() == 0 {
		return false, nil
	}
	if new(big.Rat).Abs(rest).Cmp(number.TenTo(number.FloatError)) >= 0 {
		return false, diag.Errorf(diag.Pos{}, "the probabilities of %s would sum to %s, not 1", diag.Quote(c.Name), spell(number.Complement(rest)))
	}
	likeliest := slices.Index(marginal, slices.MaxFunc(marginal, (*big.Rat).Cmp))
	marginal[likeliest] = number.Add(marginal[likeliest], rest)
	return true, nil
}
