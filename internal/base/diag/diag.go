// Package diag holds the two kinds of error that every other package reports:
// bad input, which says where it is and what to do, and a limit that was reached.
package diag

import (
	"errors"
	"fmt"
	"strings"
)

// Pos is a place in a file. Line and Column count from 1; 0 means unknown.
type Pos struct {
	File         string
	Line, Column int
}

func (p Pos) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Error is bad input.
type Error struct {
	Pos    Pos
	Cause  string // what is wrong, quoting the offending text
	Advice string // what to do about it
}

// Errorf returns bad input at pos.
func Errorf(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Cause: fmt.Sprintf(format, args...)}
}

// Advise sets what the user should do, and returns e.
func (e *Error) Advise(format string, args ...any) *Error {
	e.Advice = fmt.Sprintf(format, args...)
	return e
}

func (e *Error) Error() string {
	var b strings.Builder
	if at := e.Pos.String(); at != "" {
		b.WriteString(at + ": ")
	}
	b.WriteString(e.Cause)
	if e.Advice != "" {
		b.WriteString("; " + e.Advice)
	}
	return b.String()
}

// ErrLimit is wrapped by every error that reports a limit of size, time or memory.
var ErrLimit = errors.New("limit reached")

// Limitf returns an error that wraps ErrLimit. The message should name the limit and its value.
func Limitf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrLimit, fmt.Sprintf(format, args...))
}

// quotedRunes keeps a message on one or two lines whatever it quotes.
const quotedRunes = 60

// Quote quotes a user's text for a message, shortened and with control characters escaped.
func Quote(text string) string {
	count := 0
	for at := range text {
		if count++; count > quotedRunes {
			return fmt.Sprintf("%q", text[:at]+"…")
		}
	}
	return fmt.Sprintf("%q", text)
}

// At places an error that was made without knowing where its text stood, such as that of a
// number. An Error that has a line keeps its own place; a nil error stays nil.
func At(pos Pos, err error) error {
	if err == nil || pos == (Pos{}) {
		return err
	}
	bad, ok := errors.AsType[*Error](err)
	switch {
	case !ok:
		return fmt.Errorf("%s: %w", pos, err)
	case bad.Pos.Line != 0:
		return err
	}
	return &Error{Pos: pos, Cause: bad.Cause, Advice: bad.Advice}
}
