package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/diag"
)

type tokenKind uint8

const (
	end      tokenKind = iota
	word               // a keyword, a bare name or a count
	quoted             // a name in backticks
	unclosed           // a backtick that has no partner
	sign               // anything else; the parser decides whether it is allowed
)

type token struct {
	kind       tokenKind
	text       string // a name without its backticks, or a sign in its ASCII spelling
	start, end int
}

func (t token) isName() bool { return t.kind == word || t.kind == quoted }

// is reports whether the token is this sign, or this keyword in any letter case.
func (t token) is(text string) bool {
	return (t.kind == word || t.kind == sign) && strings.EqualFold(t.text, text)
}

// scan returns the first token of text at or after offset.
func scan(text string, offset int) token {
	rest := strings.TrimLeftFunc(text[offset:], unicode.IsSpace)
	t := token{start: len(text) - len(rest)}
	first, width := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
	case first == '`':
		t.kind, t.text, width = scanQuoted(rest)
	case beginsWord(first):
		width = len(rest) - len(strings.TrimLeftFunc(rest, inWord))
		t.kind, t.text = word, rest[:width]
	default:
		t.kind = sign
		t.text, width = scanSign(rest, width)
	}
	t.end = t.start + width
	return t
}

func beginsWord(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

// inWord admits the dots and hyphens of fault-tree names, since expressions have no arithmetic,
// and the joiners that Persian and Indic words are spelled with.
func inWord(r rune) bool {
	return beginsWord(r) || r == '.' || r == '-' || r == '\u200c' || r == '\u200d'
}

// scanQuoted reads a name in backticks, in which a backtick is written twice.
func scanQuoted(text string) (kind tokenKind, name string, width int) {
	for at := 1; ; at += 2 {
		next := strings.IndexByte(text[at:], '`')
		if next < 0 {
			return unclosed, text, len(text)
		}
		if at += next; !strings.HasPrefix(text[at+1:], "`") {
			return quoted, strings.ReplaceAll(text[1:at], "``", "`"), at + 1
		}
	}
}

func scanSign(text string, firstWidth int) (spelling string, width int) {
	for _, s := range [...]struct{ written, meant string }{
		{"<=", "<="}, {">=", ">="}, {"!=", "!="}, {"==", "="}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
	} {
		if strings.HasPrefix(text, s.written) {
			return s.meant, len(s.written)
		}
	}
	return text[:firstWidth], firstWidth
}

// numberWidth returns the length of the number that text begins with. A comma belongs to it
// only between two digits; elsewhere it separates arguments.
func numberWidth(text string) int {
	isDigit := func(at int) bool { return 0 <= at && at < len(text) && '0' <= text[at] && text[at] <= '9' }
	for at, r := range text {
		if !inWord(r) && !strings.ContainsRune("+/%−", r) && (r != ',' || !isDigit(at-1) || !isDigit(at+1)) {
			return at
		}
	}
	return len(text)
}

// Name writes a name as an expression must spell it: in backticks unless it is one plain word.
func Name(name string) string {
	if t := scan(name, 0); t.kind == word && t.text == name && !isOperator(t) {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}

func isOperator(t token) bool { return t.is("and") || t.is("or") || t.is("not") }

const givenAdvice = `put the condition in --given, or under the key "given"`

// unexpected explains why the current token cannot stand where wanted should.
func (p *parser) unexpected(wanted string) error {
	t := p.token
	switch t.kind {
	case end:
		return p.at(t, diag.Errorf(diag.Pos{}, "the expression ends where %s should follow", wanted))
	case unclosed:
		return p.at(t, diag.Errorf(diag.Pos{}, "the backtick of %s is never closed", diag.Quote(t.text)))
	}
	err := diag.Errorf(diag.Pos{}, "expected %s, found %s", wanted, diag.Quote(p.text[t.start:t.end]))
	switch {
	case t.is("&"), t.is("*"), t.is("∧"):
		err.Advice = `write "and"`
	case t.is("|") && !p.inFact && !strings.HasPrefix(p.text[t.end:], "|"):
		err.Advice = `write "or"; or, if a condition follows, ` + givenAdvice
	case t.is("given") && !p.inFact:
		err.Advice = "for a conditional probability, " + givenAdvice
	case t.is("|"), t.is("+"), t.is("∨"):
		err.Advice = `write "or"`
	case t.is("!"), t.is("~"), t.is("¬"):
		err.Advice = `write "not"`
	case t.is(";"):
		err.Advice = "separate arguments by commas"
	case t.is("xor"):
		err.Advice = "write (A and not B) or (B and not A)"
	case t.kind == word && !isOperator(t), t.kind == sign && !strings.ContainsAny(t.text, "(),"):
		err.Advice = "a name with spaces or signs goes in backticks"
	}
	return p.at(t, err)
}

// Names returns the words of an expression or a fact that may name a component or an event.
func Names(text string) (found []string) {
	var before token
	for t := scan(text, 0); t.kind != end; {
		after := scan(text, t.end)
		isValue := isRelation(before) || before.is("!=")
		if t.isName() && !isOperator(t) && !isValue && !after.is("(") {
			found = append(found, t.text)
		}
		if before = t; t.is("atleast") && after.is("(") {
			after = scan(text, scan(text, after.end).end) // past the count
		}
		t = after
	}
	return found
}
