// Package modelfile compiles the files of a model into a problem.Problem, and refuses whatever
// has no meaning with the place, the cause and what to do.
//
// Each section of a YAML or JSON document has a file of its own here. A model in another format
// (formats.go) is compiled as if a document had imported it.
package modelfile

import (
	"cmp"
	"io"
	"math/big"
	"path/filepath"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// Options override what the files say. The zero value overrides nothing.
type Options struct {
	Top          string
	Time         *big.Rat
	Event        string
	Given        string
	Beta, Target *big.Rat
	Sequences    []string // the event-tree sequences whose union is the quantity
	AllSequences bool     // every sequence is wanted, in Problem.Quantities
	Network      reader.Network
	Groups       Grouping                 // replaces "dependent"
	Dependent    *document.Node           // likewise, in the form of that key
	Gates        func(tops, all []string) // as in reader.Options
	Stdin        io.Reader
	Limits       problem.Limits // a field that is 0 takes its default

	timeVaried bool
}

// with returns the options that also set these parameters.
func (o Options) with(settings problem.Settings) Options {
	if time := settings[problem.Time]; time != nil {
		o.Time, o.timeVaried = time, true
	}
	o.Beta = cmp.Or(settings[problem.Beta], o.Beta)
	return o
}

// Load reads one YAML or JSON file, or the files of one model in another format.
func Load(paths []string, options Options) (*problem.Problem, error) {
	files := make([]input.File, len(paths))
	for i, path := range paths {
		data, err := input.Read(path, options.Stdin)
		if err != nil {
			return nil, err
		}
		files[i] = input.File{Name: path, Data: data}
	}
	return Parse(files, options)
}

// Parse is Load for files that have been read. An import is sought beside the file's name.
func Parse(files []input.File, options Options) (*problem.Problem, error) {
	if len(files) == 0 {
		return nil, diag.Errorf(diag.Pos{}, "no model was given").Advise("name a file that is YAML, JSON, %s", formatNames())
	}
	if options.Limits.Points < 0 || options.Limits.Nodes < 0 {
		return nil, diag.Errorf(diag.Pos{}, "a limit on points or nodes cannot be negative")
	}
	c := newCompiler(options)
	c.problem.Recompile = func(settings problem.Settings) (*problem.Problem, error) {
		return Parse(files, options.with(settings))
	}
	own := slices.IndexFunc(files, func(f input.File) bool { return ReaderOf(f) == nil })
	switch {
	case own < 0:
		return c.run(func() error { return c.adopt(files) })
	case len(files) > 1:
		return nil, diag.Errorf(diag.Pos{File: input.Label(files[own].Name)}, "only fault trees in other formats can form one model together").
			Advise("give a YAML or JSON model by itself")
	}
	return c.compileFile(files[0])
}

func (c *compiler) compileFile(f input.File) (*problem.Problem, error) {
	text, err := input.Decode(f.Name, f.Data)
	if err != nil {
		return nil, err
	}
	root, err := document.Parse(input.Label(f.Name), text)
	if err != nil {
		return nil, err
	}
	c.problem.Files, c.folder = []string{f.Name}, filepath.Dir(f.Name)
	return c.compile(root)
}

// Compile checks and compiles a document that a program built.
func Compile(root *document.Node) (*problem.Problem, error) {
	return newCompiler(Options{}).compile(root)
}
