package openpsa

import (
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
)

// maxDepth is the longest chain of formulas or expressions, counted through references.
// It keeps recursion within a modest stack; real models stay under a thousand.
const maxDepth = 100_000

// top returns the gate of this name, or else the only top gate, with every formula under it checked.
func (w *walker) top(name string) (top *definition, err error) {
	if name != "" {
		top, err = w.catalog.gateNamed(name)
	} else {
		top, err = w.catalog.onlyTop()
	}
	if err != nil {
		return nil, err
	}
	if err := w.event(top); err != nil || name != "" {
		return top, err
	}
	// A gate that is not under the only top gate is on a loop, perhaps the top that was meant.
	rest := newWalker(w.catalog)
	copy(rest.done, w.done)
	return top, rest.everyGate()
}

// mentioned returns the events that names in a model's expressions stand for, with every formula
// under them checked. It passes over a name that stands for none.
func (w *walker) mentioned(written []string) ([]*definition, error) {
	if len(written) == 0 {
		return nil, nil
	}
	events := slices.DeleteFunc(slices.Clone(w.catalog.all), func(d *definition) bool { return d.kind == parameter })
	index := names.NewIndex(ids(events))
	var found []*definition
	for _, name := range written {
		if i, ok := index.Find(name); ok {
			found = append(found, events[i])
			if err := w.event(events[i]); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

// tops returns the gates that no gate refers to.
func (c *catalog) tops() []*definition {
	used := make([]bool, len(c.all))
	var mark func(formula *element, from *scope)
	mark = func(formula *element, from *scope) {
		if formula.tag == "event" || kind(formula.tag) == gate {
			if d := c.lookup(key{name: formula.name()}, from); d != nil {
				used[d.serial] = true
			}
		}
		for _, argument := range formula.children {
			mark(argument, from)
		}
	}
	for _, d := range c.all {
		if d.kind == gate {
			mark(d.body, d.scope)
		}
	}
	return slices.DeleteFunc(slices.Clone(c.all), func(d *definition) bool { return d.kind != gate || used[d.serial] })
}

func (c *catalog) onlyTop() (*definition, error) {
	tops := c.tops()
	if len(tops) == 1 {
		return tops[0], nil
	}
	// A misspelt reference leaves a gate unused, and a loop leaves none: say so if that is the cause.
	if err := newWalker(c).everyGate(); err != nil {
		return nil, err
	}
	if len(tops) == 0 {
		return nil, c.errorf("the model defines no gate").Advise("also name the file that holds the fault tree%s", strings.Replace(c.offerSequences(), "or a", "or choose a", 1))
	}
	return nil, c.errorf("the model has %d top gates: %s", len(tops), names.Join(ids(tops), fullList)).
		Advise("choose one with --top%s", c.offerSequences())
}

// gateNamed finds a gate by its name or path. Failing that, any one gate whose name or path
// matches in another letter case, or without its containers, will do.
func (c *catalog) gateNamed(name string) (*definition, error) {
	if d := c.lookup(key{name: name}, c.root); d != nil && d.kind == gate {
		return d, nil
	}
	var near []*definition
	for _, d := range c.all {
		if d.kind == gate && (strings.EqualFold(d.name, name) || strings.EqualFold(d.path(), name)) {
			near = append(near, d)
		}
	}
	switch len(near) {
	case 0:
		err := c.errorf("the model has no gate %s", diag.Quote(name))
		if tops := c.tops(); len(tops) > 0 {
			err = err.Advise("its top gates are %s", names.Join(ids(tops), fullList))
		}
		return nil, err
	case 1:
		return near[0], nil
	}
	return nil, c.errorf("%d gates go by %s: %s", len(near), diag.Quote(name), names.Join(ids(near), fullList)).Advise("choose one with --top")
}

// errorf returns an error about the model as a whole.
func (c *catalog) errorf(format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Pos{File: input.Label(names.Join(c.files, briefList))}, format, args...)
}

func ids(definitions []*definition) []string {
	list := make([]string, len(definitions))
	for i, d := range definitions {
		list[i] = d.id()
	}
	return list
}

// trail is the chain of definitions that a depth-first search has open. It detects cycles.
type trail struct {
	open   []*definition
	isOpen []bool // by serial
	depth  int    // of elements, through all open definitions
}

func (t *trail) enter(d *definition) error {
	if t.isOpen[d.serial] {
		loop := append(ids(t.open[slices.Index(t.open, d):]), d.id())
		return d.element.errorf("depends on itself, through %s", names.Join(loop, fullList)).Advise("break the loop")
	}
	t.open, t.isOpen[d.serial] = append(t.open, d), true
	return nil
}

func (t *trail) leave() {
	last := len(t.open) - 1
	t.isOpen[t.open[last].serial] = false
	t.open = t.open[:last]
}

func (t *trail) descend(e *element) error {
	if t.depth++; t.depth > maxDepth {
		return diag.Limitf("%s: definitions refer to each other more than %d deep", e.pos, maxDepth)
	}
	return nil
}

func (t *trail) ascend() { t.depth-- }

// walker checks formulas, resolves their references, and collects the basic events that it meets.
type walker struct {
	trail
	catalog *catalog
	flavour *flavour
	done    []bool // by serial
	basics  []*definition
}

func newWalker(c *catalog) *walker {
	return &walker{trail: trail{isOpen: make([]bool, len(c.all))}, catalog: c, done: make([]bool, len(c.all))}
}

func (w *walker) everyGate() error {
	for _, d := range w.catalog.all {
		if d.kind != gate {
			continue
		}
		if err := w.event(d); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) event(d *definition) error {
	if w.done[d.serial] {
		return nil
	}
	body, from := d.body, d.scope
	if s, ok := w.flavour.get(d); ok {
		body, from = s.formula, w.catalog.root
	}
	switch {
	case d.kind == basicEvent, body == nil: // a house event is false by default
	case d.kind == houseEvent && !isConstant(body):
		return notConstant(body)
	default:
		if err := w.enter(d); err != nil {
			return err
		}
		if err := w.formula(body, from); err != nil {
			return err
		}
		w.leave()
	}
	w.meet(d)
	return nil
}

// meet marks an event as done.
func (w *walker) meet(d *definition) {
	if d.kind == basicEvent && !w.done[d.serial] {
		w.basics = append(w.basics, d)
	}
	w.done[d.serial] = true
}

func notConstant(e *element) error {
	return e.errorf("cannot be the value of a house event").Advise(`write <constant value="true"/> or "false"`)
}

func (w *walker) formula(e *element, from *scope) (err error) {
	if err := w.descend(e); err != nil {
		return err
	}
	defer w.ascend()
	if isEventReference(e.tag) {
		if e.target, err = w.catalog.resolve(e, from); err != nil {
			return err
		}
		return w.event(e.target)
	}
	if e.connective, err = connectiveOf(e); err != nil {
		return err
	}
	for _, argument := range e.children {
		if err := w.formula(argument, from); err != nil {
			return err
		}
	}
	return nil
}

func isEventReference(tag string) bool {
	return tag == "event" || kind(tag) == gate || kind(tag) == basicEvent || kind(tag) == houseEvent
}

func isConstant(e *element) bool { return e.tag == "constant" || e.tag == "bool" }

// others returns the basic events that the walker has not met.
func (w *walker) others() (others []problem.Component) {
	for _, d := range w.catalog.all {
		if d.kind == basicEvent && !w.done[d.serial] {
			others = append(others, problem.Component{Name: d.id(), Label: d.label()})
		}
	}
	return others
}
