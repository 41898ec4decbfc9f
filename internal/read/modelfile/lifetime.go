package modelfile

import (
	"maps"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

// A model only tests whether a lifetime exceeds a few thresholds. Cut there, its cells are
// the states of an ordinary component with the same bounds (Becker 1977, section 2.5).
//
// The cells are not known until the whole model has been read, so the circuit is first a draft.
// In it, "state" 0 of a lifetime stands for its highest cell, and "state" k for exceeding the
// k-th threshold that was met. cutLifetimes then rewrites the draft over the cells.
const draftStates = problem.MaxStates

type lifetime struct {
	distribution distribution
	thresholds   []*big.Rat     // in the order in which they were met
	draftState   map[string]int // by threshold
}

func readLifetime(n *document.Node) (*lifetime, error) {
	d, err := readDistribution(n.Entries[0])
	return &lifetime{distribution: d, draftState: map[string]int{}}, err
}

func (c *compiler) readTime() error {
	if c.time != nil && c.time.Sign() < 0 {
		return diag.Errorf(diag.Pos{}, "the mission time cannot be negative, and is %s", number.Plain(c.time))
	}
	n := c.sections.value("time")
	if n == nil {
		return nil
	}
	own, err := readNonNegative(n, "the mission time")
	if c.time == nil {
		c.time = own
	}
	return err
}

// exceeds returns the draft of the event that a lifetime is above a threshold.
func (c *compiler) exceeds(component int, threshold *big.Rat) (logic.Ref, error) {
	l, key := c.lifetimes[component], threshold.RatString()
	if l.draftState[key] == 0 {
		if len(l.thresholds)+1 == draftStates {
			return 0, diag.Limitf("a lifetime may be cut into at most %d cells", problem.MaxStates)
		}
		l.thresholds = append(l.thresholds, threshold)
		l.draftState[key] = len(l.thresholds)
		if err := c.spend(len(l.thresholds)); err != nil {
			return 0, err
		}
	}
	return c.problem.Circuit.Is(component, l.draftState[key]), nil
}

// cutLifetimes gives each lifetime its cells, and turns the draft into the final circuit.
func (c *compiler) cutLifetimes() error {
	if len(c.lifetimes) == 0 {
		if c.time != nil && !c.imported {
			c.notice("The mission time was not used: no component has a distribution.")
		}
		return nil
	}
	c.problem.MissionTime = c.time
	sizes := slices.Clone(c.problem.Circuit.Sizes())
	cuts := map[int][]*big.Rat{}
	worst := lossless
	for _, i := range slices.Sorted(maps.Keys(c.lifetimes)) {
		l, component := c.lifetimes[i], &c.problem.Components[i]
		cuts[i] = slices.SortedFunc(slices.Values(l.thresholds), highestFirst)
		if len(cuts[i]) == 0 && c.time != nil {
			cuts[i] = []*big.Rat{c.time}
		}
		worst = max(worst, setCells(component, l.distribution, cuts[i]))
		sizes[i] = len(component.States)
		if _, err := denominator(component.Lo); err != nil {
			return diag.At(component.Source.Pos, err)
		}
	}
	if worst >= rounded {
		c.round(number.TenTo(-bigmath.Digits))
		c.notice("Probabilities from distributions were rounded to %d significant digits; the bounds are exact for the rounded values.", bigmath.Digits)
	}
	if worst == vanished {
		c.notice("A probability below 1e-%d was taken as 0.", bigmath.MaxExponent)
	}
	c.rewrite(logic.New(sizes), cuts)
	return c.checkPointCells()
}

func highestFirst(a, b *big.Rat) int { return b.Cmp(a) }

// setCells gives a component the cells between thresholds, which must decrease.
func setCells(component *problem.Component, d distribution, thresholds []*big.Rat) (worst loss) {
	var high *big.Rat
	aboveHigh := new(big.Rat)
	for _, low := range thresholds {
		aboveLow, lost := d.survival(low)
		// Thresholds too close for the working precision must not leave a cell negative.
		aboveLow = number.Max(aboveLow, aboveHigh)
		component.States = append(component.States, cell{low, high}.String())
		component.Lo = append(component.Lo, number.Sub(aboveLow, aboveHigh))
		high, aboveHigh, worst = low, aboveLow, max(worst, lost)
	}
	component.States = append(component.States, cell{high: high}.String())
	component.Lo = append(component.Lo, number.Complement(aboveHigh))
	component.Hi = component.Lo
	return worst
}

// rewrite moves every event of the problem from the draft to the final circuit, whose lifetimes
// are cut at these decreasing thresholds.
func (c *compiler) rewrite(final *logic.Circuit, cuts map[int][]*big.Rat) {
	leaf := func(component, state int) logic.Ref {
		l := c.lifetimes[component]
		if l == nil || state == 0 {
			return final.Is(component, state)
		}
		last, _ := slices.BinarySearchFunc(cuts[component], l.thresholds[state-1], highestFirst)
		return cellsUpTo(final, component, last)
	}
	fields := c.problem.EventFields()
	for k, event := range c.problem.Circuit.Rewrite(final, leaf, c.problem.Events()...) {
		*fields[k] = event
	}
	var named []logic.Ref
	for _, gate := range c.problem.Gates {
		named = append(named, gate.Event)
	}
	for k, event := range c.problem.Circuit.Rewrite(final, leaf, named...) {
		c.problem.Gates[k].Event = event
	}
	c.problem.Circuit = final
}

// cellsUpTo returns the event that a component is in one of its states from 0 to last.
func cellsUpTo(circuit *logic.Circuit, component, last int) logic.Ref {
	cells := make([]logic.Ref, last+1)
	for s := range cells {
		cells[s] = circuit.Is(component, s)
	}
	return circuit.Or(cells...)
}
