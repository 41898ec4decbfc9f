package mard

import (
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/gatetree"
)

// usualColumns are those of a .BEI file that has no comment to name them.
const usualColumns = "Name,FdT,UdC,UdT,UdValue,Prob,Lambda,Tau,Mission,Init,PF,UdValue2,Calc. Prob,Freq,Analysis Type"

// eventRow is a line of a .BEI file.
type eventRow struct {
	pos     diag.Pos
	columns []string // in lower case, without spaces and points
	cells   []string
}

func (r eventRow) cell(column string) string {
	if i := slices.Index(r.columns, column); i >= 0 && i < len(r.cells) {
		return strings.TrimSpace(r.cells[i])
	}
	return ""
}

// isRandom tells the row for ordinary failures from those for earthquakes, fires and the like.
func (r eventRow) isRandom() bool {
	analysis := r.cell("analysistype")
	return analysis == "" || strings.EqualFold(analysis, "RANDOM")
}

// columnsOf returns the headings in a comment, or nil if it has none.
func columnsOf(comment string) []string {
	columns := strings.Split(strings.ToLower(strings.NewReplacer("*", "", " ", "", "\t", "", ".", "").Replace(comment)), ",")
	if len(columns) < 2 || columns[0] != "name" {
		return nil
	}
	return columns
}

// records hands on the lines that have several cells, each with the headings above it, if any.
func records(file lines, use func(eventRow) error) error {
	var columns []string
	for pos, line := range file {
		switch cells := strings.Split(line, ","); {
		case line[0] == '*':
			if found := columnsOf(line); found != nil {
				columns = found
			}
		case endsSection(line), strings.Contains(cells[0], "="):
		default:
			if err := use(eventRow{pos, columns, cells}); err != nil {
				return err
			}
		}
	}
	return nil
}

// readDescriptions takes all between the name and the project for the description, since it may hold commas.
func (p *project) readDescriptions(file lines) error {
	return records(file, func(r eventRow) error {
		words := r.cells[1:]
		if extra := len(r.columns) - 2; extra > 0 && len(words) > extra {
			words = words[:len(words)-extra]
		}
		p.labels[names.Fold(strings.TrimSpace(r.cells[0]))] = strings.Trim(strings.Join(strings.Fields(strings.Join(words, ",")), " "), `"`)
		return nil
	})
}

func (p *project) readEvents(file lines) error {
	usual := columnsOf(usualColumns)
	return records(file, func(r eventRow) error {
		// A decimal comma would shift every later cell to another column.
		if r.columns != nil && len(r.cells) > len(r.columns) && strings.TrimSpace(strings.Join(r.cells[len(r.columns):], "")) != "" {
			return diag.Errorf(r.pos, "this line has %d cells under %d headings", len(r.cells), len(r.columns)).Advise("write numbers with a decimal point")
		}
		if r.columns == nil {
			r.columns = usual
		}
		if r.cell("name") == "" || len(r.cells) <= slices.Index(r.columns, "prob") {
			return diag.Errorf(r.pos, "this line does not give a name and a probability").Advise("separate its cells by commas, as SAPHIRE does")
		}
		p.rows = append(p.rows, r)
		return nil
	})
}

func (p *project) defineEvents() error {
	random, undeveloped := map[string]bool{}, map[string]bool{}
	for _, r := range p.rows {
		if r.isRandom() {
			random[names.Fold(r.cell("name"))] = true
		}
	}
	for _, name := range p.transfers {
		undeveloped[names.Fold(name)] = true
	}
	for _, r := range p.rows {
		key := names.Fold(r.cell("name"))
		if random[key] && !r.isRandom() {
			continue
		}
		e := r.event()
		if e.Label = p.labels[key]; undeveloped[key] {
			e.Remark = "Transfers to trees that the files do not hold were taken as basic events (%s)."
		}
		if err := p.tree.AddEvent(e); err != nil {
			return err
		}
	}
	return nil
}

// event uses the probability that SAPHIRE calculated. Where an older or hand-made file has none, it
// follows from the type of calculation, if that is one of the simplest.
func (r eventRow) event() gatetree.Event {
	name, kind, value := r.cell("name"), strings.ToUpper(r.cell("fdt")), r.cell("calcprob")
	switch {
	case kind == "T":
		value = "1"
	case kind == "F":
		value = "0"
	case value == "" && (kind == "1" || kind == "N"):
		value = r.cell("prob")
	}
	source := problem.Source{Pos: r.pos, Text: strings.TrimSpace(name + " " + value)}
	e := gatetree.Stated(name, value, kind == "N" || strings.EqualFold(r.cell("init"), "I"), source)
	switch {
	case kind == "I", strings.EqualFold(name, "<PASS>"):
		e.Down = gatetree.Refuse(diag.Errorf(r.pos, "%s is marked to be ignored, which is not read", diag.Quote(name)).Advise("take it out of its gates"))
	case value == "" && kind == "3":
		e.Down = r.failsToRun
	case value == "":
		e.Down = gatetree.Refuse(diag.Errorf(r.pos, "%s, of type %s, has no calculated probability", diag.Quote(name), diag.Quote(kind)).
			Advise("export the file from SAPHIRE 8, which fills the column Calc. Prob"))
	}
	return e
}

func (r eventRow) failsToRun() (*big.Rat, error) {
	mission, err := number.Parse(r.cell("mission"))
	if err != nil || mission.Sign() <= 0 {
		return nil, diag.Errorf(r.pos, "%s has neither a calculated probability nor a mission time", diag.Quote(r.cell("name"))).Advise("fill in one of the two")
	}
	return gatetree.Exponential(r.pos, r.cell("lambda"), mission)
}
