package document

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
)

func TestParseKeepsTextAndOrder(t *testing.T) {
	for text, want := range map[string]string{
		"b: 0.10\na: 1e-400\nc: 010\nd: no\n":                                     "{b: 0.10, a: 1e-400, c: 010, d: no}",
		"a: 0,9\nb: [1, {c: '2'}]":                                                "{a: 0,9, b: [1, {c: 2}]}",
		"a: !!str 1\nb: >\n  x\n  y\n":                                            "{a: 1, b: x y}",
		"a: &x [1]\nb: *x":                                                        "{a: [1], b: [1]}",
		"a: &x {p: 1, q: 2}\nb: {<<: *x, r: 3, p: 4}":                             "{a: {p: 1, q: 2}, b: {p: 4, q: 2, r: 3}}",
		"a: {<<: [{p: 1}, {p: 2, q: 3}]}":                                         "{a: {p: 1, q: 3}}",
		"---\na: 1\n...\n---\n":                                                   "{a: 1}",
		"a: &x {p: 1, q: 2}\nb: {r: 3, q: 4, <<: *x}":                             "{a: {p: 1, q: 2}, b: {p: 1, q: 4, r: 3}}",
		"a: &x {q: 2, <<: {p: 1}}\nb:\n  q: 3\n  <<: *x":                          "{a: {p: 1, q: 2}, b: {p: 1, q: 3}}",
		"# c\n\n%YAML  1.2 # c\n%TAG !e! tag:e,2000:\n%OTHER x\n---\na: 1\n...\n": "{a: 1}",
		"%YAML 1.2\n---\na: 1\n":                                                  "{a: 1}",
		"a: {p: 1,2: 3}":                                                          "{a: {p: 1, 2: 3}}",
		"{\"a\"\n\t:1.0E+2,\"\\ud83d\\ude42\\/\":[true]}\n":                       "{a: 1.0E+2, 🙂/: [true]}",
		"{\"a\": 1, # a comment\n}":                                               "{a: 1}",
		"a:\n\u00a0\u00a0b:\u00a01":                                               "{a: {b: 1}}",
		"# nothing\n":                                                             "",
	} {
		if n, err := Parse("f", text); err != nil || n.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, n, err, want)
		}
	}
}

func TestPosAtFindsTheCharacterInTheFile(t *testing.T) {
	for text, want := range map[string]string{
		"ü: é or X":                           "f:1:9",
		"k: \"A or  X\"":                      "f:1:11",
		"k: 'it''s X'":                        "f:1:11",
		"k: A or\n\n   B or X":                "f:3:9",
		"k: >-  # A X\n  A or\n  X\n":         "f:3:3",
		"{\n\t\"é\": \"A or\\tX\"\n}":         "f:2:14",
		"{\"k\": \"\\u00e9 or X\", \"é\": 1}": "f:1:7", // an escape hides the character: the value's start
	} {
		root, err := Parse("f", text)
		if err != nil {
			t.Fatal(err)
		}
		n := root.Entries[0].Value
		if got := n.PosAt(strings.Index(n.Text, "X")).String(); got != want {
			t.Errorf("X in %q is at %s, want %s", text, got, want)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range []struct{ text, place, advice string }{
		{"a:\n\tb: 1", "f:2:1", "indent with spaces, not tabs"},
		{"a: {b: 1\nc: 2", "f:1:4", "close this bracket"},
		{"a: 'b\nc: 2", "f:1:4", "close this quotation"},
		{"a: 1\nb:2\nc: 3", "f:2:1", "with a space after the colon"},
		{"```yaml\na: 1\n```", "f:1:1", "remove the lines of backticks"},
		{"{\n \"a\": \"x\"\n \"b\": 2\n}", "f:3:2", "check the commas"},
		{"{\n // why\n \"a\": 1\n}", "f:2:2", "remove comments"},
		{"a: b: c", "f:1:5", "put a value that holds a colon in quotes"},
		{"a: `B C` or D", "f:1:4", "put a value that begins with a backtick in quotes"},
		{"a: \"C:\\models\"", "f:1:7", "use single quotes"},
		{"a:\n    b: 1\n  c: 2", "f:3:3", "check the indentation"},
		{"a: 1\nb: \x1b[2J", "f:2:4", "remove the invisible character"},
		{"// mine\n{\n \"a\": 1,\n \"b\": 2}", "f:1:1", "remove comments"},
		{"a: !B and C", "f:1:4", `write "not" for a negation`},
		{"a: ! B", "f:1:4", `write "not" for a negation`},
		{"a: !!B C", "f:1:4", `takes "!!B" for a tag`},
		{"a: &x [*x]", "f:1:8", "stands inside the value that it names"},
		{"a: 1\n---\nb: 2", "f:3:1", "keep one model in each file"},
		{"a: 1\nb: 2\na: 3", "f:3:1", `"a" is given twice, here and on line 1`},
		{"{\"a\": 1,\n \"a\": 2}", "f:2:2", `"a" is given twice, here and on line 1`},
		{"[a]: 1", "f:1:1", "cannot be a key"},
		{"<<: 1", "f:1:1", "merges mappings"},
		{"a: {b: 0,9, c: 0,9}", "f:1:8", `YAML splits at the comma after "0"; write "0.9"`},
		{"a: {b: 1,5e-3}", "f:1:8", `write "1.5e-3"`},
		{"a: {when: atleast(2, A, B)}", "f:1:11", `after "atleast(2"; put the whole value in quotes`},
		{"a: [positive(A, B)]", "f:1:5", `after "positive(A"; put the whole value in quotes`},
		{"a: [P(A) = 0,5]", "f:1:5", `write "P(A) = 0.5"`},
	} {
		_, err := Parse("f", c.text)
		if err == nil || !strings.HasPrefix(err.Error(), c.place+": ") || !strings.Contains(err.Error(), c.advice) {
			t.Errorf("%q: %v; want %s and %q", c.text, err, c.place, c.advice)
		}
	}
}

func TestLimits(t *testing.T) {
	bomb := func(seed string, levels int) string {
		text := "a0: &a0 " + seed + "\n"
		for i := range levels {
			text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
		}
		return text
	}
	nest := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	for name, text := range map[string]string{
		"aliases of many values": bomb("x", 30),
		"aliases of long text":   bomb(strings.Repeat("x", 1<<12), 4),
		"many values":            strings.Repeat(",", MaxValues+1),
		"nesting":                nest(MaxDepth + 1),
		"nesting in JSON":        `{"a": ` + nest(MaxDepth) + "}",
		"nesting without end":    strings.Repeat("[", 20_000),
	} {
		if _, err := Parse("f", text); !errors.Is(err, diag.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := Parse("f", nest(MaxDepth)); err != nil {
		t.Errorf("nesting at the limit: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"a: &x {b: [1, 'c']}\nd: {<<: *x}\ne: |\n  f\n", `{"a": [null, "\u00e9"]}`, "? a\n: - b", "a: {b: 0,9}"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		root, err := Parse("f", strings.ToValidUTF8(text, "?"))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") || strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Errorf("the message %q lacks a place or is unsafe to print", err)
			}
			return
		}
		for _, e := range root.Entries {
			if at := e.Value.PosAt(len(e.Value.Text)); at.Line < e.Value.Pos().Line {
				t.Errorf("the value at %v ends at %v", e.Value.Pos(), at)
			}
		}
	})
}
