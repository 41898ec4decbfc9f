package jsonscan

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
)

// Fault returns the first error of syntax in a text, or nil, and its offset.
func Fault(text string) (offset int, err error) {
	data := []byte(text)
	if json.Valid(data) {
		return 0, nil
	}
	err = json.Unmarshal(data, new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = max(int(syntax.Offset)-1, 0)
	}
	return offset, err
}

// New returns a scanner before the only value of a decoded text.
func New(file, text string) (*Scanner, error) {
	s := &Scanner{file: file, text: text}
	if offset, err := Fault(text); err != nil {
		return nil, s.ErrorAt(offset, "this is not valid JSON: %v", err).Advise("was the file cut short, or edited?")
	}
	s.advance(0)
	return s, nil
}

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
