package classic

import (
	"context"
	"math/big"
	"slices"
	"sort"
)

// Optimum is the best number of units for a number of copies.
type Optimum struct {
	Design
	// Global is set if more units than were tried cannot do better, because of the floor.
	Global bool
}

// BestUnits returns, for each number of copies, the least p up to maxUnits with the lowest
// unreliability. The floor 1 − Sc^p rises with p, so the search ends where it passes the best so far.
func (m *Machine) BestUnits(ctx context.Context, copies []int, maxUnits int) ([]Optimum, error) {
	optima, best := make([]Optimum, len(copies)), make([]odds, len(copies))
	open := func(o Optimum) bool { return !o.Global }
	for p := 1; p <= maxUnits && slices.ContainsFunc(optima, open); p++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c, err := m.chain(p)
		if err != nil {
			return nil, err
		}
		ceiling := m.contacts(p + 1)
		for i := range optima {
			if optima[i].Global {
				continue
			}
			if system := c.redundant(copies[i]).series(p); p == 1 || system.better(best[i]) {
				best[i], optima[i].Units, optima[i].Copies = system, p, copies[i]
			}
			// With one copy, splitting only adds switches.
			optima[i].Global = copies[i] == 1 || !ceiling.better(best[i])
		}
	}
	for i := range optima {
		var err error
		if optima[i].Chance, err = best[i].chance(); err != nil {
			return nil, err
		}
	}
	return optima, nil
}

// Reaching returns the smallest designs whose unreliability is at most the target: those from which
// neither copies nor units can be taken away. They come in order of units, so with ever fewer copies.
func (m *Machine) Reaching(ctx context.Context, target *big.Rat, maxUnits, maxCopies int) ([]Design, error) {
	required := oddsOf(target).not()
	var designs []Design
	for p := 1; p <= maxUnits && maxCopies > 0 && !required.better(m.contacts(p)); p++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c, err := m.chain(p)
		if err != nil {
			return nil, err
		}
		// Another copy never hurts, so the fewest that suffice can be found by bisection.
		suffice := func(copies int) bool { return !required.better(c.redundant(copies).series(p)) }
		if !suffice(maxCopies) {
			continue
		}
		copies := 1 + sort.Search(maxCopies-1, func(i int) bool { return suffice(i + 1) })
		design, err := m.Design(p, copies)
		if err != nil {
			return nil, err
		}
		designs, maxCopies = append(designs, design), copies-1
	}
	return designs, nil
}
