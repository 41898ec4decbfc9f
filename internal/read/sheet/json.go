package sheet

import (
	"slices"
	"strings"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/jsonscan"
)

// looksLikeJSON tells JSON from a title such as "[draft]". JSON below a comment or a code fence
// counts, so that its error names that as the cause.
func looksLikeJSON(text string) bool {
	text = strings.TrimSpace(text)
	for strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```") {
		_, text, _ = strings.Cut(text, "\n")
	}
	if text == "" || text[0] != '[' && text[0] != '{' {
		return false
	}
	rest := strings.TrimSpace(text[1:])
	return rest == "" || strings.IndexByte(`[{"]}'`, rest[0]) >= 0
}

// jsonList is a list of objects, whose keys are the header, or a list of lists.
type jsonList struct {
	file    string
	start   jsonscan.Scanner
	lines   bool     // the rows follow each other without brackets
	columns []string // headings given apart from a list of lists, as pandas writes them
}

// jsonSources finds the lists of rows in a file: one row a line, one list, or each list that is
// a member of one object.
func jsonSources(file, text string) ([]source, error) {
	s, err := jsonscan.NewSequence(file, text)
	if err != nil {
		return nil, err
	}
	list := jsonList{file: file, start: *s}
	s.Skip()
	if !s.More() && list.start.AtObject() {
		if sources := list.members(); sources != nil {
			return sources, nil
		}
		if isNumbered(list.start) {
			return nil, diag.Errorf(diag.Pos{File: file}, "this JSON has its rows under the keys 0, 1, …, and not in a list").
				Advise(`write a list of rows, as pandas does with orient="records"`)
		}
	}
	list.lines = s.More() || list.start.AtObject()
	return []source{list.source()}, nil
}

// isNumbered reports whether an object holds objects, and the first key of either level is "0".
// Pandas writes a table so by default.
func isNumbered(s jsonscan.Scanner) bool {
	outer := firstKey(&s)
	if outer == "" || !s.AtObject() {
		return false
	}
	return outer == "0" || firstKey(&s) == "0"
}

// firstKey moves s to the first value of an object, and returns its key.
func firstKey(s *jsonscan.Scanner) string {
	for key := range s.Keys {
		return key
	}
	return ""
}

// members returns a source for each member of an object that is a list of rows.
func (l jsonList) members() (sources []source) {
	var starts []jsonscan.Scanner
	s := l.start
	for key := range s.Keys {
		switch start := s; {
		case !s.AtList():
			s.Skip()
		case isNested(s.Raw()):
			starts = append(starts, start)
		case key == "columns":
			l.columns = readCells(&start)
		}
	}
	for _, l.start = range starts {
		sources = append(sources, l.source())
	}
	return sources
}

// isNested reports whether the first value of a list is a list or an object.
func isNested(list string) bool { return strings.ContainsAny(strings.TrimSpace(list[1:])[:1], "[{") }

// rows yields a scanner before each row, which the body of the loop must read.
func (l jsonList) rows(yield func(*jsonscan.Scanner) bool) {
	s := l.start
	if !l.lines {
		s.Items(func() bool { return yield(&s) })
		return
	}
	for s.More() {
		if !yield(&s) {
			return
		}
	}
}

// headings returns the keys of the rows in order of appearance, or else the columns.
func (l jsonList) headings() (keys []string) {
	seen := map[string]bool{}
	for s := range l.rows {
		if !s.AtObject() || len(keys) > maxColumns {
			break
		}
		for key := range s.Keys {
			if s.Skip(); !seen[key] {
				seen[key], keys = true, append(keys, key)
			}
		}
	}
	if keys == nil {
		return l.columns
	}
	return keys
}

func (l jsonList) source() source {
	headings := sync.OnceValue(l.headings)
	return source{label: l.file, format: jsonRows, records: func(yield func(record, error) bool) {
		var cells []string
		columnOf := map[string]int{}
		for i, key := range headings() {
			columnOf[key], cells = i, append(cells, clean(key))
		}
		headed := cells == nil
		for s := range l.rows {
			line := s.Next().Line
			if !headed && !yield(record{cells, line}, nil) {
				return
			}
			headed = true
			var err error
			cells, err = readRow(s, columnOf, cells[:0], diag.Pos{File: l.file, Line: line})
			if !yield(record{cells, line}, err) || err != nil {
				return
			}
		}
	}}
}

// readRow appends the cells of a row, in the order of their columns.
func readRow(s *jsonscan.Scanner, columnOf map[string]int, cells []string, pos diag.Pos) ([]string, error) {
	switch {
	case len(columnOf) > maxColumns:
		return nil, tooWide(pos)
	case s.AtList():
		for range s.Items {
			if cells = append(cells, readCell(s)); len(cells) > maxColumns {
				return nil, tooWide(pos)
			}
		}
		return cells, nil
	case !s.AtObject():
		return nil, diag.Errorf(pos, "%s is not a row", diag.Quote(s.Raw())).Advise("write each row as an object or a list")
	}
	cells = slices.Grow(cells, len(columnOf))[:len(columnOf)]
	clear(cells)
	for key := range s.Keys {
		column, known := columnOf[key]
		switch {
		case !known || column >= len(cells):
			return nil, diag.Errorf(pos, "this row is an object, and one before it is a list").Advise("write all rows alike")
		case cells[column] != "":
			return nil, diag.Errorf(pos, "this row has the key %s twice", diag.Quote(key)).Advise("keep one")
		}
		cells[column] = readCell(s)
	}
	return cells, nil
}

func readCells(list *jsonscan.Scanner) (cells []string) {
	for range list.Items {
		cells = append(cells, readCell(list))
	}
	return cells
}

// readCell returns a value as it was written, so that no number passes through a float.
func readCell(s *jsonscan.Scanner) string {
	if s.Null() {
		return ""
	}
	if !s.AtList() && !s.AtObject() {
		text, _ := s.Text() // fails only at a list or an object
		return clean(text)
	}
	again := *s
	raw := s.Raw()
	switch {
	case strings.ContainsAny(raw[1:], "[{"):
	case again.AtList():
		return strings.Join(readCells(&again), " ")
	default:
		for key := range again.Keys {
			if cell := readCell(&again); key == "exact" { // a number in relbound's own JSON
				return cell
			}
		}
	}
	return raw
}
