// Package names finds what a user meant by a name, in the same way for every reader: the exact
// name; failing that, the only one that differs in letter case; failing that, an error that
// suggests the nearest.
package names

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"github.com/relbound/relbound/internal/base/diag"
)

// shortList is the most names that a message lists, and that are searched without a map.
const shortList = 8

// several marks a folded name that more than one name shares.
const several = -1

// Index looks names up in a list. It is safe for concurrent use.
type Index struct {
	names         []string
	exact, folded map[string]int // nil for a short list
}

// NewIndex indexes a list, which must not change afterwards. Of equal names, the first counts.
func NewIndex(names []string) *Index {
	x := &Index{names: names}
	if len(names) <= shortList {
		return x
	}
	x.exact, x.folded = make(map[string]int, len(names)), make(map[string]int, len(names))
	for i, name := range names {
		if _, repeated := x.exact[name]; repeated {
			continue
		}
		x.exact[name] = i
		key := Fold(name)
		if _, taken := x.folded[key]; taken {
			x.folded[key] = several
		} else {
			x.folded[key] = i
		}
	}
	return x
}

// Find returns the position of the name that is meant, if there is exactly one.
func (x *Index) Find(name string) (int, bool) {
	if x.exact != nil {
		if i, ok := x.exact[name]; ok {
			return i, true
		}
		i, ok := x.folded[Fold(name)]
		return i, ok && i != several
	}
	for i, known := range x.names {
		if known == name {
			return i, true
		}
	}
	if alike := x.alike(name); len(alike) == 1 {
		return alike[0], true
	}
	return 0, false
}

// Resolve is Find with an error at pos. Kind says what is sought: "component", "state of A".
func (x *Index) Resolve(pos diag.Pos, kind, name string) (int, error) {
	if i, ok := x.Find(name); ok {
		return i, nil
	}
	if alike := x.alike(name); len(alike) > 1 {
		return 0, diag.Errorf(pos, "%s could mean %s or %s", diag.Quote(name),
			diag.Quote(x.names[alike[0]]), diag.Quote(x.names[alike[1]])).Advise("match the letter case of one")
	}
	err := diag.Errorf(pos, "%s is not a known %s", diag.Quote(name), kind)
	if near, ok := Nearest(name, x.names); ok {
		return 0, err.Advise("did you mean %s?", diag.Quote(near))
	}
	if len(x.names) == 0 {
		return 0, err
	}
	return 0, err.Advise("use one of %s", List(x.names))
}

// alike returns the positions of the names that differ from name in letter case at most.
func (x *Index) alike(name string) []int {
	var found []int
	key := Fold(name)
	for i, known := range x.names {
		if Fold(known) == key {
			found = append(found, i)
		}
	}
	return found
}

// Fold returns a form that is equal for names that differ only in letter case, or in whether an
// accent is stored with its letter or after it.
func Fold(name string) string {
	return strings.Map(func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }, norm.NFC.String(name))
}

// Nearest returns the candidate that name is most likely a misspelling of, if any is close.
func Nearest(name string, candidates []string) (nearest string, ok bool) {
	const longest = 100 // the distance is quadratic, and nobody types more than this
	key := Fold(name)
	length := utf8.RuneCountInString(key)
	// A swap of neighbours costs two edits; in a name of one letter, any edit is another name.
	allowed := min(length-1, max(2, length/3))
	for _, candidate := range candidates {
		if length > longest || len(candidate) > utf8.UTFMax*longest {
			continue
		}
		if d := levenshtein.ComputeDistance(key, Fold(candidate)); d <= allowed {
			nearest, ok, allowed = candidate, true, d-1
		}
	}
	return nearest, ok
}

// List quotes names for a message, and counts the rest of a long list.
func List(names []string) string {
	const shown = 2 * shortList
	quoted := slices.Clone(names)
	for i := range min(len(names), shown) {
		quoted[i] = diag.Quote(names[i])
	}
	return Join(quoted, shown)
}

// Join lists at most so many names as they are, and counts the rest.
func Join(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}
