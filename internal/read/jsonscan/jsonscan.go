// Package jsonscan walks a large JSON document once, without building a tree, and knows the place
// of each value for error messages. encoding/json checks the syntax first, so the walk need not.
package jsonscan

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
)

// Scanner stands before one value of a document. A copy keeps its place.
type Scanner struct {
	file, text string
	next, last int // offsets: of the value to read, and of the value or key read last
}

// New returns a scanner before the only value of a decoded text.
func New(file, text string) (*Scanner, error) {
	s := &Scanner{file: file, text: text}
	if data := []byte(text); !json.Valid(data) {
		err := json.Unmarshal(data, new(json.RawMessage))
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			s.last = max(int(syntax.Offset)-1, 0)
		}
		return nil, s.Errorf("this is not valid JSON: %v", err).Advise("was the file cut short, or edited?")
	}
	s.advance(0)
	return s, nil
}

// advance moves on by some bytes, and then past blanks and separators.
func (s *Scanner) advance(bytes int) {
	for s.next += bytes; s.next < len(s.text) && strings.IndexByte(" \t\r\n,:", s.text[s.next]) >= 0; {
		s.next++
	}
}

// Pos returns the place of the value or key that was read last. It counts lines from the start,
// so it is meant for errors.
func (s *Scanner) Pos() diag.Pos { return input.Locate(s.file, s.text, s.last) }

// Errorf returns bad input at Pos.
func (s *Scanner) Errorf(format string, args ...any) *diag.Error {
	return diag.Errorf(s.Pos(), format, args...)
}

// AtList reports whether the next value is a list.
func (s *Scanner) AtList() bool { return s.text[s.next] == '[' }

// Null reads the next value if it is null, and reports whether it was.
func (s *Scanner) Null() bool {
	if s.text[s.next] != 'n' {
		return false
	}
	s.advance(len("null"))
	return true
}

// List reads a list, calling item before each of its values, which item must read.
func (s *Scanner) List(item func() error) error { return s.collection('[', ']', "a list […]", item) }

// Object reads an object, calling field before each of its values, which field must read.
func (s *Scanner) Object(field func(key string) error) error {
	return s.collection('{', '}', "an object {…}", func() error {
		key, err := s.Text()
		if err != nil {
			return err
		}
		return field(key)
	})
}

func (s *Scanner) collection(opening, closing byte, kind string, item func() error) error {
	start := s.next
	if s.last = start; s.text[start] != opening {
		return s.Errorf("expected %s, and found %s", kind, s.excerpt())
	}
	for s.advance(1); s.text[s.next] != closing; {
		if err := item(); err != nil {
			return err
		}
	}
	s.advance(1)
	s.last = start
	return nil
}

func (s *Scanner) excerpt() string {
	line, _, _ := strings.Cut(s.text[s.next:], "\n")
	return diag.Quote(line)
}

// Text reads a string, or the text of a number or of any other plain value.
func (s *Scanner) Text() (string, error) {
	s.last = s.next
	rest := s.text[s.next:]
	if rest[0] == '[' || rest[0] == '{' {
		return "", s.Errorf("expected a name or a number, and found %s", s.excerpt())
	}
	token := rest[:plainLength(rest)]
	s.advance(len(token))
	if token[0] != '"' {
		return token, nil
	}
	if !strings.Contains(token, `\`) {
		return token[1 : len(token)-1], nil
	}
	var text string
	err := json.Unmarshal([]byte(token), &text)
	return text, err
}

// plainLength returns the length of the string, number or word that a text starts with.
func plainLength(text string) int {
	if text[0] != '"' {
		if end := strings.IndexAny(text, " \t\r\n,]}"); end >= 0 {
			return end
		}
		return len(text)
	}
	end := 1
	for ; text[end] != '"'; end++ {
		if text[end] == '\\' {
			end++
		}
	}
	return end + 1
}

// Skip reads a value of any kind.
func (s *Scanner) Skip() {
	for depth := 0; ; {
		switch s.text[s.next] {
		case '[', '{':
			depth++
			s.advance(1)
		case ']', '}':
			depth--
			s.advance(1)
		default:
			s.advance(plainLength(s.text[s.next:]))
		}
		if depth == 0 {
			return
		}
	}
}
