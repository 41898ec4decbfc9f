package modelfile

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/expr"
)

// fields are the entries of a mapping whose keys are fixed, under their lower-case spelling.
type fields map[string]document.Entry

// readFields checks that n is a mapping with none but the allowed keys. What names it in messages.
func readFields(n *document.Node, what string, allowed ...string) (fields, error) {
	if n.Kind != document.Mapping {
		return nil, n.Errorf("%s must be a mapping, not %s", what, describe(n)).
			Advise("write KEY: VALUE, with a space after the colon; the keys are %s", names.List(allowed))
	}
	index := names.NewIndex(allowed)
	found := make(fields, len(n.Entries))
	for _, e := range n.Entries {
		if err := checkColon(e); err != nil {
			return nil, err
		}
		i, err := index.Resolve(e.Key.Pos(), "key of "+what, e.Key.Text)
		if err != nil {
			return nil, err
		}
		if first, repeated := found[allowed[i]]; repeated {
			return nil, givenTwice(e.Key, first.Key)
		}
		found[allowed[i]] = e
	}
	return found, nil
}

// value returns the value of a key, or nil if the key is absent or has none.
func (f fields) value(key string) *document.Node {
	if n := f[key].Value; n != nil && !n.IsNull() {
		return n
	}
	return nil
}

func (f fields) has(key string) bool { return f.value(key) != nil }

// require checks that the mapping n, whose fields these are, gives each of the keys a value.
func (f fields) require(n *document.Node, what string, keys ...string) error {
	for _, key := range keys {
		if !f.has(key) {
			return n.Errorf("%s lacks %q", what, key).Advise("it needs %s", names.List(keys))
		}
	}
	return nil
}

// checkColon catches {down:0.1}, which YAML reads as one key with no value.
func checkColon(e document.Entry) error {
	if before, after, found := strings.Cut(e.Key.Text, ":"); found && e.Value.IsNull() {
		return e.Key.Errorf("%s lacks a space after its colon", diag.Quote(e.Key.Text)).Advise("write %s", diag.Quote(before+": "+after))
	}
	return nil
}

func givenTwice(second, first *document.Node) error {
	return second.Errorf("%s is given twice%s", diag.Quote(second.Text), hereAndAt(first.Pos())).Advise("remove one")
}

// hereAndAt ends a message with the line of an earlier place, if it has one.
func hereAndAt(first diag.Pos) string {
	if line := first.Line; line != 0 {
		return fmt.Sprintf(", here and on line %d", line)
	}
	return ""
}

func wrongShape(n *document.Node, what, shape, example string) error {
	return n.Errorf("%s must be %s, not %s", what, shape, describe(n)).Advise("write it like %s", example)
}

func describe(n *document.Node) string {
	switch {
	case n.IsNull():
		return "empty"
	case n.Kind == document.List:
		return "the list " + diag.Quote(n.String())
	case n.Kind == document.Mapping:
		return "the mapping " + diag.Quote(n.String())
	}
	return diag.Quote(n.Text)
}

// items returns the items of a list. An absent list, n == nil, has none.
func items(n *document.Node, what, example string) ([]*document.Node, error) {
	switch {
	case n == nil:
		return nil, nil
	case n.Kind != document.List:
		return nil, wrongShape(n, what, "a list", example)
	}
	return n.Items, nil
}

// readName returns a name. Only expressions need backticks, but they do no harm elsewhere.
func readName(n *document.Node, what string) (string, error) {
	name := strings.TrimSpace(n.Text)
	if len(name) > 2 && name[0] == '`' && strings.IndexByte(name[1:], '`') == len(name)-2 {
		name = name[1 : len(name)-1]
	}
	if n.Kind != document.Scalar || name == "" {
		return "", n.Errorf("expected the name of %s, found %s", what, describe(n))
	}
	return name, nil
}

// defineNames returns the keys of a mapping that defines names of its own, which must differ.
func defineNames(entries []document.Entry, what string) ([]string, error) {
	defined := make([]string, len(entries))
	seen := make(map[string]*document.Node, len(entries))
	for i, e := range entries {
		if err := checkColon(e); err != nil {
			return nil, err
		}
		name, err := readName(e.Key, what)
		if err != nil {
			return nil, err
		}
		if first, repeated := seen[name]; repeated {
			return nil, givenTwice(e.Key, first)
		}
		defined[i], seen[name] = name, e.Key
	}
	return defined, nil
}

func readNumber(n *document.Node) (*big.Rat, error) {
	return readWith(n, func(text string) (*big.Rat, error) { return expr.Number(text, number.Parse) })
}

func readProbability(n *document.Node) (*big.Rat, error) {
	return readWith(n, func(text string) (*big.Rat, error) { return expr.Number(text, number.ParseProbability) })
}

func readNonNegative(n *document.Node, what string) (*big.Rat, error) {
	value, err := readNumber(n)
	if err == nil && value.Sign() < 0 {
		return nil, n.Errorf("%s cannot be negative, and is %s", what, diag.Quote(n.Text))
	}
	return value, err
}

func readWith(n *document.Node, parse func(string) (*big.Rat, error)) (*big.Rat, error) {
	if n.Kind != document.Scalar {
		return nil, n.Errorf("expected a number, found %s", describe(n))
	}
	value, err := parse(n.Text)
	return value, diag.At(n.Pos(), err)
}

// numberField says where the number under a key belongs.
type numberField struct {
	key   string
	value **big.Rat
}
