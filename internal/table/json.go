package table

import (
	"encoding/json"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/gjson"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/input"
)

// looksLikeJSON tells JSON from a title such as "[draft]".
func looksLikeJSON(text string) bool {
	text = strings.TrimSpace(text)
	if text == "" || text[0] != '[' && text[0] != '{' {
		return false
	}
	rest := strings.TrimSpace(text[1:])
	return rest == "" || strings.IndexByte(`[{"]}'`, rest[0]) >= 0
}

// jsonSources finds the lists of rows in a file: one row a line, one list, or each list that is
// a member of one object.
func jsonSources(file, text string) ([]source, error) {
	values, err := topLevel(file, text)
	if err != nil {
		return nil, err
	}
	list := jsonList{file: file, text: text}
	switch first := values[0].in(text); {
	case len(values) == 1 && first.IsArray():
		return []source{list.of(members(first))}, nil
	case len(values) == 1:
		if sources := list.inside(first); sources != nil {
			return sources, nil
		}
	}
	return []source{list.of(func(yield func(gjson.Result) bool) {
		for _, value := range values {
			if !yield(value.in(text)) {
				return
			}
		}
	})}, nil
}

// span is where a value stands in a text, with the space before it.
type span struct{ start, end int }

func (s span) in(text string) gjson.Result {
	value := gjson.Parse(text[s.start:s.end])
	value.Index += s.start
	return value
}

// topLevel checks the syntax of a text, which gjson does not, and returns its outermost values.
func topLevel(file, text string) (values []span, err error) {
	if json.Valid([]byte(text)) {
		return []span{{0, len(text)}}, nil
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	var skipped json.RawMessage
	for {
		start := int(decoder.InputOffset())
		err := decoder.Decode(&skipped)
		if errors.Is(err, io.EOF) && values != nil {
			return values, nil
		}
		if err != nil {
			// A decoder's offsets leave out what it has skipped, so the fault is found again from here.
			at := len(text)
			if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text[start:]), &skipped)); ok {
				at = start + max(int(syntax.Offset)-1, 0)
			}
			return nil, diag.Errorf(input.Locate(file, text, at), "the JSON is malformed: %v", err).
				Advise("JSON takes double quotes, no comments and no comma after the last item")
		}
		values = append(values, span{start, int(decoder.InputOffset())})
	}
}

func members(list gjson.Result) iter.Seq[gjson.Result] {
	return func(yield func(gjson.Result) bool) {
		list.ForEach(func(_, value gjson.Result) bool { return yield(value) })
	}
}

// jsonList reads a list of objects, whose keys are the header, or a list of lists.
type jsonList struct {
	file, text string
	columns    gjson.Result // headings given apart from a list of lists, as pandas writes them
}

// inside returns a source for each member of an object that is a list of rows.
func (l jsonList) inside(object gjson.Result) (sources []source) {
	l.columns = object.Get("columns")
	for member := range members(object) {
		if member.IsArray() && member.Get("0").Type == gjson.JSON {
			sources = append(sources, l.of(members(member)))
		}
	}
	return sources
}

func (l jsonList) of(rows iter.Seq[gjson.Result]) source {
	keys := sync.OnceValue(func() []string { return keysOf(rows) })
	return source{label: l.file, format: jsonRows, records: func(yield func(record, error) bool) {
		headings := keys()
		if headings == nil && l.columns.IsArray() {
			headings = appendCells(nil, l.columns)
		}
		columnOf := make(map[string]int, len(headings))
		for i, key := range headings {
			columnOf[key] = i
		}
		var cells []string
		line, counted, headed := 1, 0, headings == nil
		for row := range rows {
			line += strings.Count(l.text[counted:row.Index], "\n")
			if !headed && !yield(record{cleanAll(headings), line}, nil) {
				return
			}
			counted, headed = row.Index, true
			var err error
			cells, err = cellsOf(row, columnOf, cells, diag.Pos{File: l.file, Line: line})
			if !yield(record{cells, line}, err) || err != nil {
				return
			}
		}
	}}
}

// keysOf returns the keys of all rows that are objects, in order of appearance.
func keysOf(rows iter.Seq[gjson.Result]) (keys []string) {
	seen := map[string]bool{}
	for row := range rows {
		if !row.IsObject() {
			break
		}
		row.ForEach(func(key, _ gjson.Result) bool {
			if !seen[key.Str] {
				seen[key.Str], keys = true, append(keys, key.Str)
			}
			return len(keys) <= maxColumns
		})
	}
	return keys
}

// cellsOf spreads a row over its columns, in the space of the row before.
func cellsOf(row gjson.Result, columnOf map[string]int, cells []string, pos diag.Pos) (_ []string, err error) {
	switch {
	case len(columnOf) > maxColumns:
		return nil, tooWide(pos)
	case row.IsArray():
		return appendCells(cells[:0], row), nil
	case !row.IsObject():
		return nil, diag.Errorf(pos, "%s is not a row", diag.Quote(row.Raw)).Advise("write each row as an object or a list")
	}
	cells = slices.Grow(cells[:0], len(columnOf))[:len(columnOf)]
	clear(cells)
	row.ForEach(func(key, value gjson.Result) bool {
		switch column, known := columnOf[key.Str]; {
		case !known:
			err = diag.Errorf(pos, "this row is an object, and one before it is a list").Advise("write all rows alike")
		case cells[column] != "":
			err = diag.Errorf(pos, "this row has the key %s twice", diag.Quote(key.Str)).Advise("keep one")
		default:
			cells[column] = cellOf(value)
		}
		return err == nil
	})
	return cells, err
}

func appendCells(cells []string, list gjson.Result) []string {
	for value := range members(list) {
		cells = append(cells, cellOf(value))
	}
	return cells
}

// cellOf returns a value as it was written, so that no number passes through a float.
func cellOf(value gjson.Result) string {
	switch {
	case value.Type == gjson.Null:
		return ""
	case value.Type == gjson.String:
		return clean(value.Str)
	case value.IsArray() && !strings.ContainsAny(value.Raw[1:], "[{"):
		return strings.Join(appendCells(nil, value), " ")
	case value.IsObject() && value.Get("exact").Type == gjson.String: // a number of our own output
		return value.Get("exact").Str
	}
	return value.Raw
}

func cleanAll(cells []string) []string {
	cleaned := make([]string, len(cells))
	for i, cell := range cells {
		cleaned[i] = clean(cell)
	}
	return cleaned
}
