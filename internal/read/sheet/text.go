package sheet

import (
	"strings"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/diag"
)

// separators are tried in this order. A comma comes after those that let it mark decimals, and
// a space, which stands for any run of spaces, comes last.
const separators = "\t;,| "

// maxColumns is the width of a spreadsheet, and keeps a file of bare separators from filling the memory.
const maxColumns = 1 << 14

// textSources returns a source for each separator that the text may use.
func textSources(file, text string) []source {
	candidates, firstLine := separators, 1
	// Spreadsheets take the separator from a first line such as sep=;
	line, rest, _ := strings.Cut(text, "\n")
	if line = strings.TrimPrefix(line, `"`); len(line) > len("sep=") && strings.EqualFold(line[:len("sep=")], "sep=") {
		if declared := line[len("sep=")]; declared < utf8.RuneSelf && declared != '"' {
			candidates, text, firstLine = string(rune(declared)), rest, 2
		}
	}
	sources := make([]source, len(candidates))
	for i, separator := range []byte(candidates) {
		sources[i] = source{label: file, format: delimited, separator: separator, records: func(yield func(record, error) bool) {
			s := splitter{file: file, rest: text, line: firstLine, separator: separator}
			for s.rest != "" {
				if r, err := s.record(); !yield(r, err) || err != nil {
					return
				}
			}
		}}
	}
	return sources
}

// splitter cuts delimited text into cells, by RFC 4180. Unlike encoding/csv it allows space
// around a quoted cell and a quote inside a bare one, yet still reports a quote that is never
// closed; and its cells are slices of the text, not copies.
type splitter struct {
	file      string
	rest      string
	line      int
	separator byte
	cells     []string
}

func (s *splitter) record() (record, error) {
	line := s.line
	s.cells = s.cells[:0]
	for {
		cell, err := s.cell()
		if err != nil {
			return record{}, err
		}
		if s.cells = append(s.cells, clean(cell)); len(s.cells) > maxColumns {
			return record{}, tooWide(diag.Pos{File: s.file, Line: line})
		}
		if s.rest == "" {
			return record{s.cells, line}, nil
		}
		end := s.rest[0]
		if s.rest = s.rest[1:]; end == '\n' {
			s.line++
			return record{s.cells, line}, nil
		}
	}
}

func tooWide(pos diag.Pos) error {
	return diag.Limitf("%s: a table may have %d columns", pos, maxColumns)
}

// cell reads up to the next separator or the end of the line.
func (s *splitter) cell() (string, error) {
	s.rest = strings.TrimLeft(s.rest, " ")
	if !strings.HasPrefix(s.rest, `"`) {
		return s.bare(), nil
	}
	body := s.rest[1:]
	for end := 0; ; end += len(`""`) {
		next := strings.IndexByte(body[end:], '"')
		if next < 0 {
			return "", s.openQuote()
		}
		if end += next; strings.HasPrefix(body[end:], `""`) {
			continue
		}
		failure, lines := *s, strings.Count(body[:end], "\n")
		s.rest, s.line = body[end+1:], s.line+lines
		after := s.bare()
		if lines > 0 && strings.TrimSpace(after) != "" {
			// The quote that seemed to close this cell opens one on a later line.
			return "", failure.openQuote()
		}
		return strings.ReplaceAll(body[:end], `""`, `"`) + after, nil
	}
}

func (s *splitter) bare() string {
	end := 0
	for end < len(s.rest) && s.rest[end] != s.separator && s.rest[end] != '\n' {
		end++
	}
	cell := s.rest[:end]
	s.rest = s.rest[end:]
	return cell
}

func (s *splitter) openQuote() error {
	line, _, _ := strings.Cut(s.rest, "\n")
	return diag.Errorf(diag.Pos{File: s.file, Line: s.line, Column: len(s.cells) + 1}, "the quote that opens %s is never closed", diag.Quote(line)).
		Advise("close it, and double any quote inside the cell")
}
