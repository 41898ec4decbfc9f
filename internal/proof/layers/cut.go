package layers

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// cut returns the layers of a diagram whose order keeps each group together.
func cut(ctx context.Context, p *problem.Problem, whole *bdd.Diagram) (*Diagram, error) {
	d := &Diagram{Len: 2, Order: whole.Order}
	c := &cutter{Diagram: d, whole: whole, problem: p, numbers: make([]int32, whole.Len()), places: make([]place, whole.Len())}
	c.makeLayers()
	c.numbers[bdd.True] = 1
	for _, root := range whole.Roots {
		d.Roots = append(d.Roots, c.enter(root))
	}
	for c.current = range d.Layers {
		if err := c.cutLayer(ctx); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// cutter goes down a diagram, one layer at a time.
type cutter struct {
	*Diagram
	whole   *bdd.Diagram
	problem *problem.Problem
	tests   map[int]member // by component
	waiting [][]bdd.Node   // by layer: its entries, in the order in which they were met
	numbers []int32        // by node of whole; 0 until it is met

	current int
	entry   Entry   // the one being cut
	fan     Fan     // its fan so far
	places  []place // by node of whole
}

// member says where a component is tested.
type member struct {
	layer, axis int
	states      []int // in the order of their names
}

// place is what a node became in the fan of one entry.
type place struct{ entry, next int32 }

func (c *cutter) makeLayers() {
	p, groupOf := c.problem, c.problem.GroupOf()
	c.tests = map[int]member{}
	for _, i := range c.whole.Order {
		factor, axis := len(p.Groups)+i, 0
		if groupOf[i] >= 0 {
			factor, axis = groupOf[i], slices.Index(p.Groups[groupOf[i]].Members, i)
		}
		if len(c.Layers) == 0 || c.Layers[len(c.Layers)-1].Factor != factor {
			c.Layers = append(c.Layers, &Layer{Factor: factor})
		}
		c.tests[i] = member{len(c.Layers) - 1, axis, byName(p.Components[i].States)}
	}
	c.waiting = make([][]bdd.Node, len(c.Layers))
}

// byName returns the places of the names in alphabetical order.
func byName(names []string) []int {
	places := make([]int, len(names))
	for k := range places {
		places[k] = k
	}
	slices.SortFunc(places, func(a, b int) int { return strings.Compare(names[a], names[b]) })
	return places
}

// enter returns the number of a node at which paths enter a layer.
func (c *cutter) enter(n bdd.Node) int32 {
	if n > bdd.True && c.numbers[n] == 0 {
		layer := c.tests[c.whole.Component(n)].layer
		c.numbers[n], c.waiting[layer] = int32(c.Len), append(c.waiting[layer], n)
		c.Len++
	}
	return c.numbers[n]
}

func (c *cutter) cutLayer(ctx context.Context) error {
	l, fans := c.Layers[c.current], map[string]*Fan{}
	sizes := sizesOf(membersOf(c.problem, l.Factor))
	if points(sizes) <= MaxWhole {
		l.Whole = wholeFan(sizes)
	}
	var key []byte
	for _, n := range c.waiting[c.current] {
		c.entry, c.fan = Entry{Node: c.numbers[n]}, Fan{tests: c.fan.tests[:0], next: c.fan.next[:0]}
		c.follow(n)
		if key = c.fan.appendKey(key[:0]); fans[string(key)] == nil {
			fan := &Fan{Index: len(l.Fans), Exits: len(c.entry.Exits), tests: slices.Clone(c.fan.tests), next: slices.Clone(c.fan.next)}
			fans[string(key)], l.Fans = fan, append(l.Fans, fan)
		}
		c.entry.Fan = fans[string(key)]
		l.Entries = append(l.Entries, c.entry)
		if c.Arcs += len(c.entry.Exits) + len(c.fan.tests); c.Arcs > arcsPerNode*c.problem.Limits.Nodes {
			return diag.Limitf("the layers of the groups need more than %d nodes", c.problem.Limits.Nodes)
		}
	}
	return ctx.Err()
}

// arcsPerNode gives the layers about the memory that the limit on nodes gives a diagram.
const arcsPerNode = 2

// follow adds to the fan what lies between a node and the end of the layer.
func (c *cutter) follow(n bdd.Node) int32 {
	at := &c.places[n]
	if at.entry == c.entry.Node {
		return at.next
	}
	if m, tests := c.tests[c.whole.Component(n)]; !tests || m.layer != c.current {
		*at = place{c.entry.Node, ^int32(len(c.entry.Exits))}
		c.entry.Exits = append(c.entry.Exits, c.enter(n))
	} else {
		next := make([]int32, len(m.states))
		for _, s := range m.states {
			next[s] = c.follow(c.whole.Children(n)[s])
		}
		*at = place{c.entry.Node, c.fan.add(m.axis, next)}
	}
	return at.next
}

// membersOf returns the components of a factor.
func membersOf(p *problem.Problem, factor int) []problem.Component {
	if i := factor - len(p.Groups); i >= 0 {
		return p.Components[i : i+1]
	}
	return p.WithGroup(p.Groups[factor].Members).Joint()
}

func sizesOf(members []problem.Component) (sizes []int) {
	for _, c := range members {
		sizes = append(sizes, len(c.States))
	}
	return sizes
}

// points returns the size of a lattice, or some number of at least 2³¹ if it is that large.
func points(sizes []int) int {
	count := 1
	for _, size := range sizes {
		count = min(count, math.MaxInt32) * size
	}
	return count
}
