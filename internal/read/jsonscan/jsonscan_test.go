package jsonscan

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/read/input"
)

// tree reads a value as encoding/json would, with every plain value as its text.
func tree(s *Scanner) (value any, err error) {
	if got, want := s.Next(), input.Locate(s.file, s.text, s.Offset()); got != want {
		return nil, fmt.Errorf("a value at %v is placed at %v", want, got)
	}
	switch {
	case s.AtList():
		list := []any{}
		err = s.List(func() error {
			item, err := tree(s)
			list = append(list, item)
			return err
		})
		return list, err
	case s.AtObject():
		object := map[string]any{}
		err = s.Object(func(key string) (err error) {
			object[key], err = tree(s)
			return err
		})
		return object, err
	case s.Null():
		return nil, nil
	}
	quoted := s.AtString()
	text, err := s.Text()
	switch {
	case quoted:
		return text, err
	case text == "true" || text == "false":
		return text == "true", err
	}
	return json.Number(text), err
}

func FuzzScannerMatchesTheStandardLibrary(f *testing.F) {
	for _, text := range []string{`{"a": [1, -2.5e3, "x\"]", {}], "\u00e9": null, "c" : true}`, ` 7 `, "[\"é\", 1,\n\n 2, 3]", `[[],[[]]]`, `{"a":`, ``} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := New("f.json", text)
		if (err == nil) != json.Valid([]byte(text)) {
			t.Fatalf("got %v", err)
		}
		if err != nil || !utf8.ValidString(text) {
			return
		}
		skipped := *s
		skipped.Skip()
		var want any
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&want); err != nil {
			t.Fatal(err)
		}
		if got, err := tree(s); err != nil || !reflect.DeepEqual(got, want) || s.next != len(text) || skipped.next != len(text) {
			t.Fatalf("got %#v and %v, want %#v", got, err, want)
		}
	})
}
