package regress

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
)

// update makes a file expect another answer.
func update(file input.File, expect *problem.Expect, options modelfile.Options) error {
	pos := diag.Pos{File: input.Label(file.Name)}
	if file.Name == input.Stdin {
		return diag.Errorf(pos, "only a file can be updated")
	}
	edited, err := rewrite(file, expect, options)
	if err != nil {
		return err
	}
	// Solving can take minutes, in which someone may have saved the file.
	if now, err := input.ReadRegular(file.Name); err != nil || !bytes.Equal(now, file.Data) {
		return diag.Errorf(pos, "the file changed while it was being solved, and was left alone").Advise("run the update again")
	}
	return outfile.Write(file.Name, func(w io.Writer) error {
		_, err := w.Write(edited)
		return err
	})
}

// rewrite returns the file with another expectation. Printing a YAML tree again would lose its
// layout, so the text is edited; and since YAML has more layouts than the editor knows, the
// result is read back before it is trusted.
func rewrite(file input.File, expect *problem.Expect, options modelfile.Options) ([]byte, error) {
	text, root, err := parse(file.Name, file.Data)
	if err != nil {
		return nil, err
	}
	e := editor{text: text, root: root, quote: root.Entries[0].Key.Quoted}
	if edits, ok := e.edits(expect); ok {
		edited, err := input.Splice(file.Data, edits)
		if err == nil && changesOnlyExpect(root, input.File{Name: file.Name, Data: edited}, expect, options) {
			return edited, nil
		}
	}
	return nil, diag.Errorf(diag.Pos{File: file.Name}, `"expect" cannot be rewritten without disturbing the rest of this file`).
		Advise("write it yourself, without anchors or aliases: expect: %s", editor{}.spell(expect))
}

func parse(name string, raw []byte) (text string, root *document.Node, err error) {
	if text, err = input.Decode(name, raw); err != nil {
		return "", nil, err
	}
	root, err = document.Parse(name, text)
	return text, root, err
}

func isExpect(e document.Entry) bool { return e.Key.Is("expect") }

func changesOnlyExpect(before *document.Node, edited input.File, expect *problem.Expect, options modelfile.Options) bool {
	_, after, err := parse(edited.Name, edited.Data)
	if err != nil {
		return false
	}
	others := func(root *document.Node) string {
		return (&document.Node{Kind: document.Mapping, Entries: slices.DeleteFunc(slices.Clone(root.Entries), isExpect)}).String()
	}
	p, err := modelfile.Parse([]input.File{edited}, options)
	return err == nil && others(before) == others(after) && compare(p.Expect, found{Expect: *expect}).Verdict == Passed
}

// editor works out the smallest edits of a model's text. A method that returns ok gives up on a
// layout that it does not know.
type editor struct {
	text  string
	root  *document.Node
	quote bool // the keys are in quotes, as in JSON
}

func (e editor) edits(expect *problem.Expect) (edits []input.Edit, ok bool) {
	at := slices.IndexFunc(e.root.Entries, isExpect)
	if at < 0 {
		return []input.Edit{e.appendKey(e.word("expect") + ": " + e.spell(expect))}, true
	}
	old := e.root.Entries[at]
	if edits, ok := e.replaceNumbers(old.Value, expect); ok {
		return edits, true
	}
	if old.Value.Kind == document.Mapping && !old.Value.Flow {
		return e.replaceBlock(old, e.spell(expect))
	}
	if old.Value.Kind == document.Scalar && old.Value.Text == "" {
		edit, ok := e.afterColon(old.Key, e.spell(expect))
		return []input.Edit{edit}, ok
	}
	from, to, ok := e.span(old.Value)
	return []input.Edit{{From: from, To: to, Text: e.spell(expect)}}, ok
}

func (e editor) word(text string) string {
	if e.quote {
		return `"` + text + `"`
	}
	return text
}

func (e editor) spell(expect *problem.Expect) string {
	if expect.Infeasible {
		return e.word("infeasible")
	}
	var parts []string
	for _, v := range values(expect) {
		if v.number != nil {
			parts = append(parts, e.word(v.key)+": "+e.word(v.number.RatString()))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
