package classic

import (
	"fmt"
	"slices"
)

// Subsystem is a chain with its redundant copies, their detectors and their switch.
type Subsystem struct {
	Name      string
	Chain     Chance // Rc, of one chain: the product over its components (equation 1)
	Copies    int
	Switching Switching
}

// Subsystems are in series, and may all differ (Flehinger's equation 6).
type Subsystems []Subsystem

// Breakdown is the reliability of subsystems, one by one and together.
type Breakdown struct {
	Each    []Chance
	Steps   []Value // δ of each (equation 2)
	System  Chance
	Perfect Chance // of the system if all switching were perfect, which none can beat (equation 5)
}

// Reliability evaluates equation 6.
func (all Subsystems) Reliability() (b Breakdown, err error) {
	system, perfect := sure(), sure()
	b.Each, b.Steps = make([]Chance, len(all)), make([]Value, len(all))
	for j, sub := range all {
		s, rc := sub.Switching.Filled(), sub.Chain.odds()
		c := newChain(rc, oddsOf(s.Da), oddsOf(s.Db), s)
		redundant := c.redundant(sub.Copies)
		if b.Each[j], err = redundant.chance(); err != nil {
			return b, err
		}
		if b.Steps[j], err = c.steps.works.value(); err != nil {
			return b, err
		}
		system, perfect = system.and(redundant), perfect.and(rc.parallel(sub.Copies))
	}
	if b.System, err = system.chance(); err != nil {
		return b, err
	}
	b.Perfect, err = perfect.chance()
	return b, err
}

// Perfect reports whether the switching of every subsystem is perfect.
func (all Subsystems) Perfect() bool {
	return !slices.ContainsFunc(all, func(sub Subsystem) bool { return !sub.Switching.Perfect() })
}

// Components returns the number of chains, copies included.
func (all Subsystems) Components() (count int) {
	for _, sub := range all {
		count += sub.Copies
	}
	return count
}

// Structure returns the system with perfect switching as a model of its failure, or a limit error.
// Component u2_3 is the third copy of the second chain.
func (all Subsystems) Structure() (*Structure, error) {
	if err := checkComponents(all.Components()); err != nil {
		return nil, err
	}
	model := &Structure{title: fmt.Sprintf("%d redundant subsystems in series", len(all))}
	blocks := make([]string, len(all))
	for j, sub := range all {
		blocks[j] = model.addCopies(fmt.Sprintf("u%d_", j+1), sub.Copies, Unit{Reliability: sub.Chain.Works.Rat})
		model.rounded = model.rounded || sub.Chain.Works.Rounded
	}
	model.quantity = "failure: not " + nest("series", "parallel", blocks)
	return model, nil
}
