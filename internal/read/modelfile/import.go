package modelfile

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/input"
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
	return c.adopt(files)
}

func (c *compiler) importFile(n *document.Node) (input.File, error) {
	if n.Kind != document.Scalar || n.Text == "" {
		return input.File{}, wrongShape(n, `"import"`, "the name of a file, or a list of them", "tree.xml")
	}
	// A model written on Windows should load anywhere.
	path := filepath.FromSlash(strings.ReplaceAll(n.Text, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.folder, path)
	}
	data, err := input.ReadRegular(path)
	if err != nil {
		return input.File{}, importError(n, path, err)
	}
	file := input.File{Name: path, Data: data}
	if ReaderOf(file) == nil {
		return file, n.Errorf("%s is in no format that can be imported", diag.Quote(n.Text)).Advise("name a file that is %s", formatNames())
	}
	return file, nil
}

// importError reports an unreadable file at the line that names it.
func importError(n *document.Node, path string, err error) error {
	if bad, ok := errors.AsType[*diag.Error](err); ok {
		return n.Errorf("cannot import %q: %s", path, bad.Cause).Advise("name it relative to the folder of this file")
	}
	return diag.At(n.Pos(), err)
}

// adopt makes a model in another format the problem, and its gates the named events.
// Each of the files must have a reader.
func (c *compiler) adopt(files []input.File) error {
	r := ReaderOf(files[0])
	for _, f := range files[1:] {
		if first, other := r.Format().Name, ReaderOf(f).Format().Name; other != first {
			return diag.Errorf(diag.Pos{File: input.Label(f.Name)}, "this is %s, and the file before it is %s", other, first).
				Advise("give the files of one model in one format")
		}
	}
	options, err := c.readerOptions()
	if err != nil {
		return err
	}
	m, err := r.Read(files, options)
	if err != nil {
		return err
	}
	p := c.problem.WithQuantity(m.Quantities[0])
	p.Files, p.Notices = append(p.Files, m.Files...), m.Notices
	p.Components, p.Circuit, p.Quantities, p.CommonCauses = m.Components, m.Circuit, m.Quantities, m.CommonCauses
	for _, name := range slices.Sorted(maps.Keys(m.Gates)) {
		c.events = append(c.events, namedEvent{name: name, label: m.GateLabels[name], ref: m.Gates[name]})
	}
	c.problem, c.imported, c.others = p, true, m.Others
	if m.Rounded {
		c.round(number.TenTo(-bigmath.Digits))
	}
	if slices.ContainsFunc(m.Components, func(component problem.Component) bool { return component.Kind == problem.BasicEvent }) {
		return c.refuseSettings(networkKeys, "this is a fault tree")
	}
	return nil
}
