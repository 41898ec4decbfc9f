package classic

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/logic"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/precise"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Limits on the number of minimal paths, and on that of minimal cuts.
const (
	DefaultMaxSets = 10_000
	MaxSets        = 1_000_000
)

// Sets are the minimal paths or the minimal cuts of a system.
type Sets struct {
	All      [][]string // names of components; short sets first
	Disjoint []int      // those of All that give the Litvak–Ushakov bound
	Best     bool       // no other choice of disjoint sets gives a tighter one
}

// Comparison holds the classical bounds on the reliability of a monotone system, which assume
// independent components, and what the solver found for the same model.
type Comparison struct {
	Paths, Cuts   Sets
	EsaryProschan Range
	LitvakUshakov Range
	Independent   *Chance // nil where it has no single value or costs too much
	Proved        *Bounds // nil if the model is infeasible
	Status        lp.Status
}

// Compare finds the classical bounds of a model, and solves it. It refuses a model that is not
// monotone and two-state, or that has more than maxSets minimal paths or minimal cuts.
// A component's first state is the one in which it works. Where a marginal is an interval,
// each classical bound takes the end that makes it wider.
func Compare(ctx context.Context, m *model.Model, maxSets int, options lp.Options) (*Comparison, error) {
	d, err := monotoneDiagram(ctx, m)
	if err != nil {
		return nil, err
	}
	var sets [2][][]int
	for _, state := range []int{down, up} {
		if sets[state], err = minimalSets(ctx, d, state, maxSets); err != nil {
			return nil, err
		}
	}
	c, components := &Comparison{}, problem.Of(m).Components
	if c.Paths, c.EsaryProschan.Best, c.LitvakUshakov.Worst, err = boundsFrom(ctx, components, sets[up], up); err != nil {
		return nil, err
	}
	if c.Cuts, c.EsaryProschan.Worst, c.LitvakUshakov.Best, err = boundsFrom(ctx, components, sets[down], down); err != nil {
		return nil, err
	}
	result, err := lp.Solve(ctx, m, options)
	if err != nil {
		return nil, err
	}
	if result.Independent != nil {
		independent := reliability(m, result.Independent, result.Approximate)
		c.Independent = &independent
	}
	if c.Status = result.Status; c.Status != lp.Infeasible {
		c.Proved = boundsOf(m, result, false)
	}
	return c, nil
}

// monotoneDiagram returns the diagram of the event that the system works.
func monotoneDiagram(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
	const advice = "minimal paths and cuts need a monotone system of two-state components; relbound solve bounds any model"
	p := problem.Of(m)
	if p.Quantity == problem.Value {
		return nil, diag.Errorf(diag.Pos{}, "the model bounds a value, not a system that works or fails").Advise(advice)
	}
	works := p.Terms[0].When
	if m.Worst() == model.Max {
		works = works.Not()
	}
	for _, i := range p.Circuit.Support(works) {
		if c := p.Components[i]; len(c.States) != 2 {
			return nil, diag.Errorf(c.Source.Pos, "component %s has %d states", diag.Quote(c.Name), len(c.States)).Advise(advice)
		}
	}
	d, err := diagram.Build(ctx, p.Circuit, []logic.Ref{works}, diagram.Options{Nodes: p.Limits.Nodes})
	if err != nil {
		return nil, err
	}
	i, err := harmful(ctx, d)
	if err != nil || i < 0 {
		return d, err
	}
	c := p.Components[i]
	return nil, diag.Errorf(c.Source.Pos, "the system is not monotone: it can fail because component %s goes from %s to %s",
		diag.Quote(c.Name), diag.Quote(c.States[down]), diag.Quote(c.States[up])).Advise(advice)
}

// boundsFrom returns the two bounds that the minimal paths give if state is up, or the minimal cuts
// if it is down. Call a set complete when all its members are in that state. Sets that overlap are
// positively correlated, so treating all as independent overstates the probability that some set is
// complete (Esary–Proschan). Disjoint sets are independent, and keeping only them understates it
// (Litvak–Ushakov).
func boundsFrom(ctx context.Context, components []problem.Component, sets [][]int, state int) (s Sets, over, under Chance, err error) {
	most, least := make([]odds, len(sets)), make([]odds, len(sets))
	highs, lows := make([]odds, len(components)), make([]odds, len(components))
	for i, c := range components {
		if len(c.States) == 2 {
			highs[i], lows[i] = oddsOf(c.Hi[state]), oddsOf(c.Lo[state])
		}
	}
	for k, set := range sets {
		if err := ctx.Err(); err != nil {
			return s, over, under, err
		}
		names := make([]string, len(set))
		for at, i := range set {
			names[at] = components[i].Name
		}
		s.All = append(s.All, names)
		most[k], least[k] = allOf(highs, set), allOf(lows, set)
	}
	s.Disjoint, s.Best = heaviestDisjoint(sets, hazards(least), len(components))
	all, some := sure(), sure() // the odds that no set is complete
	for _, complete := range most {
		all = all.and(complete.not())
	}
	for _, k := range s.Disjoint {
		some = some.and(least[k].not())
	}
	if state == up {
		all, some = all.not(), some.not()
	}
	if over, err = outward(all, state == up); err != nil {
		return s, over, under, err
	}
	under, err = outward(some, state == down)
	return s, over, under, err
}

func allOf(members []odds, set []int) odds {
	all := sure()
	for _, i := range set {
		all = all.and(members[i])
	}
	return all
}

// outward returns an upper or a lower bound on reliability. Thousands of sets can bring it too close
// to 1 or 0 to be written, and then the trivial bound takes its place.
func outward(bound odds, upper bool) (Chance, error) {
	chance, err := bound.chance()
	switch nearOne := bound.fails.less(bound.works); {
	case !errors.Is(err, precise.ErrRange) || nearOne != upper:
		return chance, err
	case upper:
		return chanceOf(number.Int(1), true), nil
	}
	return chanceOf(number.Int(0), true), nil
}

// hazards returns −log P(not complete) for each set, scaled so that the largest is about 1.
// These add up over disjoint sets, and the larger the sum, the tighter the bound.
func hazards(complete []odds) []float64 {
	logs, top := make([]float64, len(complete)), -math.MaxFloat64
	for k, set := range complete {
		const rare = -40 // below e^rare, −log(1 − x) is x to the precision of a float64
		switch logs[k] = roughLog(set.works.float()); {
		case set.fails.isZero():
			logs[k] = math.Log(math.MaxFloat64)
		case set.fails.less(set.works):
			logs[k] = math.Log(-roughLog(set.fails.float()))
		case logs[k] > rare:
			logs[k] = math.Log(-math.Log1p(-math.Exp(logs[k])))
		}
		top = max(top, logs[k])
	}
	for k := range logs {
		logs[k] = math.Exp(logs[k] - top)
	}
	return logs
}

// roughLog returns log(x) as a float64, even where x is too small for one.
func roughLog(x *big.Float) float64 {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log(fraction) + float64(exponent)*math.Ln2
}
