package modelfile

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/openpsa"
	"github.com/relbound/relbound/internal/read/reader"
)

// twoQuantities is a second format. It reads any file as tree.xml, with its gate "pumps" as a quantity too.
type twoQuantities struct{}

func (twoQuantities) Format() reader.Format {
	return reader.Format{Name: "Gates", Extensions: []string{".gates", ".side"}, InFolders: []string{".gates"}}
}

func (twoQuantities) Recognises(data []byte) bool { return bytes.HasPrefix(data, []byte("#gates")) }

func (twoQuantities) Read(_ []input.File, options reader.Options) (*reader.Model, error) {
	data, err := input.Read("testdata/tree.xml", nil)
	if err != nil {
		return nil, err
	}
	m, err := openpsa.Reader{}.Read([]input.File{{Data: data}}, options)
	if err == nil {
		terms := []problem.Term{{When: m.Gates["pumps"], Gives: number.Int(1)}}
		m.Quantities = append(m.Quantities, problem.NamedQuantity{Name: "pumps", Quantity: problem.Failure, Terms: terms})
	}
	return m, err
}

func TestAListedFormatIsReadEverywhere(t *testing.T) {
	defer func(listed []reader.Reader) { readers = listed }(readers)
	readers = append(slices.Clip(readers), twoQuantities{})
	side := filepath.Join(t.TempDir(), "m.side")
	if err := errors.Join(os.WriteFile(side, nil, 0o600), os.WriteFile(side+".GATES", nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"by content.xml": "#gates", "by extension.side": "", "imported.yaml": "import: " + side} {
		p, err := Parse([]input.File{{Name: name, Data: []byte(text)}}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		q := p.WithQuantity(p.Quantities[1])
		if got := truthTable(p, p.Terms[0].When) + " " + q.Name + " " + truthTable(q, q.Terms[0].When); got != "01010111 pumps 00000011" {
			t.Errorf("%s: got %s", name, got)
		}
	}
	if found, err := FindModels([]string{filepath.Dir(side)}); err != nil || !slices.Equal(found, []string{side + ".GATES"}) {
		t.Errorf("the folder gives %q, %v", found, err)
	}
	if _, err := Parse([]input.File{{Name: "a.xml"}, {Name: "b.side"}}, Options{}); err == nil || !strings.HasPrefix(err.Error(), "b.side: this is Gates") {
		t.Errorf("two formats give %v", err)
	}
}
