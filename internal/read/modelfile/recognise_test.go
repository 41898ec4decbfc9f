package modelfile

import (
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/read/input"
)

func TestFormatsAreToldByContent(t *testing.T) {
	for text, want := range map[string]string{
		"**CHAR32\r\nG + A":                          "FTREX",
		"G + A\nENDTREE\n":                           "FTREX",
		"P, T =\nT OR A\n":                           "SAPHIRE MAR-D",
		"// a tree\ntoplevel \"T\";":                 "Galileo",
		"\xff\xfeg\x00r\x00a\x00p\x00h\x00[\x00":     "GML",
		"<?xml version='1.0'?><!-- a --><graphml>":   "GraphML",
		"<opsa-mef><label><graphml></label>":         "Open-PSA",
		"name,from,to\n":                             "a table of edges",
		`{"version": "1", "saphiresolveinput": {}}`:  "SAPHIRE JSInp",
		"pumps.ped\nS NULL 0\n":                      "OpenFTA",
		"gate top = a or b;\n":                       "XFTA's S2ML+SBE",
		"name: a, from, to, b =\nsystem: A OR B\n":   "",
		"name: |\n  toplevel T;\n  graph [\n":        "",
		`{"name": "saphiresolveinput", "time": "1"}`: "",
	} {
		got := ""
		if r := ReaderOf(input.File{Name: input.Stdin, Data: []byte(text)}); r != nil {
			got = r.Format().Name
		}
		if got != want {
			t.Errorf("%q is taken for %q, want %q", text, got, want)
		}
	}
}

func TestAnUnreadFormatIsNamed(t *testing.T) {
	_, err := Parse([]input.File{{Name: "m.JSInp"}}, Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "m.JSInp: this is SAPHIRE JSInp, which relbound does not read") {
		t.Errorf("got %v", err)
	}
}
