package modelfile

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/openpsa"
)

// readImport takes the components and the quantity from the fault tree that a document names.
func (c *compiler) readImport() error {
	for _, key := range []string{"components", "system", "failure", "value"} {
		if c.sections.has(key) {
			return c.sections[key].Key.Errorf(`%q cannot stand beside "import": the tree gives the components and the quantity`, key).
				Advise(`remove it; "top" picks a gate, and --event bounds any other event`)
		}
	}
	n := c.sections.value("import")
	paths := n.Items
	if len(paths) == 0 {
		paths = []*document.Node{n}
	}
	files, err := each(paths, c.importFile)
	if err != nil {
		return err
	}
	top := c.options.Top
	if n := c.sections.value("top"); n != nil && top == "" {
		if top, err = readName(n, "a gate"); err != nil {
			return err
		}
	}
	return c.adoptTree(files, top)
}

func (c *compiler) importFile(n *document.Node) (openpsa.File, error) {
	if n.Kind != document.Scalar || n.Text == "" {
		return openpsa.File{}, wrongShape(n, `"import"`, "the name of an Open-PSA file, or a list of them", "tree.xml")
	}
	// A model written on Windows should load anywhere.
	path := filepath.FromSlash(strings.ReplaceAll(n.Text, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.folder, path)
	}
	data, err := input.ReadRegular(path)
	if err != nil {
		return openpsa.File{}, importError(n, path, err)
	}
	file := openpsa.File{Name: path, Data: data}
	if !IsXML(file) {
		return file, n.Errorf("%s is not an Open-PSA file", diag.Quote(n.Text)).Advise("only fault trees in XML can be imported")
	}
	return file, nil
}

// importError moves the blame for an unreadable file to the line that names it.
func importError(n *document.Node, path string, err error) error {
	if bad, ok := errors.AsType[*diag.Error](err); ok {
		return n.Errorf("cannot import %q: %s", path, bad.Cause).Advise("name it relative to the folder of this file")
	}
	return diag.At(n.Pos(), err)
}

// adoptTree makes a tree the problem, and its gates the named events.
func (c *compiler) adoptTree(files []openpsa.File, top string) error {
	tree, err := openpsa.Read(files, openpsa.Options{Top: top, Time: c.time})
	if err != nil {
		return err
	}
	p := c.problem
	for _, f := range files {
		p.Files = append(p.Files, f.Name)
	}
	p.Name, p.Quantity, p.Notices = tree.Problem.Name, tree.Problem.Quantity, tree.Problem.Notices
	p.Components, p.Circuit, p.Terms = tree.Problem.Components, tree.Problem.Circuit, tree.Problem.Terms
	for _, name := range slices.Sorted(maps.Keys(tree.Gates)) {
		c.events = append(c.events, namedEvent{name: name, ref: tree.Gates[name]})
	}
	c.imported = true
	return nil
}
