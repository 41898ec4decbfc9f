// Package grouptable reads the table that --groups names: a row for each event, with its group
// and perhaps that group's beta. It is apart from package modelfile, so that the public packages
// link no reader of workbooks.
package grouptable

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/read/sheet"
)

// The columns.
const (
	event = iota
	group
	beta
)

// headings lists what each column may be called. Of several in one table, the first listed is used.
var headings = [...][]string{
	event: {"event", "events", "basicevent", "eventname", "component", "member", "name", "id", "label"},
	group: {"group", "groups", "groupname", "ccfgroup"},
	beta:  {"beta", "β", "betafactor"},
}

// plain returns a heading in lower case, with only its letters.
func plain(heading string) string {
	return strings.Join(strings.FieldsFunc(names.Fold(heading), func(r rune) bool { return !unicode.IsLetter(r) }), "")
}

// isHeading leaves a heading with a percent sign to package sheet, which takes that for its unit.
func isHeading(heading string) bool {
	return !strings.Contains(heading, "%") && slices.Contains(slices.Concat(headings[:]...), plain(heading))
}

type reader struct {
	table   *modelfile.GroupTable
	columns [len(headings)]int // −1 for one that is absent
	numbers map[string]int     // of the groups, by folded name
}

// Read reads a table from the bytes of a CSV, xlsx or JSON file.
func Read(ctx context.Context, file input.File) (*modelfile.GroupTable, error) {
	t, err := sheet.Open(file.Name, file.Data, sheet.Layout{IsColumn: isHeading, Expected: `the columns "event" and "group"`})
	if err != nil {
		return nil, err
	}
	r := &reader{table: &modelfile.GroupTable{File: file.Name}, numbers: map[string]int{}}
	if err := r.header(t); err != nil {
		return nil, err
	}
	for row, err := range t.Rows(ctx) {
		if err == nil {
			err = r.row(row)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(r.table.Groups) == 0 {
		return nil, diag.Errorf(t.HeaderPos(-1), "the table has no groups").Advise("add a row for each member, with the name of its group")
	}
	r.table.Notices = append(r.table.Notices, t.Notices()...)
	return r.table, r.checkUngrouped()
}

func (r *reader) header(t *sheet.Table) error {
	found := make([]string, len(t.Header))
	for at, heading := range t.Header {
		if found[at] = plain(heading); isHeading(heading) && slices.Contains(found[:at], found[at]) {
			return diag.Errorf(t.HeaderPos(at), "there are two columns %s", diag.Quote(heading)).Advise("keep only one")
		}
	}
	for column, words := range headings {
		r.columns[column] = -1
		if k := slices.IndexFunc(words, func(word string) bool { return slices.Contains(found, word) }); k >= 0 {
			r.columns[column] = slices.Index(found, words[k])
		} else if column != beta {
			return diag.Errorf(t.HeaderPos(-1), "the table has no column %q", words[0]).
				Advise(`it needs "event" and "group", and has %s`, names.List(t.Header))
		}
	}
	var unused []string
	for at, heading := range t.Header {
		if heading != "" && !slices.Contains(r.columns[:], at) {
			unused = append(unused, heading)
		}
	}
	if unused != nil {
		r.table.Notices = append(r.table.Notices, "These columns of the table of groups were passed over: "+names.List(unused)+".")
	}
	return nil
}

func (r *reader) row(row sheet.Row) error {
	cell := func(column int) string { return strings.Join(strings.Fields(row.Cells[r.columns[column]]), " ") }
	if err := cmp.Or(row.Worked(r.columns[event]), row.Worked(r.columns[group])); err != nil {
		return err
	}
	member, name := problem.Source{Pos: row.Pos(r.columns[event]), Text: cell(event)}, cell(group)
	switch {
	case member.Text == "":
		return diag.Errorf(member.Pos, "the row names no event").Advise("give its name or its label")
	case isBlank(name):
		r.table.Ungrouped = append(r.table.Ungrouped, member)
		return nil
	}
	k, known := r.numbers[names.Fold(name)]
	if !known {
		k = len(r.table.Groups)
		r.numbers[names.Fold(name)], r.table.Groups = k, append(r.table.Groups, modelfile.TableGroup{Name: name})
	}
	g := &r.table.Groups[k]
	g.Members = append(g.Members, member)
	if r.columns[beta] < 0 || isBlank(cell(beta)) {
		return nil
	}
	return setBeta(g, row, r.columns[beta])
}

// isBlank reports whether a cell says that there is no value. A look-up that finds none gives #N/A.
func isBlank(cell string) bool {
	return slices.Contains([]string{"", "-", "–", "—", "n/a", "#n/a", "none"}, strings.ToLower(cell))
}

// setBeta gives a group the beta of one of its rows. Those that state one must agree.
func setBeta(g *modelfile.TableGroup, row sheet.Row, column int) error {
	value, err := row.Probability(column)
	if err == nil {
		err = modelfile.CheckBeta(value)
	}
	if err != nil {
		return diag.At(row.Pos(column), err)
	}
	if g.Beta != nil && g.Beta.Cmp(value) != 0 {
		return diag.Errorf(row.Pos(column), "the group %s has the beta %s here, and %s above",
			diag.Quote(g.Name), number.Plain(value), number.Plain(g.Beta)).Advise("give a group one beta")
	}
	g.Beta = value
	return nil
}

// checkUngrouped tells of the events that have no group. Where no group has a second row, they are
// more likely under merged cells, and to take them as independent would narrow the bounds.
func (r *reader) checkUngrouped() error {
	if len(r.table.Ungrouped) == 0 {
		return nil
	}
	first := r.table.Ungrouped[0]
	if !slices.ContainsFunc(r.table.Groups, func(g modelfile.TableGroup) bool { return len(g.Members) > 1 }) {
		return diag.Errorf(first.Pos, "%s has no group, and each group is named only once", diag.Quote(first.Text)).
			Advise("repeat the name of a group in the row of each member, without merged cells")
	}
	r.table.Notices = append(r.table.Notices, fmt.Sprintf("The table leaves %s in no group, the first being %s on line %d.",
		number.Count(len(r.table.Ungrouped), "event"), diag.Quote(first.Text), first.Pos.Line))
	return nil
}
