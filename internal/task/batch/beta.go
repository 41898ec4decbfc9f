package batch

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// takesBeta reports whether the model's beta applies to any group.
func takesBeta(p *problem.Problem) bool {
	return p.Groups == nil || slices.ContainsFunc(p.Groups, func(g problem.Group) bool { return g.Beta == nil && !g.Implied && len(g.Members) > 0 })
}

// withBeta sets the beta of a row. Unlike reading the files again it keeps the model's diagrams,
// and it sees the marginals that the row has made exact.
func withBeta(p *problem.Problem, beta *big.Rat) (*problem.Problem, error) {
	p = p.WithBeta(beta)
	for i, g := range p.GroupOf() {
		if c := &p.Components[i]; g >= 0 && !c.Exact() && p.BetaOf(g) != nil && p.BetaOf(g).Cmp(number.Int(1)) < 0 {
			return nil, diag.Errorf(diag.Pos{}, "beta needs exact marginals, and %s is known only to an interval", diag.Quote(c.Name)).
				Advise("set its probability too, or leave it out of the groups")
		}
	}
	return p, nil
}
