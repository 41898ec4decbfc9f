// Package jsonscan is the one JSON parser of the readers. It reads a document in one pass, without
// building a tree, and knows the place of each value for error messages. encoding/json checks the
// syntax first, so the scanner need not.
package jsonscan

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
)

// Scanner stands before one value of a document. A copy keeps its place.
type Scanner struct {
	file, text   string
	next, last   int // offsets: of the value to read, and of the value or key read last
	counted      int // the offset up to which Next has counted lines and columns
	line, column int // of that offset, from 0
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

// At places an error, which may be nil, at an offset in the text.
func (s *Scanner) At(offset int, err error) error {
	if err == nil {
		return nil
	}
	return diag.At(input.Locate(s.file, s.text, offset), err)
}

// ErrorAt returns bad input at an offset in the text.
func (s *Scanner) ErrorAt(offset int, format string, args ...any) *diag.Error {
	return diag.Errorf(input.Locate(s.file, s.text, offset), format, args...)
}

// Offset returns where in the text the next value begins.
func (s *Scanner) Offset() int { return s.next }

// Next returns the place of the next value. It counts on from its last call, so it may be called
// for every value.
func (s *Scanner) Next() diag.Pos {
	passed := input.Locate(s.file, s.text[s.counted:], s.next-s.counted)
	if passed.Line > 1 {
		s.column = 0
	}
	s.counted, s.line, s.column = s.next, s.line+passed.Line-1, s.column+passed.Column-1
	return diag.Pos{File: s.file, Line: s.line + 1, Column: s.column + 1}
}

// More reports whether a value of a sequence is left to read.
func (s *Scanner) More() bool { return s.next < len(s.text) }

// AtObject reports whether the next value is an object.
func (s *Scanner) AtObject() bool { return s.text[s.next] == '{' }

// AtString reports whether the next value is a string.
func (s *Scanner) AtString() bool { return s.text[s.next] == '"' }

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

// Items reads the list that is next. It yields before each value, which the loop must read.
// Of an object, it takes the keys and values in turn.
func (s *Scanner) Items(yield func() bool) {
	start := s.next
	s.last = start
	for s.advance(1); s.text[s.next] != ']' && s.text[s.next] != '}'; {
		if !yield() {
			return
		}
	}
	s.advance(1)
	s.last = start
}

// Keys reads the object that is next. It yields each key, whose value the loop must read.
func (s *Scanner) Keys(yield func(string) bool) {
	s.Items(func() bool {
		key, _ := s.Text() // fails only at a list or an object
		return yield(key)
	})
}

// List is Items for a value that may be no list, and for items that may be wrong.
func (s *Scanner) List(item func() error) (err error) {
	if !s.AtList() {
		return s.expected("a list […]")
	}
	s.Items(func() bool {
		err = item()
		return err == nil
	})
	return err
}

// Object is Keys for a value that may be no object, and for fields that may be wrong.
func (s *Scanner) Object(field func(key string) error) (err error) {
	if !s.AtObject() {
		return s.expected("an object {…}")
	}
	s.Keys(func(key string) bool {
		err = field(key)
		return err == nil
	})
	return err
}

func (s *Scanner) expected(kind string) error {
	s.last = s.next
	line, _, _ := strings.Cut(s.text[s.next:], "\n")
	return s.Errorf("expected %s, and found %s", kind, diag.Quote(line))
}

// Text reads a string, or the text of a number or of any other plain value.
func (s *Scanner) Text() (string, error) {
	s.last = s.next
	rest := s.text[s.next:]
	if rest[0] == '[' || rest[0] == '{' {
		return "", s.expected("a name or a number")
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

// Raw reads a value of any kind, and returns it as it was written.
func (s *Scanner) Raw() string {
	start := s.next
	s.Skip()
	return strings.TrimRight(s.text[start:s.next], " \t\r\n,")
}

// Fields reads an object, and calls read for each member that has one of these keys, in any letter case.
// It passes over the others, which a later version may have added, and over any that is null.
func (s *Scanner) Fields(keys []string, read func(key string) error) error {
	if start := s.Offset(); !s.AtObject() {
		return s.ErrorAt(start, "%s is not an object with the keys %s", diag.Quote(s.Raw()), strings.Join(keys, ", "))
	}
	var seen uint
	return s.Object(func(key string) error {
		k := slices.IndexFunc(keys, func(known string) bool { return strings.EqualFold(known, key) })
		switch {
		case k < 0:
			s.Skip()
			return nil
		case seen>>k&1 == 1:
			return s.Errorf("the key %s is given twice", diag.Quote(keys[k])).Advise("remove one")
		}
		if seen |= 1 << k; s.Null() {
			return nil
		}
		return read(keys[k])
	})
}
