package jsonscan

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
)

// NewSequence is New for a text that may hold several values in a row, as JSON Lines does.
func NewSequence(file, text string) (*Scanner, error) {
	s, whole := New(file, text)
	if whole == nil {
		return s, nil
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	var skipped json.RawMessage
	for {
		start := int(decoder.InputOffset())
		switch err := decoder.Decode(&skipped); {
		case errors.Is(err, io.EOF) && start > 0:
			s = &Scanner{file: file, text: text}
			s.advance(0)
			return s, nil
		case err != nil:
			// With the sound values blanked out, New finds the fault at its own line.
			_, err = New(file, strings.Repeat("\n", strings.Count(text[:start], "\n"))+text[start:])
			return nil, err
		}
	}
}

// More reports whether a value of a sequence is left to read.
func (s *Scanner) More() bool { return s.next < len(s.text) }

// AtObject reports whether the next value is an object.
func (s *Scanner) AtObject() bool { return s.text[s.next] == '{' }

// Offset returns where in the text the next value begins.
func (s *Scanner) Offset() int { return s.next }

// Raw reads a value of any kind, and returns it as it was written.
func (s *Scanner) Raw() string {
	start := s.next
	s.Skip()
	return strings.TrimRight(s.text[start:s.next], " \t\r\n,")
}
