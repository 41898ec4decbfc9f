package openpsa

import "strings"

// kind is what a definition defines, spelled as the element that refers to one.
type kind string

const (
	gate       kind = "gate"
	basicEvent kind = "basic-event"
	houseEvent kind = "house-event"
	parameter  kind = "parameter"
)

// key is a name within its name space: events of all kinds share one, and parameters have their own.
type key struct {
	name      string
	parameter bool
}

// definition is a gate, a basic event, a house event or a parameter.
type definition struct {
	kind    kind
	name    string
	private bool
	serial  int // its place among all definitions
	scope   *scope
	element *element
	body    *element  // its formula or expression, if it has one
	group   *ccfGroup // the common-cause group that gives a basic event its body
}

// id returns the name by which the whole model knows d.
func (d *definition) id() string {
	if d.private {
		return d.path()
	}
	return d.name
}

func (d *definition) label() string {
	return strings.Join(strings.Fields(string(d.element.label)), " ")
}

func (d *definition) path() string { return d.scope.prefix + d.name }

// scope is a container: the model, a fault tree or a component.
type scope struct {
	name     string
	prefix   string // its full path, to stand before a name
	parent   *scope
	children map[string]*scope
	defined  map[key]*definition
}

func newScope(name string, parent *scope) *scope {
	s := &scope{name: name, parent: parent, children: map[string]*scope{}, defined: map[key]*definition{}}
	if parent != nil {
		s.prefix = parent.prefix + name + "."
	}
	return s
}

// child returns the container of this name inside s. One that is opened again, as a tree is
// when it continues in another file, is the same container.
func (s *scope) child(name string) *scope {
	if s.children[name] == nil {
		s.children[name] = newScope(name, s)
	}
	return s.children[name]
}

// find follows a name or a dotted path down from s.
func (s *scope) find(k key) *definition {
	for s != nil {
		if d := s.defined[k]; d != nil {
			return d
		}
		first, rest, dotted := strings.Cut(k.name, ".")
		if !dotted {
			break
		}
		s, k.name = s.children[first], rest
	}
	return nil
}

// lookup returns what a name means inside a container, or nil. Its own definitions come first,
// then public ones, then full paths, and last those of the containers around it.
func (c *catalog) lookup(k key, from *scope) *definition {
	if d := from.find(k); d != nil {
		return d
	}
	if d := c.public[k]; d != nil {
		return d
	}
	if d := c.root.find(k); d != nil {
		return d
	}
	for s := from.parent; s != nil; s = s.parent {
		if d := s.find(k); d != nil {
			return d
		}
	}
	return nil
}

// resolve returns the definition that a reference names.
func (c *catalog) resolve(reference *element, from *scope) (*definition, error) {
	name, err := reference.required("name")
	if err != nil {
		return nil, err
	}
	if err := reference.takes(0); err != nil {
		return nil, err
	}
	wanted := kind(reference.tag)
	if reference.tag == "event" {
		given, _ := reference.attribute("type")
		wanted = kind(strings.ToLower(given))
	}
	k := key{name, kind(reference.tag) == parameter}
	d := c.lookup(k, from)
	switch {
	case d == nil:
		return nil, c.undefined(reference, k)
	case wanted != "" && wanted != d.kind:
		return nil, reference.errorf("names a %s, defined at %s", d.kind, d.element.pos).Advise("refer to it with <%s>", d.kind)
	}
	return d, nil
}

func (c *catalog) undefined(reference *element, k key) error {
	err := reference.errorf("is not defined")
	for _, d := range c.all {
		switch {
		case (d.kind == parameter) != k.parameter:
		case d.name == k.name:
			return err.Advise("the one at %s is private: refer to it as %s", d.element.pos, d.path())
		case strings.EqualFold(d.name, k.name):
			return err.Advise("Open-PSA names are case-sensitive: did you mean %s?", d.id())
		}
	}
	return err.Advise("define it, or also name the file that does")
}
