package certfile

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// naming translates the names in a certificate file to the numbers of the model.
type naming struct {
	joint      []problem.Component
	axes       *names.Index
	states     []*names.Index // by axis
	fileOrder  []int          // the axis of each component of the file
	firstState problem.Point  // where the file has each component first
}

func (r *certificateReader) components() error {
	if r.naming = newNaming(r.problem.Joint()); r.second {
		r.naming = newNaming(r.problem.Components)
	}
	return r.List(r.component)
}

func newNaming(joint []problem.Component) naming {
	n := naming{joint: joint, axes: names.NewIndex(problem.Names(joint)), firstState: make(problem.Point, len(joint))}
	for _, c := range joint {
		n.states = append(n.states, names.NewIndex(c.States))
	}
	return n
}

func (r *certificateReader) component() error {
	var name string
	var states []string
	readStates := func() error {
		return r.List(func() error {
			state, err := r.Text()
			states = append(states, state)
			return err
		})
	}
	if err := r.fields(map[string]func() error{"name": into(&name, r.Text), "states": readStates}); err != nil {
		return err
	}
	axis, ok := r.axes.Find(name)
	if !ok {
		return claim.Rejectf("the certificate is for another model: %s is no component of this one's lattice", diag.Quote(name))
	}
	found := make([]int, len(states))
	for k, state := range states {
		if found[k], ok = r.states[axis].Find(state); !ok {
			return claim.Rejectf("the certificate is for another model: %s has no state %s in this one", name, diag.Quote(state))
		}
	}
	if !isPermutation(found, len(r.joint[axis].States)) {
		return claim.Rejectf("the certificate is for another model: it does not list each state of %s once", name)
	}
	r.fileOrder, r.firstState[axis] = append(r.fileOrder, axis), uint16(found[0])
	return nil
}

func (r *certificateReader) matchesModel() error {
	if r.axes == nil {
		return r.Errorf(`a certificate needs "components"`)
	}
	if !isPermutation(r.fileOrder, len(r.joint)) {
		return claim.Rejectf("the certificate is for another model: it does not list each of this one's %d components once", len(r.joint))
	}
	return nil
}

// isPermutation reports whether numbers below n are all of those, once each.
func isPermutation(numbers []int, n int) bool {
	return len(numbers) == n && len(slices.Compact(slices.Sorted(slices.Values(numbers)))) == n
}

// find looks a name up, and works out the place only for an error.
func (r *certificateReader) find(index *names.Index, kind, name string) (int, error) {
	if found, ok := index.Find(name); ok {
		return found, nil
	}
	return index.Resolve(r.Pos(), kind, name)
}

// byComponent reads an object whose keys are components.
func (r *certificateReader) byComponent(read func(axis int) error) error {
	seen := make([]bool, len(r.joint))
	return r.Object(func(name string) error {
		axis, err := r.find(r.axes, "component", name)
		if err != nil {
			return err
		}
		if seen[axis] {
			return r.Errorf("the component %s is given twice", diag.Quote(name)).Advise("remove one")
		}
		seen[axis] = true
		return read(axis)
	})
}

func (r *certificateReader) point() (problem.Point, error) {
	x := slices.Clone(r.firstState)
	readState := func(axis int) error {
		name, err := r.Text()
		if err != nil {
			return err
		}
		state, err := r.find(r.states[axis], "state", name)
		x[axis] = uint16(state)
		return err
	}
	if !r.AtList() {
		return x, r.byComponent(readState)
	}
	count := 0
	err := r.List(func() error {
		if count++; count > len(x) {
			r.Skip()
			return nil
		}
		return readState(r.fileOrder[count-1])
	})
	if err == nil && count != len(x) {
		return nil, r.Errorf("this point has %d states, for %d components", count, len(x))
	}
	return x, err
}

func (r *certificateReader) multipliers() ([][]*big.Rat, error) {
	states := make([][]*big.Rat, len(r.joint))
	for i, c := range r.joint {
		states[i] = make([]*big.Rat, len(c.States))
	}
	return states, r.byComponent(func(axis int) error {
		return r.Object(func(name string) error {
			state, err := r.find(r.states[axis], "state", name)
			if err != nil {
				return err
			}
			if states[axis][state] != nil {
				return r.Errorf("the state %s is given twice", diag.Quote(name)).Advise("remove one")
			}
			return into(&states[axis][state], r.number)()
		})
	})
}

// order reads a hint, in which a name that means nothing does no harm.
func (r *certificateReader) order() (order []int, err error) {
	err = r.List(func() error {
		name, err := r.Text()
		if axis, ok := r.axes.Find(name); ok {
			order = append(order, axis)
		}
		return err
	})
	return order, err
}
