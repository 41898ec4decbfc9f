package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
)

// maxTitleRows is how many rows that are not blank may stand above the header.
const maxTitleRows = 100

// header is a row that may be the header.
type header struct {
	record
	index int // among the records of its source
	known int // how many different headings the caller knows
	named int // how many cells are filled
}

// findHeader picks the source and the row with the most known headings.
// Among equals, the earlier source wins; within one, the fuller row, which a title seldom is.
func (t *Table) findHeader(file string, sources []source) error {
	var failure error
	var rivals []string
	for _, s := range sources {
		h, err := bestRow(s, t.layout.knows)
		failure = cmp.Or(failure, err)
		switch {
		case h.known > t.header.known:
			t.source, t.header, rivals = s, h, nil
		case h.known == t.header.known && s.format == jsonRows && h.known > 0:
			return diag.Errorf(diag.Pos{File: file, Line: h.line}, "this is a second list of rows like that of line %d", t.header.line).
				Advise("keep one in the file")
		case h.known == t.header.known && s.format == workbook:
			rivals = append(rivals, s.label)
		}
	}
	if t.header.known == 0 {
		return cmp.Or(failure, t.noHeader(file, sources))
	}
	if rivals != nil {
		t.opening = []string{fmt.Sprintf("Read %s, and not the like table in %s.", t.source.label, strings.Join(rivals, ", "))}
	}
	t.dropCommentMark()
	t.Header = withoutTrailingBlanks(t.header.cells)
	return nil
}

// dropCommentMark removes the "#" of a header such as "# A B p", which spaces have made a cell,
// unless the first row is wide enough to have a number under it.
func (t *Table) dropCommentMark() {
	if t.source.separator != ' ' || t.header.cells[0] != "#" {
		return
	}
	for r, err := range t.source.records {
		if err == nil && r.line > t.header.line && filled(r.cells) > 0 && r.cells[0] != "#" {
			if filled(r.cells) < t.header.named {
				t.header.cells, t.header.named = t.header.cells[1:], t.header.named-1
			}
			return
		}
	}
}

// bestRow returns the likeliest header among the first rows, and any error that ended the search.
func bestRow(s source, isColumn func(string) bool) (best header, err error) {
	index, searched := -1, 0
	for r, err := range s.records {
		if err != nil {
			return best, err
		}
		index++
		if filled(r.cells) == 0 {
			continue
		}
		h := header{record: record{headings(r.cells, isColumn), r.line}, index: index, named: filled(r.cells)}
		known := map[string]bool{}
		for _, heading := range h.cells {
			if heading != "" && isColumn(heading) {
				known[heading] = true
			}
		}
		if h.known = len(known); h.known > best.known || h.known == best.known && h.named > best.named {
			best = h
		}
		if searched++; searched > maxTitleRows || s.format == jsonRows && best.known > 0 {
			break
		}
	}
	return best, nil
}

// headings copies a row, less the mark that makes a header a comment for programs such as NumPy.
func headings(cells []string, isColumn func(string) bool) []string {
	cells = slices.Clone(cells)
	if rest, marked := strings.CutPrefix(cells[0], "#"); marked && !isColumn(cells[0]) && isColumn(strings.TrimSpace(rest)) {
		cells[0] = strings.TrimSpace(rest)
	}
	return cells
}

func (t *Table) noHeader(file string, sources []source) error {
	for _, s := range sources {
		for r, err := range s.records {
			if err == nil && filled(r.cells) > 0 {
				return diag.Errorf(diag.Pos{File: s.label, Line: r.line}, "no header was found in the table that begins %s",
					diag.Quote(strings.Join(r.cells, " "))).Advise("give it a row of headings, with %s", t.layout.Expected)
			}
		}
	}
	return diag.Errorf(diag.Pos{File: file}, "the file holds no table").Advise("give it a row of headings, with %s", t.layout.Expected)
}

// filled counts the cells that are not blank.
func filled(cells []string) (count int) {
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}

func withoutTrailingBlanks(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
