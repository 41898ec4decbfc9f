// Package starter holds the models that are built into the program, so that someone with only
// the binary has a file to start from.
package starter

import (
	"embed"
	"io/fs"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
)

//go:embed *.yaml
var files embed.FS

// Example is the text of a model, whose first line is a comment on what it shows.
type Example struct{ Name, Text string }

// Summary says in a line what the example shows.
func (e Example) Summary() string {
	first, _, _ := strings.Cut(e.Text, "\n")
	return strings.TrimSpace(strings.TrimPrefix(first, "#"))
}

// All returns the examples in the order of their names.
func All() []Example {
	// Embedded files cannot fail to be listed or read.
	paths, _ := fs.Glob(files, "*.yaml")
	examples := make([]Example, len(paths))
	for i, path := range paths {
		text, _ := files.ReadFile(path)
		examples[i] = Example{Name: strings.TrimSuffix(path, ".yaml"), Text: string(text)}
	}
	return examples
}

// Find returns the example of a name, which may end in ".yaml".
func Find(name string) (Example, error) {
	examples := All()
	var known []string
	for _, e := range examples {
		known = append(known, e.Name)
	}
	i, err := names.NewIndex(known).Resolve(diag.Pos{}, "example", strings.TrimSuffix(name, ".yaml"))
	if err != nil {
		return Example{}, err
	}
	return examples[i], nil
}
