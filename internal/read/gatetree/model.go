package gatetree

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// Model returns the top gate as the only quantity. The components are the basic events under it,
// in the order of their definitions; one that occurs is down. It may be called once.
func (t *Tree) Model(options reader.Options) (*reader.Model, error) {
	if options.AllSequences || len(options.Sequences) > 0 {
		return nil, diag.Errorf(diag.Pos{File: input.Label(t.Files[0])}, "event trees are read only from Open-PSA files").
			Advise("where a sequence is written as a gate, choose it with --top")
	}
	w := newWalker(t)
	if options.Gates != nil {
		options.Gates(namesOf(w.tops()), namesOf(w.gates))
	}
	top, err := w.top(options.Top)
	if err != nil {
		return nil, err
	}
	for _, name := range append([]string{top.name()}, options.Mentioned...) {
		if n := w.find(name); n != nil {
			if err := w.reach(n); err != nil {
				return nil, err
			}
		}
	}
	m := &reader.Model{Files: t.Files, Gates: map[string]logic.Ref{}}
	basics, err := w.components(m)
	if err != nil {
		return nil, err
	}
	w.compile(m, basics)
	failure := []problem.Term{{When: top.ref, Gives: number.Int(1)}}
	m.Quantities = []problem.NamedQuantity{{Name: top.name(), Quantity: problem.Failure, Terms: failure}}
	m.Notices = notices(basics, options)
	return m, nil
}

// components sorts the basic events into the model's components, which it returns, and its others.
func (w *walker) components(m *reader.Model) (basics []*node, err error) {
	states := []string{"up", "down"}
	for _, n := range w.nodes[len(w.gates):] {
		c := problem.Component{Name: n.event.Name, Label: n.event.Label}
		if !n.reached {
			m.Others = append(m.Others, c)
			continue
		}
		down, err := n.event.Down()
		if err != nil {
			return nil, err
		}
		m.Rounded = m.Rounded || n.event.Timed
		marginal := []*big.Rat{number.Complement(down), down}
		c.Kind, c.States, c.Lo, c.Hi, c.Source = problem.BasicEvent, states, marginal, marginal, n.event.Source
		m.Components, basics = append(m.Components, c), append(basics, n)
	}
	return basics, nil
}

func (w *walker) compile(m *reader.Model, basics []*node) {
	m.Circuit = logic.New(slices.Repeat([]int{2}, len(basics)))
	for i, n := range basics {
		n.ref = m.Circuit.Is(i, 1)
	}
	for _, n := range w.order {
		args := make([]logic.Ref, len(n.gate.Inputs))
		for i, text := range n.gate.Inputs {
			target, negated := w.input(text)
			if args[i] = target.ref; negated {
				args[i] = args[i].Not()
			}
		}
		k := n.gate.K
		if k == All {
			k = len(args)
		}
		if n.ref = m.Circuit.AtLeast(k, args...); n.gate.Negated {
			n.ref = n.ref.Not()
		}
		m.Gates[n.name()] = n.ref
	}
}

func notices(basics []*node, options reader.Options) []string {
	var remarks []string
	sharers, timed := map[string][]string{}, false
	for _, n := range basics {
		if remark := n.event.Remark; remark != "" {
			if sharers[remark] == nil {
				remarks = append(remarks, remark)
			}
			sharers[remark] = append(sharers[remark], n.name())
		}
		timed = timed || n.event.Timed
	}
	for i, remark := range remarks {
		remarks[i] = fmt.Sprintf(remark, names.Join(sharers[remark], briefList))
	}
	switch {
	case options.Time != nil && !timed:
		remarks = append(remarks, "The mission time was not used: no probability under this gate depends on it.")
	case options.Time != nil && !options.TimeVaried:
		remarks = append(remarks, fmt.Sprintf("Failure rates became probabilities at the time %s, rounded to %d significant digits.", number.Decimal(options.Time), bigmath.Digits))
	}
	return remarks
}
