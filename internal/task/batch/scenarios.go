package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/sheet"
)

// ScenarioFile names a table of scenarios. The zero value names none.
type ScenarioFile struct {
	Name   string
	Ignore []string // the headings of columns to pass over, each alone or several with commas between
}

// ignored reports which of the table's columns are to be passed over.
func (f ScenarioFile) ignored(t *sheet.Table) ([]bool, error) {
	ignored, index := make([]bool, len(t.Header)), names.NewIndex(t.Header)
	for _, entry := range f.Ignore {
		headings := []string{entry}
		if _, whole := index.Find(entry); !whole {
			headings = strings.Split(entry, ",")
		}
		for _, heading := range headings {
			at, err := index.Resolve(t.HeaderPos(-1), "column to ignore", strings.TrimSpace(heading))
			if err != nil {
				return nil, err
			}
			for k := range ignored {
				ignored[k] = ignored[k] || t.Header[k] == t.Header[at]
			}
		}
	}
	return ignored, nil
}

// scenarios is a table in which each row sets some marginals or parameters.
type scenarios struct {
	targets []target
	columns []int // of the file, for each target
	label   int   // the column that names the rows, or -1
	rows    []scenario
	notices []string
}

type scenario struct {
	name   string
	pos    diag.Pos
	values []*big.Rat // for each target; nil where the cell is empty
	err    error      // a cell that cannot be read fails only its own row
}

// namesRows reports whether a heading is a usual one for the names of the scenarios.
func namesRows(heading string) bool {
	return slices.Contains([]string{"scenario", "name", "case", "label", "id", "run", "no", "no.", "#"}, strings.ToLower(heading))
}

func readScenarios(ctx context.Context, file ScenarioFile, stdin io.Reader, finder *targets) (*scenarios, error) {
	data, err := input.Read(file.Name, stdin)
	if err != nil {
		return nil, err
	}
	t, err := sheet.Open(input.Label(file.Name), data, sheet.Layout{
		IsColumn:  finder.knows,
		Expected:  "a column for each component to set, such as " + diag.Quote(finder.problem.Components[0].Name),
		WordUnits: true,
	})
	if err != nil {
		return nil, err
	}
	ignored, err := file.ignored(t)
	if err != nil {
		return nil, err
	}
	s := &scenarios{label: -1}
	if err := s.readHeader(ctx, t, ignored, finder); err != nil {
		return nil, err
	}
	for row, err := range t.Rows(ctx) {
		if err != nil {
			return nil, err
		}
		s.rows = append(s.rows, s.readRow(row))
	}
	if len(s.rows) == 0 {
		return nil, diag.Errorf(t.HeaderPos(-1), "there is no scenario below the header").Advise("add a row for each")
	}
	s.notices = append(s.notices, t.Notices()...)
	if input.IsLegacy(data) {
		s.doubtNames()
	}
	return s, s.checkPolarity(t, finder)
}

func (s *scenarios) checkPolarity(t *sheet.Table, finder *targets) error {
	for k, target := range s.targets {
		var values []*big.Rat
		for _, row := range s.rows {
			if row.values[k] != nil && row.err == nil {
				values = append(values, row.values[k])
			}
		}
		notices, err := finder.checkPolarity(t.HeaderPos(s.columns[k]), target, values)
		if err != nil {
			return err
		}
		s.notices = append(s.notices, notices...)
	}
	return nil
}

// doubtNames gives a notice of the first name whose letters rest on a guess of the code page.
// A heading needs no such notice, for one that was misread names no component.
func (s *scenarios) doubtNames() {
	for _, row := range s.rows {
		if utf8.RuneCountInString(row.name) < len(row.name) {
			s.notices = append(s.notices, fmt.Sprintf("%s: the file is not in Unicode, and was read as Windows-1252; "+
				"if %s is garbled, save it as UTF-8.", row.pos, diag.Quote(row.name)))
			return
		}
	}
}

// readHeader sorts the columns. One of numbers under an unknown heading is an error, for it is most
// likely a misspelt component; one of text names the rows or is passed over.
func (s *scenarios) readHeader(ctx context.Context, t *sheet.Table, ignored []bool, finder *targets) error {
	numeric, filled, err := survey(ctx, t)
	if err != nil {
		return err
	}
	for k, heading := range slices.Backward(t.Header) {
		if namesRows(heading) && !finder.knows(heading) && !ignored[k] {
			s.label = k
		}
	}
	for k, heading := range t.Header {
		switch known := finder.knows(heading); {
		case k == s.label || ignored[k] || !known && !filled[k]:
		case known || numeric[k] && heading != "" && !namesRows(heading):
			target, err := finder.claim(t.HeaderPos(k), heading)
			if bad, ok := errors.AsType[*diag.Error](err); ok && !known {
				return bad.Advise("%s (--ignore %s passes the column over)", bad.Advice, diag.Quote(heading))
			} else if err != nil {
				return err
			}
			s.targets, s.columns = append(s.targets, target), append(s.columns, k)
		case s.label < 0 && (k == 0 || !numeric[k]):
			s.label = k
		case numeric[k] && heading == "" && k > 0:
			return diag.Errorf(t.HeaderPos(k), "a column of numbers has no heading").Advise("name its component")
		default:
			s.notices = append(s.notices, fmt.Sprintf("%s: the column %s was passed over.", t.HeaderPos(k), diag.Quote(heading)))
		}
	}
	return nil
}

// survey reports which columns hold a number, and which hold anything.
func survey(ctx context.Context, t *sheet.Table) (numeric, filled []bool, err error) {
	numeric, filled = make([]bool, len(t.Header)), make([]bool, len(t.Header))
	for row, err := range t.Rows(ctx) {
		if err != nil {
			return nil, nil, err
		}
		for k, cell := range row.Cells {
			if cell != "" && !numeric[k] {
				_, err := number.ParseDecimalComma(cell)
				numeric[k], filled[k] = err == nil, true
			}
		}
	}
	return numeric, filled, nil
}

func (s *scenarios) readRow(row sheet.Row) scenario {
	read := scenario{name: strconv.Itoa(len(s.rows) + 1), pos: row.Pos(-1), values: make([]*big.Rat, len(s.targets))}
	if s.label >= 0 {
		read.name = cmp.Or(row.Cells[s.label], read.name)
	}
	for k, column := range s.columns {
		if row.Cells[column] == "" {
			continue
		}
		parse := row.Number
		if s.targets[k].isProbability() {
			parse = row.Probability
		}
		value, err := parse(column)
		if err == nil {
			read.values[k], err = value, diag.At(row.Pos(column), s.targets[k].check(value))
		}
		read.err = cmp.Or(read.err, err)
	}
	return read
}
