// Package readertest checks the readers of other programs' formats.
package readertest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// Case is a file, and a part of what Describe should say of it.
type Case struct {
	Text    string
	Options reader.Options
	Want    string
}

// Check reads each case as a file of this name.
func Check(t *testing.T, r reader.Reader, name string, cases []Case) {
	t.Helper()
	for _, c := range cases {
		if got := Describe(r.Read([]input.File{{Name: name, Data: []byte(c.Text)}}, c.Options)); !strings.Contains(got, c.Want) {
			t.Errorf("%.300s\n got %s\nwant %s", c.Text, got, c.Want)
		}
	}
}

// Describe returns the error, or else the title, each component with P(down) and its label, the truth
// table of the quantity, and the notices. In the table the first component changes fastest.
func Describe(m *reader.Model, err error) string {
	if err != nil {
		return err.Error()
	}
	text := m.Quantities[0].Name + ":"
	for _, c := range m.Components {
		text += strings.TrimSuffix(fmt.Sprintf(" %s=%s(%s)", c.Name, c.Lo[1].RatString(), c.Label), "()")
	}
	const most = 6 // components in a truth table
	event, table := m.Quantities[0].Terms[0].When, ""
	evaluator := m.Circuit.Evaluator(event)
	for x := range 1 << min(len(m.Components), most) {
		evaluator.At64(func(component, _ int) uint64 { return uint64(x >> component & 1) })
		table += fmt.Sprint(evaluator.Holds64(event) & 1)
	}
	return fmt.Sprint(text, " ", table, " ", m.Notices)
}

// Fuzz starts from the cases, and wants of any text a sound model, or an error that names the file or a limit.
func Fuzz(f *testing.F, name string, cases []Case, read func([]input.File, reader.Options) (*reader.Model, error)) {
	for i, c := range cases {
		f.Add(c.Text, uint(i))
	}
	f.Fuzz(func(t *testing.T, text string, i uint) {
		m, err := read([]input.File{{Name: name, Data: []byte(text)}}, cases[i%uint(len(cases))].Options)
		if err != nil {
			if bad, ok := errors.AsType[*diag.Error](err); !errors.Is(err, diag.ErrLimit) && (!ok || bad.Pos.File == "") {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		seen := map[string]bool{"": true}
		for _, c := range m.Components {
			if seen[c.Name] || c.Lo[0].Sign() < 0 || c.Lo[1].Sign() < 0 {
				t.Fatalf("an unsound component %q in %s", c.Name, Describe(m, nil))
			}
			seen[c.Name] = true
		}
	})
}
