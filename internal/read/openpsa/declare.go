package openpsa

import (
	"cmp"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
)

// maxPath bounds the path of a container, which the name of each private event in it repeats.
const maxPath = 1000

// catalog holds the definitions of all files of a model.
type catalog struct {
	name       string
	files      []string
	root       *scope
	public     map[key]*definition
	all        []*definition
	eventTrees []string
	deferred   []*element // the definitions of the event-tree layer
}

// treatment is what becomes of an element that stands among the definitions.
type treatment int

const (
	interpreted treatment = iota
	deferred              // belongs to the event trees, and is checked only if a sequence is asked for
	passedOver            // has no bearing on the probability of a gate
	refused               // changes that probability, in a way that is not supported
)

func treatmentOf(tag string) treatment {
	switch tag {
	case "define-event-tree", "define-initiating-event", "define-initiating-event-group", "define-rule",
		"define-consequence", "define-consequence-group":
		return deferred
	case "define-extern-library", "define-extern-function":
		return passedOver
	case "define-substitution", "define-alignment", "define-mission":
		return refused
	}
	return interpreted
}

func newCatalog(files []input.File) (*catalog, error) {
	c := &catalog{root: newScope("", nil), public: map[key]*definition{}}
	l := &loader{seen: map[string]bool{}}
	for _, file := range files {
		root, err := l.load(file)
		if err != nil {
			return nil, err
		}
		if root == nil {
			continue
		}
		c.name = cmp.Or(c.name, root.name())
		if err := c.declareAll(root, c.root, false); err != nil {
			return nil, err
		}
	}
	c.files = l.files
	return c, nil
}

// declareAll records the content of a container, whose role is the default for all inside it.
func (c *catalog) declareAll(container *element, s *scope, private bool) error {
	for _, e := range container.children {
		if err := c.declare(e, s, private); err != nil {
			return err
		}
	}
	return nil
}

func (c *catalog) declare(e *element, s *scope, private bool) error {
	private, err := roleOf(e, private)
	if err != nil {
		return err
	}
	switch e.tag {
	case "model-data":
		return c.declareAll(e, s, private)
	case "define-fault-tree", "define-component":
		name, err := e.required("name")
		if err != nil {
			return err
		}
		if len(s.prefix)+len(name) > maxPath {
			return diag.Limitf("%s: the path of %s is longer than %d bytes", e.pos, e, maxPath)
		}
		return c.declareAll(e, s.child(name), private)
	case "define-gate", "define-parameter":
		return c.declareOne(e, s, private, 1)
	case "define-basic-event", "define-house-event":
		return c.declareOne(e, s, private, 0, 1)
	case "define-ccf-group":
		return c.declareGroup(e, s, private)
	case "define-event-tree":
		c.eventTrees = append(c.eventTrees, e.name())
	}
	switch treatmentOf(e.tag) {
	case deferred:
		c.deferred = append(c.deferred, e)
		return nil
	case passedOver:
		return nil
	case refused:
		return e.errorf("would change the answer, and is not supported").
			Advise("write its effect into the gates and house events, or remove it")
	default:
		return e.errorf("is not an Open-PSA definition").
			Advise("expected define-fault-tree, define-gate, define-basic-event or the like")
	}
}

func roleOf(e *element, inherited bool) (private bool, err error) {
	role, given := e.attribute("role")
	switch {
	case !given:
		return inherited, nil
	case strings.EqualFold(role, "private"):
		return true, nil
	case strings.EqualFold(role, "public"):
		return false, nil
	}
	return false, e.errorf("has role=%s", diag.Quote(role)).Advise("write public or private")
}

func (c *catalog) declareOne(e *element, s *scope, private bool, bodies ...int) error {
	if err := e.takes(bodies...); err != nil {
		return err
	}
	d := &definition{kind: kind(strings.TrimPrefix(e.tag, "define-")), private: private, scope: s, element: e}
	if len(e.children) == 1 {
		d.body = e.children[0]
	}
	return c.add(d)
}

// add records a definition. The format would let a second one replace the first with a warning;
// that is refused, since the answer would then depend on the order of the files.
func (c *catalog) add(d *definition) (err error) {
	if d.name, err = d.element.required("name"); err != nil {
		return err
	}
	k := key{d.name, d.kind == parameter}
	earlier := d.scope.defined[k]
	if earlier == nil && !d.private {
		earlier = c.public[k]
	}
	switch {
	case earlier == nil:
		d.serial = len(c.all)
		c.all = append(c.all, d)
		d.scope.defined[k] = d
		if !d.private {
			c.public[k] = d
		}
	case earlier.isBare() && d.group != nil:
		d.scope.defined[k] = earlier
		earlier.body, earlier.group = d.body, d.group
	case d.isBare() && earlier.group != nil:
		d.scope.defined[k] = earlier
	default:
		return d.element.errorf("defines a name that %s has defined already, at %s", earlier.element, earlier.element.pos).
			Advise("remove or rename one")
	}
	return nil
}

// isBare reports whether d only declares a basic event, which a common-cause group may complete.
func (d *definition) isBare() bool { return d.kind == basicEvent && d.body == nil }

// title names a result: by the model or the fault tree, and by the gate.
func (c *catalog) title(top *definition) string {
	tree := top.scope
	for tree.parent != nil && tree.parent != c.root {
		tree = tree.parent
	}
	if owner := cmp.Or(c.name, tree.name); owner != "" {
		return owner + ", gate " + top.id()
	}
	return "gate " + top.id()
}
