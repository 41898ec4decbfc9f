package netfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
)

// taken holds the names that are in use, each with the last number that was added to it.
type taken map[string]int

// claim returns the name, or else the first of name-2, name-3, … that is free.
func (t taken) claim(name string) string {
	free := name
	for t[free] > 0 {
		t[name]++
		free = fmt.Sprintf("%s-%d", name, t[name])
	}
	t[free] = 1
	return free
}

// name gives each part the first of its own names that no other part has. Those left over get
// the fallback, with a number if need be.
func (t taken) name(parts []*part, fallback func(int) string, own ...func(*part) string) {
	for _, nameOf := range own {
		uses := map[string]int{}
		for _, p := range parts {
			uses[nameOf(p)]++
		}
		for _, p := range parts {
			if name := nameOf(p); p.name == "" && name != "" && uses[name] == 1 && t[name] == 0 {
				p.name = t.claim(name)
			}
		}
	}
	for i, p := range parts {
		if p.name == "" {
			p.name = t.claim(fallback(i))
		}
	}
}

func labelOf(p *part) string { return p.attributes["label"] }
func nameOf(p *part) string  { return p.attributes["name"] }
func idOf(p *part) string    { return p.id }

// nameParts names vertices by label, else by id, and edges by name, else by id, else by their ends.
func (g *graph) nameParts(ends [][2]int, verticesFail bool) {
	t := taken{}
	t.name(g.vertices, func(v int) string { return g.vertices[v].id }, labelOf)
	if !verticesFail {
		clear(t)
	}
	t.name(g.edges, func(e int) string { return g.vertices[ends[e][0]].name + "-" + g.vertices[ends[e][1]].name }, nameOf, idOf)
}

// ends returns the numbers of each edge's vertices.
func (g *graph) ends() ([][2]int, error) {
	numbers := make(map[string]int, len(g.vertices))
	for v, p := range g.vertices {
		if p.id == "" {
			return nil, diag.Errorf(p.pos, "this node has no id").Advise("give it one")
		}
		if first, repeated := numbers[p.id]; repeated {
			return nil, diag.Errorf(p.pos, "the node of line %d has the id %s too", g.vertices[first].pos.Line, diag.Quote(p.id)).Advise("give each its own")
		}
		numbers[p.id] = v
	}
	ends := make([][2]int, len(g.edges))
	for e, p := range g.edges {
		for side, id := range p.ends {
			v, ok := numbers[id]
			if !ok {
				return nil, diag.Errorf(p.pos, "the %s of this edge, %s, is not the id of a node", []string{"source", "target"}[side], diag.Quote(id))
			}
			ends[e][side] = v
		}
	}
	return ends, nil
}

func (g *graph) terminals(wanted []string) (terminals []int, err error) {
	if len(wanted) == 1 && strings.EqualFold(wanted[0], "all") {
		for v := range g.vertices {
			terminals = append(terminals, v)
		}
		return terminals, nil
	}
	if len(wanted) == 1 { // a key that is written like the flag
		wanted = strings.Split(wanted[0], ",")
	}
	if len(wanted) < 2 {
		return nil, diag.Errorf(g.file, "a network needs two or more terminals, the vertices that must stay joined").
			Advise("give --terminals all, or some of %s", names.List(g.listed(func(p *part) string { return p.name })))
	}
	lists := [][]string{g.listed(func(p *part) string { return cmp.Or(labelOf(p), p.id) }), g.listed(idOf), g.listed(nameOf)}
	indices := []*names.Index{names.NewIndex(lists[0]), names.NewIndex(lists[1]), names.NewIndex(lists[2])}
	for _, name := range wanted {
		v, err := g.vertex(strings.TrimSpace(name), lists, indices)
		if err != nil {
			return nil, err
		}
		if slices.Contains(terminals, v) {
			return nil, diag.Errorf(g.file, "the terminal %s is given twice", diag.Quote(name)).Advise("name each once")
		}
		terminals = append(terminals, v)
	}
	return terminals, nil
}

// vertex finds a name in the first of the lists that has it.
func (g *graph) vertex(name string, lists [][]string, indices []*names.Index) (int, error) {
	for k, list := range lists {
		v, ok := indices[k].Find(name)
		if !ok || name == "" {
			continue
		}
		if later := slices.Index(list[v+1:], list[v]); later >= 0 {
			return 0, diag.Errorf(g.file, "several vertices go by %s", diag.Quote(name)).
				Advise("name one by its id, such as %s or %s", g.vertices[v].id, g.vertices[v+1+later].id)
		}
		return v, nil
	}
	return indices[0].Resolve(g.file, "vertex", name)
}

func (g *graph) listed(text func(*part) string) []string {
	list := make([]string, len(g.vertices))
	for v, p := range g.vertices {
		list[v] = text(p)
	}
	return list
}
