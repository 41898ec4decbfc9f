package openpsa

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
)

// element is an XML element, less its documentation other than the label.
type element struct {
	tag        string // in lower case
	spelling   string // the tag as written
	attributes []attribute
	children   []*element
	label      []byte
	pos        diag.Pos
	includes   bool  // an include is among its children as parsed
	flaw       error // the first fault in a definition whose treatment is deferred

	// A formula that was checked has one of these.
	target     *definition // what a reference names
	connective connective  // what any other formula does with its arguments
}

type attribute struct {
	key, value string
}

// String gives the element's start tag in short, for messages.
func (e *element) String() string {
	if name, ok := e.attribute("name"); ok {
		return "<" + e.spelling + " name=" + diag.Quote(name) + ">"
	}
	return "<" + e.spelling + ">"
}

// errorf returns an error at e whose sentence has e as its subject.
func (e *element) errorf(format string, args ...any) *diag.Error {
	return diag.Errorf(e.pos, "%s %s", e, fmt.Sprintf(format, args...))
}

func (e *element) attribute(key string) (value string, ok bool) {
	for _, a := range e.attributes {
		if a.key == key {
			return a.value, true
		}
	}
	return "", false
}

func (e *element) name() string {
	name, _ := e.attribute("name")
	return name
}

func (e *element) required(key string) (string, error) {
	value, _ := e.attribute(key)
	if value == "" {
		return "", e.errorf("has no %s", key).Advise("add %s=\"…\"", key)
	}
	return value, nil
}

// count reads an attribute that is a number of arguments.
func (e *element) count(key string) (int, error) {
	text, err := e.required(key)
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 0 {
		return 0, e.errorf("has %s=%s", key, diag.Quote(text)).Advise("give a whole number, 0 or more")
	}
	return int(n), nil
}

// truth reads the value of a Boolean constant.
func (e *element) truth() (bool, error) {
	text, err := e.required("value")
	if err != nil {
		return false, err
	}
	switch strings.ToLower(text) {
	case "true", "1":
		return true, nil
	case "false", "0":
		return false, nil
	}
	return false, e.errorf("has value=%s", diag.Quote(text)).Advise("write true or false")
}

// takes checks that e has one of these numbers of children; with none given, one or more.
func (e *element) takes(counts ...int) error {
	n := len(e.children)
	if slices.Contains(counts, n) || counts == nil && n > 0 {
		return nil
	}
	if counts == nil {
		return e.errorf("is empty").Advise("give it at least one argument")
	}
	words := make([]string, len(counts))
	for i, count := range counts {
		words[i] = strconv.Itoa(count)
	}
	return e.errorf("has the wrong number of arguments: %d", n).Advise("it takes %s", strings.Join(words, " or "))
}

// allows reports whether the format gives e an attribute of this name. Any other is refused,
// for an attribute of some dialect, such as one that negates an argument, may change the answer.
func (e *element) allows(key string) bool {
	switch key {
	case "name":
		return true
	case "role":
		return strings.HasPrefix(e.tag, "define-")
	case "value":
		return e.tag == "float" || e.tag == "int" || e.tag == "bool" || e.tag == "constant"
	case "min":
		return e.tag == "atleast" || e.tag == "cardinality"
	case "max":
		return e.tag == "cardinality"
	case "unit":
		return e.tag == "define-parameter" || e.tag == "parameter" || e.tag == "system-mission-time" || e.tag == "frequency"
	case "type":
		return e.tag == "event"
	case "model":
		return e.tag == "define-ccf-group"
	case "state":
		return e.tag == "test-functional-event" || e.tag == "path"
	case "level":
		return e.tag == "factor"
	case "event-tree":
		return strings.HasPrefix(e.tag, "define-initiating-event")
	case "functional-event":
		return e.tag == "fork"
	case "direction":
		return strings.HasPrefix(e.tag, "set-")
	case "file", "href", "xpointer", "parse", "encoding":
		return e.tag == "include"
	}
	return false
}
