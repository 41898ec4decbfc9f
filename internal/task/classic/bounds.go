package classic

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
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
}

// Compare finds the classical bounds of a model, and solves it. It refuses a model that is not
// monotone and two-state, or that has more than maxSets minimal paths or minimal cuts.
// A component's first state is the one in which it works. Where a marginal is an interval,
// each classical bound takes the end that makes it wider.
func Compare(ctx context.Context, m *model.Model, maxSets int, options lp.Options) (*Comparison, error) {
	c, err := classicalBounds(ctx, m, maxSets, options.Timeout)
	if err != nil {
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
	if result.Status != lp.Infeasible {
		c.Proved = boundsOf(m, result, false)
	}
	return c, nil
}

// classicalBounds fills in what comes from the minimal paths and cuts, within a timeout that is not 0.
// They have no enclosure to fall back on, so they get at least a second.
func classicalBounds(ctx context.Context, m *model.Model, maxSets int, timeout time.Duration) (*Comparison, error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(timeout, time.Second))
		defer cancel()
	}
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
	return c, nil
}

// monotoneDiagram returns the diagram of the event that the system works.
func monotoneDiagram(ctx context.Context, m *model.Model) (*bdd.Diagram, error) {
	const advice = "minimal paths and cuts need a monotone system of two-state components; relbound solve bounds any model"
	p := problem.Of(m)
	if !p.IsEvent() {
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
	d, err := bdd.Build(ctx, p.Circuit, []logic.Ref{works}, bdd.OptionsOf(p))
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
	highs, lows := make([]odds, len(components)), make([]odds, len(components))
	for i, c := range components {
		// Only a component that is in no set can have a single state.
		at := min(state, len(c.States)-1)
		highs[i], lows[i] = oddsOf(c.Hi[at]), oddsOf(c.Lo[at])
	}
	s.Disjoint, s.Best = heaviestDisjoint(sets, hazards(lows, sets), len(components))
	var disjoint [][]int
	for _, k := range s.Disjoint {
		disjoint = append(disjoint, sets[k])
	}
	for _, set := range sets {
		names := make([]string, len(set))
		for at, i := range set {
			names[at] = components[i].Name
		}
		s.All = append(s.All, names)
	}
	all, errAll := noneComplete(ctx, highs, sets)
	some, errSome := noneComplete(ctx, lows, disjoint)
	if err := cmp.Or(errAll, errSome); err != nil {
		return s, over, under, err
	}
	if state == up {
		all, some = all.not(), some.not()
	}
	over, errAll = outward(all, state == up)
	under, errSome = outward(some, state == down)
	return s, over, under, cmp.Or(errAll, errSome)
}

// noneComplete returns the odds that none of the sets is complete, if they were independent.
func noneComplete(ctx context.Context, members []odds, sets [][]int) (odds, error) {
	bits := 0
	for _, set := range sets {
		for _, i := range set {
			bits += members[i].bits()
		}
	}
	if bits > exactBits {
		members = slices.Clone(members)
		for i, member := range members {
			members[i] = member.inexact()
		}
	}
	none := sure()
	for _, set := range sets {
		if err := ctx.Err(); err != nil {
			return none, err
		}
		complete := sure()
		for _, i := range set {
			complete = complete.and(members[i])
		}
		none = none.and(complete.not())
	}
	return none, nil
}

// outward returns an upper or a lower bound on reliability. Thousands of sets can bring it too close
// to 1 or 0 to be written, and then the trivial bound takes its place.
func outward(bound odds, upper bool) (Chance, error) {
	chance, err := bound.chance()
	switch nearOne := bound.fails.less(bound.works); {
	case !errors.Is(err, bigmath.ErrRange) || nearOne != upper:
		return chance, err
	case upper:
		return chanceOf(number.Int(1), true), nil
	}
	return chanceOf(number.Int(0), true), nil
}

// hazards returns −log P(not complete) for each set, scaled so that the largest is 1. These add up
// over disjoint sets, and the larger the sum, the tighter the bound. They only guide the choice of
// sets, so a float64 will do, with logarithms for what is too small for one.
func hazards(members []odds, sets [][]int) []float64 {
	const rare = -40 // below e^rare, −log(1 − x) is x to the precision of a float64
	logs := make([]float64, len(members))
	for i, member := range members {
		logs[i] = member.roughLog()
	}
	weights, top := make([]float64, len(sets)), -math.MaxFloat64
	for k, set := range sets {
		for _, i := range set {
			weights[k] += logs[i]
		}
		if weights[k] > rare {
			incomplete := max(-math.Expm1(weights[k]), math.SmallestNonzeroFloat64)
			hazard := -math.Log(incomplete)
			if incomplete > 0.5 {
				hazard = -math.Log1p(-math.Exp(weights[k]))
			}
			weights[k] = math.Log(hazard)
		}
		top = max(top, weights[k])
	}
	for k := range weights {
		weights[k] = math.Exp(weights[k] - top)
	}
	return weights
}
