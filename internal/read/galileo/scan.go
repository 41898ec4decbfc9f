package galileo

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/diag"
)

// token is a name in quotes, a word, or "=".
type token struct {
	text   string
	quoted bool
}

func (t token) is(keyword string) bool { return !t.quoted && strings.EqualFold(t.text, keyword) }

// statement is what stands before a semicolon. It has at least one token.
type statement struct {
	tokens []token
	pos    diag.Pos
}

func (s statement) String() string {
	words := make([]string, len(s.tokens))
	for i, t := range s.tokens {
		words[i] = t.text
	}
	return strings.ReplaceAll(strings.Join(words, " "), " = ", "=")
}

// statements hands on each statement of a text, without its comments.
func statements(file, text string, use func(statement) error) error {
	var s statement
	for pos := (diag.Pos{File: file, Line: 1}); text != ""; {
		t, length, err := next(text)
		switch {
		case err != nil:
			return diag.At(pos, err)
		case t.is(";") && s.tokens != nil:
			if err := use(s); err != nil {
				return err
			}
			s = statement{}
		case t != token{} && !t.is(";"):
			if s.tokens == nil {
				s.pos = pos
			}
			s.tokens = append(s.tokens, t)
		}
		pos.Line += strings.Count(text[:length], "\n")
		text = text[length:]
	}
	if s.tokens != nil {
		return diag.Errorf(s.pos, `the file ends before the ";" of %s`, diag.Quote(s.String())).Advise("add it, unless the file is cut short")
	}
	return nil
}

// next returns the token that starts the text, or the zero token for space or a comment, and its length.
func next(text string) (t token, length int, err error) {
	switch r, size := utf8.DecodeRuneInString(text); {
	case unicode.IsSpace(r):
		return token{}, size, nil
	case r == ';', r == '=':
		return token{text: text[:1]}, 1, nil
	case r == '#', strings.HasPrefix(text, "//"):
		comment, _, _ := strings.Cut(text, "\n")
		return token{}, len(comment), nil
	case strings.HasPrefix(text, "/*"):
		comment, _, closed := strings.Cut(text[2:], "*/")
		if !closed {
			return t, 0, diag.Errorf(diag.Pos{}, "this comment is never closed").Advise("end it with */")
		}
		return token{}, len(comment) + len("/**/"), nil
	case r == '"':
		name, _, closed := strings.Cut(text[1:], `"`)
		if !closed || strings.Contains(name, "\n") {
			return t, 0, diag.Errorf(diag.Pos{}, "a quote on this line is never closed").Advise(`end the name with "`)
		}
		return token{name, true}, len(name) + len(`""`), nil
	}
	for at, r := range text {
		if unicode.IsSpace(r) || strings.ContainsRune(`;="`, r) || strings.HasPrefix(text[at:], "//") || strings.HasPrefix(text[at:], "/*") {
			return token{text: text[:at]}, at, nil
		}
	}
	return token{text: text}, len(text), nil
}
