// Package modelfile compiles the files of a model into a problem.Problem, and refuses whatever
// has no meaning with the place, the cause and what to do.
//
// The files come in through read.go. Each section of a YAML or JSON document then has a file of
// its own here; a fault tree enters as if a document had imported it.
package modelfile

import (
	"io"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/openpsa"
)

// Options override what the files say. The zero value overrides nothing.
type Options struct {
	Top    string
	Time   *big.Rat
	Event  string
	Stdin  io.Reader
	Limits problem.Limits // a field that is 0 takes its default
}

// File is the name of a file and its bytes as they are stored.
type File = openpsa.File

// Load reads one YAML or JSON file, or the Open-PSA files of one model.
func Load(paths []string, options Options) (*problem.Problem, error) {
	files := make([]File, len(paths))
	for i, path := range paths {
		data, err := input.Read(path, options.Stdin)
		if err != nil {
			return nil, err
		}
		files[i] = File{Name: path, Data: data}
	}
	return Parse(files, options)
}

// Parse is Load for files that have been read. An import is sought beside the file's name.
func Parse(files []File, options Options) (*problem.Problem, error) {
	if len(files) == 0 {
		return nil, diag.Errorf(diag.Pos{}, "no model was given").Advise("name a YAML, JSON or Open-PSA file")
	}
	for _, f := range files {
		if IsXML(f) {
			continue
		}
		if len(files) > 1 {
			return nil, diag.Errorf(diag.Pos{File: input.Label(f.Name)}, "only Open-PSA files can form one model together").
				Advise("give a YAML or JSON model by itself")
		}
		return parseDocument(f, options)
	}
	return newCompiler(options).compileTree(files)
}

func parseDocument(f File, options Options) (*problem.Problem, error) {
	text, err := input.Decode(f.Name, f.Data)
	if err != nil {
		return nil, err
	}
	root, err := document.Parse(input.Label(f.Name), text)
	if err != nil {
		return nil, err
	}
	c := newCompiler(options)
	c.problem.Files, c.folder = []string{f.Name}, filepath.Dir(f.Name)
	return c.compile(root)
}

// Compile checks and compiles a document that a program built.
func Compile(root *document.Node) (*problem.Problem, error) {
	return newCompiler(Options{}).compile(root)
}

// IsXML tells an Open-PSA file by its name, or else by its first character, which may follow a
// byte order mark and be padded with zeros. Only the merge key of YAML begins with "<" too.
func IsXML(f File) bool {
	if strings.EqualFold(filepath.Ext(f.Name), ".xml") {
		return true
	}
	for i, b := range f.Data {
		if strings.IndexByte(" \t\r\n\x00\xef\xbb\xbf\xfe\xff", b) < 0 {
			return b == '<' && (i+1 == len(f.Data) || f.Data[i+1] != '<')
		}
	}
	return false
}
