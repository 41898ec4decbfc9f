package openpsa

import (
	"errors"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
)

// maxIncludes bounds how often files are read, for ten that each include the next ten times would never end.
const maxIncludes = 2000

// loader parses the files of a model, with what they include in place.
type loader struct {
	files    []string
	seen     map[string]bool // by real path
	open     []string        // the chain of includes, by real path
	folder   string          // of the file that the user named; no include leads out of it
	includes int
	elements int // in included files
	bytes    int
}

// load returns the root of a file that the user named, or nil if an earlier one has included it.
func (l *loader) load(file input.File) (*element, error) {
	resolved := realPath(file.Name)
	if l.seen[resolved] && file.Name != input.Stdin {
		return nil, nil
	}
	l.files, l.seen[resolved] = append(l.files, file.Name), true
	l.folder, l.open = realPath(filepath.Dir(file.Name)), []string{resolved}
	doc, err := parse(file, false)
	if err != nil {
		return nil, err
	}
	return doc.root, l.expand(doc, file.Name)
}

// realPath is the same for all names of one file.
func realPath(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		return target
	}
	return name
}

// expand replaces each include of a document by what it names.
func (l *loader) expand(doc *document, name string) error {
	for _, parent := range doc.including {
		var children []*element
		for _, e := range parent.children {
			if e.tag != "include" {
				children = append(children, e)
				continue
			}
			included, err := l.include(e, parent, name)
			if err != nil {
				return err
			}
			children = append(children, included...)
		}
		parent.children = children
	}
	return nil
}

func (l *loader) include(e, parent *element, from string) ([]*element, error) {
	name, err := l.locate(e, from)
	if err != nil {
		return nil, err
	}
	steps, err := pointerOf(e)
	if err != nil {
		return nil, err
	}
	// Outside all containers, a second reading of a whole file could only define its names again.
	resolved, whole := realPath(name), len(steps) == 0 || len(steps) == 2 && steps[1] == "*"
	switch {
	case slices.Contains(l.open, resolved):
		return nil, e.errorf("makes %s include itself", diag.Quote(name)).Advise("break the loop")
	case l.seen[resolved] && whole && (parent.tag == rootTag || parent.tag == "model-data"):
		return nil, nil
	case !l.seen[resolved]:
		l.files, l.seen[resolved] = append(l.files, name), true
	}
	doc, err := l.parseIncluded(e, name)
	if err != nil {
		return nil, err
	}
	l.open = append(l.open, resolved)
	err = l.expand(doc, name)
	l.open = l.open[:len(l.open)-1]
	if err != nil {
		return nil, err
	}
	return selected(e, doc.root, steps)
}

// locate returns the name of the file that an include in another file names.
func (l *loader) locate(e *element, from string) (string, error) {
	written, _ := e.attribute("file")
	if href, ok := e.attribute("href"); ok {
		written = href
		if unescaped, err := url.PathUnescape(href); err == nil {
			written = unescaped
		}
	}
	path := filepath.FromSlash(strings.ReplaceAll(written, `\`, "/"))
	name := path
	if !filepath.IsAbs(path) {
		name = filepath.Join(filepath.Dir(from), path)
	}
	switch within, err := filepath.Rel(l.folder, realPath(name)); {
	case written == "":
		return "", e.errorf("names no file").Advise(`add file="…"`)
	case from == input.Stdin:
		return "", e.errorf("is not followed in standard input, which has no folder").Advise("name the model's file instead")
	case err != nil || !filepath.IsLocal(within) || strings.Contains(written, ":") && !filepath.IsAbs(path):
		return "", e.errorf("names %s, which is not a file in or below the model's folder", diag.Quote(written)).
			Advise("move the file there, or remove the include and " + joinAdvice)
	}
	return name, nil
}

func (l *loader) parseIncluded(e *element, name string) (*document, error) {
	data, err := input.ReadRegular(name)
	if bad, ok := errors.AsType[*diag.Error](err); ok {
		return nil, e.errorf("cannot read %q: %s", name, bad.Cause).Advise("name it relative to the folder of this file")
	} else if err != nil {
		return nil, diag.At(e.pos, err)
	}
	doc, err := parse(input.File{Name: name, Data: data}, true)
	if err != nil {
		return nil, err
	}
	l.includes, l.elements, l.bytes = l.includes+1, l.elements+doc.elements, l.bytes+len(data)
	if l.includes > maxIncludes || l.elements > maxElements || l.bytes > input.MaxBytes {
		return nil, diag.Limitf("%s: the includes come to more than %d files, %d elements or %d MiB", e.pos, maxIncludes, maxElements, input.MaxBytes>>20)
	}
	return doc, nil
}

var plainPointer = regexp.MustCompile(`^xpointer\(((?:/(?:[\w-]+|\*))+)\)$`)

// pointerOf returns the tags on the way to what an XInclude selects, or nil for the whole file.
func pointerOf(e *element) ([]string, error) {
	if mode, ok := e.attribute("parse"); ok && mode != "xml" {
		return nil, e.errorf("has parse=%s", diag.Quote(mode)).Advise("only XML can be included")
	}
	pointer, _ := e.attribute("xpointer")
	if pointer == "" || pointer == "element(/1)" {
		return nil, nil
	}
	match := plainPointer.FindStringSubmatch(pointer)
	if match == nil {
		return nil, e.errorf("has xpointer=%s, which is not supported", diag.Quote(pointer)).Advise("give a plain path, as in xpointer(/opsa-mef/*)")
	}
	return strings.Split(match[1], "/")[1:], nil
}

// selected returns the elements at the end of a path. The root of a model stands for its content.
func selected(include, root *element, steps []string) ([]*element, error) {
	found := []*element{root}
	for depth, step := range steps {
		var next []*element
		for _, e := range found {
			if depth > 0 {
				next = append(next, e.children...)
			} else {
				next = append(next, e)
			}
		}
		found = slices.DeleteFunc(next, func(e *element) bool { return step != "*" && !strings.EqualFold(step, e.spelling) })
	}
	switch {
	case len(found) == 0:
		return nil, include.errorf("selects nothing in %s", root.pos.File).Advise("correct its xpointer")
	case found[0].tag == rootTag:
		return root.children, nil
	}
	return found, nil
}
