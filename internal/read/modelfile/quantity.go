package modelfile

import (
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

func (c *compiler) readQuantity() error {
	if c.imported {
		return nil
	}
	var quantity problem.Quantity
	for _, q := range []problem.Quantity{problem.System, problem.Failure, problem.Value} {
		if !c.sections.has(string(q)) {
			continue
		}
		if quantity != "" {
			return c.sections[string(q)].Key.Errorf("a model bounds one quantity, and this has both %q and %q", quantity, q).Advise("keep one")
		}
		quantity = q
	}
	n := c.sections.value(string(quantity))
	switch {
	case n == nil && c.options.Event != "":
		return nil
	case n == nil:
		return c.root.Errorf("the model does not say what to bound").Advise(`give one of "system", "failure" and "value"`)
	case quantity == problem.Value:
		return c.readValue(n)
	}
	c.bare = nil
	event, err := c.structure(n, quantity)
	c.polarity.inQuantity = c.bare
	c.setEvent(quantity, event)
	return err
}

// structure returns the event whose probability is the quantity. Paths, cuts and a network
// describe the same system under either key; listed states are those in which the key holds.
func (c *compiler) structure(n *document.Node, quantity problem.Quantity) (logic.Ref, error) {
	if n.Kind != document.Mapping {
		return c.event(n)
	}
	what := `"` + string(quantity) + `"`
	forms, err := readFields(n, what, "states", "paths", "cuts", "network")
	if err != nil {
		return 0, err
	}
	var works logic.Ref
	switch {
	case len(forms) != 1 || n.Entries[0].Value.IsNull():
		return 0, n.Errorf(`%s needs exactly one of "states", "paths", "cuts" and "network", with its value`, what)
	case forms.has("states"):
		return c.anyPoint(forms.value("states"))
	case forms.has("paths"):
		works, err = c.anySet(forms.value("paths"), "path", up)
	case forms.has("cuts"):
		works, err = c.anySet(forms.value("cuts"), "cut", down)
		works = works.Not()
	default:
		works, err = c.network(forms.value("network"))
	}
	if quantity == problem.Failure {
		return works.Not(), err
	}
	return works, err
}

func (c *compiler) anyPoint(n *document.Node) (logic.Ref, error) {
	points, err := items(n, `"states"`, "[[up, up], [up, down]]")
	if err != nil {
		return 0, err
	}
	all := c.everyComponent()
	events, err := each(points, func(n *document.Node) (logic.Ref, error) { return c.point(n, all) })
	return c.problem.Circuit.Or(events...), err
}

// anySet returns the event that all the components of some path or cut are in a state.
func (c *compiler) anySet(n *document.Node, kind, state string) (logic.Ref, error) {
	sets, err := items(n, `"`+kind+`s"`, "[[A, B], [C]]")
	if err != nil {
		return 0, err
	}
	events, err := each(sets, func(set *document.Node) (logic.Ref, error) {
		if len(set.Items) == 0 {
			return 0, wrongShape(set, "a "+kind, "a list of one or more components", "[A, B]")
		}
		members, err := each(set.Items, func(member *document.Node) (logic.Ref, error) { return c.listedInState(member, state) })
		return c.problem.Circuit.And(members...), err
	})
	return c.problem.Circuit.Or(events...), err
}

func (c *compiler) readValue(n *document.Node) error {
	const example = "[{when: A and B, gives: 100}]"
	if len(n.Items) == 0 {
		return wrongShape(n, `"value"`, "a list of one or more terms", example)
	}
	terms, err := each(n.Items, c.term)
	c.problem.Quantity, c.problem.Terms = problem.Value, terms
	return err
}

func (c *compiler) term(n *document.Node) (term problem.Term, err error) {
	f, err := readFields(n, "a term", "when", "gives")
	if err != nil {
		return term, err
	}
	if err := f.require(n, "the term", "when", "gives"); err != nil {
		return term, err
	}
	c.bare = nil
	if term.When, err = c.event(f.value("when")); err != nil {
		return term, err
	}
	if term.Gives, err = readNumber(f.value("gives")); err == nil && term.Gives.Sign() < 0 {
		c.doubtEvent(f.value("when"), term.When) // a loss
	}
	return term, err
}

// each reads every node in turn, and stops at the first error.
func each[T any](nodes []*document.Node, read func(*document.Node) (T, error)) ([]T, error) {
	var values []T
	for _, n := range nodes {
		value, err := read(n)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}
