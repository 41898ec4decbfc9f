package summary

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// ByGroup reports whether a side's witness is shown group by group: see FindTogether.
// FindScenarios finds nothing in it.
func ByGroup(m *model.Model, side *verify.Side) bool {
	p := problem.Of(m)
	return p.Several() || side.Grouped != nil && p.Dependent() != nil
}

// excess returns, for a model of one group, the mass that a witness has above the points' lower
// bounds. Listed is false where that would take a visit to every point.
func excess(p *problem.Problem, side *verify.Side) (masses []model.Mass, listed bool) {
	share, mixed := p.Mixture()
	switch {
	case side.Grouped != nil:
		return slices.Concat(side.Grouped.Excess...), true
	case mixed && p.BetaOf(0) != nil:
		for _, mass := range side.Witness {
			masses = append(masses, model.Mass{At: mass.At, P: number.Sub(mass.P, number.Mul(share, p.Product(mass.At)))})
		}
		return masses, true
	}
	return side.Witness, len(p.Rules) == 0
}

// excessName says what the mass above the lower bounds is, or "" if no point has such a bound.
func excessName(p *problem.Problem) (name string) {
	for _, rule := range p.Rules {
		if rule.IsBeta {
			name = "the part that beta rearranges"
		} else if rule.Min != nil || rule.MinRatio != nil {
			return "the part above the points' lower bounds"
		}
	}
	return name
}

// pointQuantity returns the quantity at a point, or nil where the model's condition does not hold.
type pointQuantity func(x model.Point) *big.Rat

func quantityOf(ctx context.Context, p *problem.Problem) (pointQuantity, error) {
	measure, err := eval.New(ctx, p)
	if err != nil || p.Given == nil {
		return measure.Quantity, err
	}
	condition := p.Circuit.Evaluator(p.Given.Event)
	return func(x model.Point) *big.Rat {
		if condition.At(x); !condition.Holds(p.Given.Event) {
			return nil
		}
		return measure.Quantity(x)
	}, nil
}
