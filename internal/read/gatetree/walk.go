package gatetree

import (
	"cmp"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/read/input"
)

// How many names a message spells out: a few as examples, or enough to choose from.
const (
	briefList = 5
	fullList  = 50
)

// marks is what a walk has found out about a node.
type marks struct {
	open, reached bool
	ref           logic.Ref
}

// walker resolves names, and finds what lies under them.
type walker struct {
	*Tree
	nodes []*node // the gates, and the events that no gate hides
	index *names.Index
	trail []*node // the gates that are open
	order []*node // the gates that were reached, inputs first
}

func newWalker(t *Tree) *walker {
	w := &walker{Tree: t, nodes: slices.Clone(t.gates)}
	for _, n := range t.events {
		if t.byName[t.key(n.name(), true)] == nil {
			w.nodes = append(w.nodes, n)
		}
	}
	w.index = names.NewIndex(namesOf(w.nodes))
	return w
}

func namesOf(nodes []*node) []string {
	list := make([]string, len(nodes))
	for i, n := range nodes {
		list[i] = n.name()
	}
	return list
}

func (w *walker) find(name string) *node {
	if i, ok := w.index.Find(name); ok {
		return w.nodes[i]
	}
	return nil
}

// input returns what the input of a gate refers to, or nil.
func (w *walker) input(text string) (n *node, negated bool) {
	if n = w.find(text); n == nil && text != "" && strings.IndexByte(w.Negations, text[0]) >= 0 {
		return w.find(text[1:]), true
	}
	return n, false
}

// reach marks n and all that is under it.
func (w *walker) reach(n *node) error {
	switch {
	case n.open:
		loop := namesOf(append(w.trail[slices.Index(w.trail, n):], n))
		return diag.Errorf(n.gate.Pos, "the gate %s depends on itself, through %s", diag.Quote(n.name()), names.Join(loop, fullList)).Advise("break the loop")
	case n.reached, n.gate == nil:
		n.reached = true
		return nil
	case len(w.trail) == maxDepth:
		return diag.At(n.gate.Pos, diag.Limitf("gates refer to each other more than %s deep", number.Grouped(maxDepth)))
	}
	if err := n.gate.check(); err != nil {
		return err
	}
	w.trail, n.open = append(w.trail, n), true
	for _, text := range n.gate.Inputs {
		target, _ := w.input(text)
		if target == nil {
			return w.undefined(n.gate, text)
		}
		if err := w.reach(target); err != nil {
			return err
		}
	}
	w.trail, w.order, n.open, n.reached = w.trail[:len(w.trail)-1], append(w.order, n), false, true
	return nil
}

func (g *Gate) check() error {
	switch {
	case g.Of != 0 && g.Of != len(g.Inputs):
		return diag.Errorf(g.Pos, "the gate %s is a vote among %d, and has %s", diag.Quote(g.Name), g.Of, number.Count(len(g.Inputs), "input")).Advise("make the two agree")
	case len(g.Inputs) == 0:
		return diag.Errorf(g.Pos, "the gate %s has no inputs", diag.Quote(g.Name)).Advise("give it some, or make it a basic event")
	case g.K == 0 || g.K > len(g.Inputs):
		return diag.Errorf(g.Pos, "the gate %s asks for %d of %s", diag.Quote(g.Name), g.K, number.Count(len(g.Inputs), "input")).
			Advise("ask for 1 to %d", len(g.Inputs))
	}
	return nil
}

func (w *walker) undefined(g *Gate, name string) error {
	return diag.Errorf(g.Pos, "%s, an input of %s, is no gate and has no probability", diag.Quote(name), diag.Quote(g.Name)).Advise("%s", w.Undefined)
}

// top returns the gate that is asked for, or else that the files name, or else the only top gate.
func (w *walker) top(asked string) (*node, error) {
	pos := diag.Pos{File: input.Label(names.Join(w.Files, briefList))}
	name := asked
	if name == "" {
		name = w.Top
	}
	if n := w.find(name); name != "" && n != nil && (n.gate != nil || asked == "") {
		return n, nil
	}
	tops := w.tops()
	switch {
	case len(w.gates) == 0:
		return nil, diag.Errorf(pos, "the model defines no gate").Advise("name the file that holds the fault tree")
	case name != "":
		err := diag.Errorf(pos, "the model has no gate %s", diag.Quote(name))
		if near, ok := names.Nearest(name, namesOf(w.gates)); ok || len(tops) == 0 {
			return nil, err.Advise("choose one with --top, such as %s", diag.Quote(cmp.Or(near, w.gates[0].name())))
		}
		return nil, err.Advise("its top gates are %s", names.Join(namesOf(tops), fullList))
	case len(tops) > 1:
		return nil, diag.Errorf(pos, "the model has %d top gates: %s", len(tops), names.Join(namesOf(tops), fullList)).Advise("choose one with --top")
	}
	// A gate that is not under the only top gate is on a loop, perhaps the top that was meant.
	for _, n := range w.gates {
		if err := w.reach(n); err != nil {
			return nil, err
		}
	}
	return tops[0], nil
}

// tops returns the gates that no gate refers to.
func (w *walker) tops() []*node {
	used := map[*node]bool{}
	for _, n := range w.gates {
		for _, text := range n.gate.Inputs {
			target, _ := w.input(text)
			used[target] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(w.gates), func(n *node) bool { return used[n] })
}
