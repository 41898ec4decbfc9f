package classic

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/sheet"
)

// headingOf returns the column that a heading names, or "".
func headingOf(text string) string {
	switch word := strings.ReplaceAll(names.Fold(text), "_", ""); word {
	case "subsystem", "component", "reliability", "unreliability", "copies", "da", "db", "sa", "sb", "sc":
		return word
	case "name", "chain":
		return "subsystem"
	case "rc":
		return "reliability"
	case "fc":
		return "unreliability"
	case "m":
		return "copies"
	}
	return ""
}

// subsystemReader gathers the rows of a table into subsystems.
type subsystemReader struct {
	columns map[string]int
	byName  map[string]*draft
	drafts  []*draft
	seen    map[[2]string]int // the line of each subsystem and component
}

// draft is a subsystem whose rows are still being read.
type draft struct {
	Subsystem
	chain odds
	pos   diag.Pos
}

// ReadSubsystems reads a table with a row for each subsystem or, if it has a column of components,
// for each component of a subsystem's chain. Copies, unless 0, serves subsystems that give none.
// The notices say what was passed over.
func ReadSubsystems(ctx context.Context, name string, data []byte, copies int) (all Subsystems, notices []string, err error) {
	t, err := sheet.Open(name, data, sheet.Layout{
		IsColumn:  func(heading string) bool { return headingOf(heading) != "" },
		Expected:  "the columns subsystem, reliability and copies",
		WordUnits: true,
	})
	if err != nil {
		return nil, nil, err
	}
	r := &subsystemReader{columns: map[string]int{}, byName: map[string]*draft{}, seen: map[[2]string]int{}}
	if notices, err = r.header(t); err != nil {
		return nil, nil, err
	}
	for row, err := range t.Rows(ctx) {
		if err == nil {
			err = r.row(row)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if len(r.drafts) == 0 {
		return nil, nil, diag.Errorf(t.HeaderPos(-1), "the table has no rows").Advise("add one for each subsystem")
	}
	for _, d := range r.drafts {
		if d.Copies = cmp.Or(d.Copies, copies); d.Copies == 0 {
			return nil, nil, diag.Errorf(d.pos, "subsystem %s has no number of copies", diag.Quote(d.Name)).
				Advise("give it in a column named copies, or for all with --copies")
		}
		if d.Chain, err = d.chain.chance(); err != nil {
			return nil, nil, diag.At(d.pos, err)
		}
		all = append(all, d.Subsystem)
	}
	return all, append(notices, t.Notices()...), nil
}

func (r *subsystemReader) has(column string) bool {
	_, ok := r.columns[column]
	return ok
}

func (r *subsystemReader) header(t *sheet.Table) (notices []string, err error) {
	var unknown []string
	for at, text := range t.Header {
		switch column := headingOf(text); {
		case r.has(column):
			return nil, diag.Errorf(t.HeaderPos(at), "%s is a second column of %s", diag.Quote(text), column).Advise("keep only one")
		case column != "":
			r.columns[column] = at
		case text != "":
			unknown = append(unknown, text)
		}
	}
	if r.has("reliability") == r.has("unreliability") {
		return nil, diag.Errorf(t.HeaderPos(-1), "the columns are %s", names.List(t.Header)).
			Advise("exactly one must be named reliability or unreliability")
	}
	if r.has("component") && !r.has("subsystem") {
		return nil, diag.Errorf(t.HeaderPos(-1), "there is a column of components, but none says which subsystem each is in").
			Advise("add a column named subsystem")
	}
	if unknown != nil {
		notices = append(notices, fmt.Sprintf("columns that were not used: %s", names.List(unknown)))
	}
	return notices, nil
}

// cell returns the text in a column, which is empty if the table has no such column.
func (r *subsystemReader) cell(row sheet.Row, column string) string {
	if !r.has(column) {
		return ""
	}
	return row.Cells[r.columns[column]]
}

func (r *subsystemReader) row(row sheet.Row) error {
	if len(r.seen) == MaxUnits {
		return diag.At(row.Pos(-1), diag.Limitf("a table of subsystems may have %s", number.Count(MaxUnits, "row")))
	}
	d, err := r.draftOf(row)
	if err != nil {
		return err
	}
	column, ofWorking := r.columns["reliability"]
	if !ofWorking {
		column = r.columns["unreliability"]
	}
	p, err := probabilityIn(row, column)
	if err != nil {
		return err
	}
	if !ofWorking {
		p = number.Complement(p)
	}
	d.chain = d.chain.and(oddsOf(p))
	return cmp.Or(r.copies(row, d), r.switching(row, d))
}

// draftOf returns the subsystem that a row belongs to.
func (r *subsystemReader) draftOf(row sheet.Row) (*draft, error) {
	name, component := r.cell(row, "subsystem"), r.cell(row, "component")
	if !r.has("subsystem") {
		name = strconv.Itoa(len(r.drafts) + 1)
	} else if name == "" {
		return nil, diag.Errorf(row.Pos(r.columns["subsystem"]), "the row names no subsystem").Advise("write its name in every row")
	}
	key := [2]string{names.Fold(name), names.Fold(component)}
	if line, ok := r.seen[key]; ok {
		return nil, diag.Errorf(row.Pos(-1), "subsystem %s was given on line %d already", diag.Quote(name), line).
			Advise("to list the parts of its chain, give each its own name in a column named component")
	}
	r.seen[key] = row.Line
	if r.byName[key[0]] == nil {
		d := &draft{Subsystem: Subsystem{Name: name}, chain: sure(), pos: row.Pos(-1)}
		r.byName[key[0]], r.drafts = d, append(r.drafts, d)
	}
	return r.byName[key[0]], nil
}

func (r *subsystemReader) copies(row sheet.Row, d *draft) error {
	if r.cell(row, "copies") == "" {
		return nil
	}
	column := r.columns["copies"]
	copies, err := ParseCount(row.Digits(column), 1, MaxCopies)
	if err != nil {
		return diag.At(row.Pos(column), err)
	}
	if d.Copies != 0 && d.Copies != copies {
		return d.contradicted(row, column)
	}
	d.Copies = copies
	return nil
}

func (r *subsystemReader) switching(row sheet.Row, d *draft) error {
	for i, field := range d.Switching.Fields() {
		name := strings.ToLower(SwitchingNames[i])
		if r.cell(row, name) == "" {
			continue
		}
		p, err := probabilityIn(row, r.columns[name])
		if err != nil {
			return err
		}
		if *field != nil && p.Cmp(*field) != 0 {
			return d.contradicted(row, r.columns[name])
		}
		*field = p
	}
	return nil
}

func (d *draft) contradicted(row sheet.Row, column int) error {
	return diag.Errorf(row.Pos(column), "%s differs from an earlier row of subsystem %s", diag.Quote(row.Cells[column]), diag.Quote(d.Name)).
		Advise("it holds for the whole chain, so give it once")
}

func probabilityIn(row sheet.Row, column int) (*big.Rat, error) {
	p, err := row.Probability(column)
	if err != nil {
		return nil, err
	}
	return p, diag.At(row.Pos(column), checkProbability(p, row.Cells[column]))
}
