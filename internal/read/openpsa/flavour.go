package openpsa

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// flavour holds what the instructions on a path have put in place of some definitions: either
// formulas for events, or values for probabilities and parameters. Nil changes nothing.
// Equal flavours are one pointer, so that what is worked out under one is shared among paths.
type flavour struct {
	settings    map[*definition]setting
	hasFormulas bool // other than constants
}

type setting struct {
	formula *element
	value   value
	key     string // equal only for equal settings
}

func (f *flavour) get(d *definition) (setting, bool) {
	if f == nil {
		return setting{}, false
	}
	s, ok := f.settings[d]
	return s, ok
}

// flavours makes each flavour once.
type flavours struct {
	known   map[string]*flavour
	changes map[change]*flavour
	set     map[*definition]bool // all that any flavour sets
	size    int                  // of all flavours made, in settings
}

type change struct {
	from *flavour
	of   *definition
	key  string
}

func newFlavours() *flavours {
	return &flavours{known: map[string]*flavour{}, changes: map[change]*flavour{}, set: map[*definition]bool{}}
}

// with returns f with one more setting.
func (all *flavours) with(f *flavour, d *definition, s setting) *flavour {
	if known := all.changes[change{f, d, s.key}]; known != nil {
		return known
	}
	next := &flavour{settings: map[*definition]setting{}}
	if f != nil {
		next.settings = maps.Clone(f.settings)
	}
	next.settings[d], all.set[d] = s, true
	keys := make([]string, 0, len(next.settings))
	for d, s := range next.settings {
		keys = append(keys, fmt.Sprint(d.serial, "=", s.key))
		next.hasFormulas = next.hasFormulas || s.formula != nil && !isConstant(s.formula)
	}
	slices.Sort(keys)
	key := strings.Join(keys, " ")
	if all.size += len(keys); all.known[key] == nil {
		all.known[key] = next
	}
	all.changes[change{f, d, s.key}] = all.known[key]
	return all.known[key]
}

// formulaSetting returns the setting of an event to a formula that has been checked.
func formulaSetting(formula *element) setting {
	if holds, err := formula.truth(); err == nil {
		return setting{formula: formula, key: fmt.Sprint(holds)}
	}
	return setting{formula: formula, key: fmt.Sprintf("%p", formula)}
}

func valueSetting(v value) setting {
	return setting{value: v, key: fmt.Sprint(v.x.RatString(), v.rounded, v.unit)}
}
