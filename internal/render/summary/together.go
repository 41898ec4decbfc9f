package summary

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Together is a point of one group's witness at which several members have failed.
type Together struct {
	Group string
	// Scenario has the point's mass above its lower bound. Its Quantity is that of the whole witness,
	// given this point. It is nil where it costs too much or has a condition.
	Scenario

	Rounded bool // whether Quantity is

	harm float64 // what the point adds to the worst case
}

// FindTogether returns what fails together in the witness of the worst case, most harmful first,
// and says which part of each distribution that is; "" for all of it. A point that is known to do
// no harm is left out.
func FindTogether(ctx context.Context, m *model.Model, c *verify.Certificate) (found []Together, part string, err error) {
	p, side := problem.Of(m), c.Side(m.Worst())
	if side.Grouped == nil {
		return nil, "", nil
	}
	effects, err := findEffects(ctx, p, side, c.Side(-m.Worst()).Bound)
	if err != nil && !errors.Is(err, diag.ErrLimit) {
		return nil, "", err
	}
	for g, masses := range side.Grouped.Excess {
		for k, mass := range masses {
			t := Together{GroupName(m, g), Scenario{P: mass.P, Failed: failures(p, g, mass.At)}, side.Grouped.Digits > 0, number.Float(mass.P)}
			if len(t.Failed) < 2 || mass.P.Sign() <= 0 || effects != nil && effects[g][k].Sign() != -int(m.Worst()) {
				continue
			}
			if effects != nil {
				t.harm *= math.Abs(number.Float(effects[g][k]))
			}
			if effects != nil && p.Given == nil {
				t.Quantity = number.Add(side.Attained, effects[g][k])
			}
			found = append(found, t)
		}
	}
	slices.SortStableFunc(found, func(a, b Together) int { return cmp.Compare(b.harm, a.harm) })
	return found, excessName(p), nil
}

// Foremost keeps so many of what FindTogether found, in their order. Every group gets its first
// before any gets a second, or the many points of one group would hide the others.
func Foremost(found []Together, limit int) []Together {
	turns, seen := make([]int, len(found)), map[string]int{}
	order := make([]int, len(found))
	for k, t := range found {
		order[k], turns[k] = k, seen[t.Group]
		seen[t.Group]++
	}
	slices.SortStableFunc(order, func(a, b int) int { return turns[a] - turns[b] })
	var kept []Together
	for _, k := range slices.Sorted(slices.Values(order[:min(limit, len(order))])) {
		kept = append(kept, found[k])
	}
	return kept
}

// failures names the members of a group that are not in their working state at one of its points.
func failures(p *problem.Problem, g int, x model.Point) (failed []string) {
	for axis, i := range p.Groups[g].Members {
		if int(x[axis]) != names.Working(p.Components[i].States) {
			failed = append(failed, failure(&p.Components[i], x[axis]))
		}
	}
	return failed
}

// findEffects returns, for each point of each group's witness, how much higher the quantity is given
// that point. It takes one sweep up and one down the diagram that the checker has built, and returns
// nil if there is none. Under a condition g, the effects are those on E[1[g]·(c − best)], where best
// is the bound of the other side.
func findEffects(ctx context.Context, p *problem.Problem, side *verify.Side, best *big.Rat) (effects [][]*big.Rat, err error) {
	grouped := side.Grouped
	if len(grouped.Order) == 0 {
		return nil, nil
	}
	if p.Given != nil {
		p = p.Beyond(best)
	}
	sweep := layers.Sweep{Sense: model.Min, Digits: grouped.Digits}
	if sweep.Diagram, err = layers.Build(ctx, p, grouped.Order, nil); err != nil {
		return nil, err
	}
	if sweep.Polytopes, err = layers.NewPolytopes(ctx, p, sweep.Layers); err != nil {
		return nil, err
	}
	values, err := sweep.Evaluate(ctx, grouped.Excess)
	if err != nil {
		return nil, err
	}
	for _, masses := range grouped.Excess {
		effects = append(effects, slices.Repeat([]*big.Rat{new(big.Rat)}, len(masses)))
	}
	_, err = sweep.Downward(ctx, func(l *layers.Layer, flows *layers.Numbers) ([]layers.Shares, error) {
		if l.Factor < len(effects) {
			for k, mass := range grouped.Excess[l.Factor] {
				effects[l.Factor][k] = effect(l, mass.At, flows, values)
			}
		}
		return sweep.SharesOf(l, grouped.Excess), nil
	})
	if err != nil {
		return nil, err
	}
	return effects, nil
}

// effect returns Σ flow(n)·(value(the exit of n that x takes) − value(n)) over a layer's entries.
func effect(l *layers.Layer, x model.Point, flows, values *layers.Numbers) *big.Rat {
	var sum, term big.Int
	for _, e := range l.Entries {
		term.Sub(&values.Nums[e.Exits[e.Fan.Exit(x)]], &values.Nums[e.Node])
		sum.Add(&sum, term.Mul(&term, &flows.Nums[e.Node]))
	}
	return number.Frac(&sum, term.Mul(flows.Scale, values.Scale))
}
