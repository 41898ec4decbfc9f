package document

import (
	"errors"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/jsonscan"
)

// checkSplit recognises a value that YAML cut at a comma inside {…} or […]: a call whose
// parenthesis stays open, or a decimal whose second half became a key with no value.
func checkSplit(children []*Node, mapping bool) error {
	for i, n := range children[:max(len(children)-1, 0)] {
		if n.Kind != Scalar || n.Quoted || mapping && i%2 == 0 {
			continue
		}
		next := children[i+1]
		// In a list, [0,1] is an interval; a cut decimal shows only at the end of a fact.
		orphan := mapping && children[i+2].Kind == Scalar && children[i+2].Text == "" || !mapping && strings.Contains(n.Text, "=")
		if leavesOpen(n) || orphan && AtDecimalComma(n, next) {
			return SplitError(n, next)
		}
	}
	return nil
}

func leavesOpen(n *Node) bool { return strings.Count(n.Text, "(") > strings.Count(n.Text, ")") }

// AtDecimalComma reports whether two neighbouring scalars are digits with only a comma between.
func AtDecimalComma(a, b *Node) bool {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	return a.Text != "" && b.Text != "" && !a.Quoted && !b.Quoted && isDigit(a.Text[len(a.Text)-1]) && isDigit(b.Text[0]) &&
		a.line == b.line && int(b.column-a.column) == len([]rune(a.Text))+1
}

// SplitError says that two neighbouring scalars were meant as one.
func SplitError(a, b *Node) error {
	err := a.Errorf("inside {…} or […], YAML splits at the comma after %s", diag.Quote(a.Text))
	if AtDecimalComma(a, b) && !leavesOpen(a) {
		return err.Advise("write %s, or put the value in quotes", diag.Quote(a.Text+"."+b.Text))
	}
	return err.Advise("put the whole value in quotes")
}

// syntaxError restates a failure of the YAML library, which speaks of tokens and contexts, in
// terms of what was typed.
func syntaxError(f *file, err error) error {
	failure, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		return diag.Errorf(diag.Pos{File: f.name}, "this is not valid YAML: %s", diag.Quote(err.Error()))
	}
	if err := jsonError(f); err != nil && !strings.Contains(failure.Message, "max depth") {
		return err
	}
	mark := failure.Mark
	advice, atOpening := syntaxAdvice(failure)
	if atOpening && failure.ContextMark.Line > 0 {
		mark = failure.ContextMark
	}
	pos := diag.Pos{File: f.name, Line: mark.Line, Column: max(mark.Column, 1)}
	if failure.Stage == yaml.ReaderStage {
		pos = input.Locate(f.name, f.text, max(strings.IndexFunc(f.text, unprintable), 0))
	}
	if strings.Contains(failure.Message, "max depth") {
		return tooDeep(pos)
	}
	offset := Offset(f.text, pos)
	line := lineAt(f.text, offset)
	if typed := typingAdvice(line, f.text[offset:]); typed != "" {
		advice = typed
	}
	return diag.Errorf(pos, "%s is not valid YAML (%s)", diag.Quote(strings.TrimSpace(line)), failure.Message).Advise("%s", advice)
}

// jsonError returns the fault of a text that begins like JSON, for the JSON parser finds its
// place better. It returns nil for any other text.
func jsonError(f *file) error {
	text := strings.TrimSpace(f.text)
	for strings.HasPrefix(text, "//") {
		_, text, _ = strings.Cut(text, "\n")
	}
	body, isObject := strings.CutPrefix(text, "{")
	if body = strings.TrimSpace(body); !isObject || !strings.HasPrefix(body, `"`) && !strings.HasPrefix(body, "/") {
		return nil
	}
	at, failure := jsonscan.Fault(f.text)
	if failure == nil {
		return nil
	}
	err := diag.Errorf(input.Locate(f.name, f.text, at), "%s is not valid JSON (%v)", diag.Quote(strings.TrimSpace(lineAt(f.text, at))), failure)
	if f.text[at] == '/' {
		return err.Advise("put a fraction in quotes, and remove comments")
	}
	return err.Advise("check the commas, quotes and brackets up to here")
}

func lineAt(text string, offset int) string {
	line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:offset], '\n')+1:], "\n")
	return line
}

// unprintable reports the characters that a YAML file may not hold.
func unprintable(r rune) bool {
	return r < ' ' && r != '\n' && r != '\t' || 0x7f <= r && r < 0xa0 && r != 0x85 || r == 0xfffe || r == 0xffff
}

// syntaxAdvice also says whether the fault lies where the construct opened, not where the
// parser gave up.
func syntaxAdvice(failure *yaml.LoadError) (advice string, atOpening bool) {
	says := func(text string) bool { return strings.Contains(failure.Message, text) }
	switch {
	case failure.Stage == yaml.ReaderStage:
		return "remove the invisible character", false
	case says("',' or"):
		return "close this bracket, and separate the items in it by commas", true
	case says("expected ':'"):
		return "write KEY: VALUE, with a space after the colon, or indent the line if it continues the one above", true
	case says("end of stream"):
		return "close this quotation", true
	case says("escape"):
		return "use single quotes, in which a backslash is an ordinary character", false
	case says("mapping values"):
		return "check the indentation and the space after each colon, and put a value that holds a colon in quotes", false
	}
	return "check the indentation, and put a value that begins with a sign or a quote in quotes as a whole", false
}

// typingAdvice names the faults that can be seen in the line itself; rest begins at the fault.
func typingAdvice(line, rest string) string {
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	switch {
	case strings.Contains(indent, "\t"):
		return "indent with spaces, not tabs"
	case strings.HasPrefix(rest, "```"):
		return "remove the lines of backticks that came with the copied text"
	case strings.HasPrefix(rest, "`"):
		return "put a value that begins with a backtick in quotes as a whole"
	}
	return ""
}
