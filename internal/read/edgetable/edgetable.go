// Package edgetable lets package netfile read tables. It is imported for that effect alone, by the
// command line and not by the public packages, because package sheet links the xlsx library.
package edgetable

import (
	"cmp"
	"context"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/netfile"
	"github.com/relbound/relbound/internal/read/sheet"
)

func init() { netfile.ReadRows = readRows }

// synonyms are the headings that Gephi and NetworkX write.
var synonyms = map[string]string{"source": "from", "target": "to"}

// naming lists the columns in which any text is valid, so that a broken formula would pass for a name.
var naming = []string{"from", "to", "name", "id"}

func meaning(heading string) string {
	folded := names.Fold(heading)
	return cmp.Or(synonyms[folded], folded)
}

func readRows(f input.File, wanted []string, use func(netfile.Row) error) ([]string, error) {
	table, err := sheet.Open(f.Name, f.Data, sheet.Layout{
		IsColumn: func(heading string) bool { return slices.Contains(wanted, meaning(heading)) },
		Expected: `the columns "from" and "to" of a table of edges`,
		Dense:    true,
	})
	if err != nil {
		return nil, err
	}
	headings, err := headingsOf(table, wanted)
	if err != nil {
		return nil, err
	}
	for row, err := range table.Rows(context.Background()) {
		if err != nil {
			return nil, err
		}
		cells := make(map[string]string, len(headings))
		for column, heading := range headings {
			if err := row.Worked(column); err != nil && slices.Contains(naming, heading) {
				return nil, err
			}
			cells[heading] = row.Digits(column)
		}
		if err := use(netfile.Row{Pos: row.Pos(-1), Cells: cells}); err != nil {
			return nil, err
		}
	}
	return table.Notices(), nil
}

// headingsOf returns what each column means. A synonym counts only where no column has the proper name.
func headingsOf(table *sheet.Table, wanted []string) ([]string, error) {
	headings := make([]string, len(table.Header))
	for column, heading := range table.Header {
		headings[column] = names.Fold(heading)
	}
	for column, heading := range headings {
		if !slices.Contains(headings, meaning(heading)) {
			headings[column] = meaning(heading)
		}
		if slices.Contains(wanted, heading) && slices.Contains(headings[:column], heading) {
			return nil, diag.Errorf(table.HeaderPos(column), "this is a second column %s", diag.Quote(heading)).Advise("keep one")
		}
	}
	for _, needed := range wanted[:2] {
		if !slices.Contains(headings, needed) {
			return nil, diag.Errorf(table.HeaderPos(-1), "the table has no column %q", needed).Advise(`a table of edges needs "from" and "to"`)
		}
	}
	return headings, nil
}
