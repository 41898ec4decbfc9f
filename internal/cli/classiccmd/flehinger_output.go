package classiccmd

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/classic"
)

type flehingerResult struct {
	Rows     []flehingerRow  `json:"rows"`
	Machines []*machineSheet `json:"machines"`
}

type designRow struct {
	Units  int `json:"units"`
	Copies int `json:"copies"`
	textbook
}

func designRowOf(d classic.Design) designRow {
	return designRow{d.Units, d.Copies, textbookOf(d.Chance)}
}

type flehingerRow struct {
	Unreliability figure `json:"unreliability"`
	designRow
	Floor figure `json:"floor"`
}

// machineSheet is all that was found for one unreliability.
type machineSheet struct {
	Unreliability figure            `json:"unreliability"`
	Switching     map[string]figure `json:"switching"`
	MaxUnits      int               `json:"max_units,omitempty"` // how far the searches went
	Best          []bestRow         `json:"best,omitempty"`      // for each number of copies
	Target        *targetSheet      `json:"target,omitempty"`

	perfect bool
	rows    []flehingerRow // by units, then by copies
	columns int            // the number of values of copies
}

type bestRow struct {
	designRow
	Global bool `json:"global"`
}

type targetSheet struct {
	Unreliability figure      `json:"unreliability"`
	MaxCopies     int         `json:"max_copies"`
	Designs       []designRow `json:"designs"`
}

func switchingFigures(s classic.Switching) map[string]figure {
	figures := map[string]figure{}
	for i, field := range s.Fields() {
		figures[classic.SwitchingNames[i]] = exactFigure(*field)
	}
	return figures
}

// csv gives the tables, or with a target the designs that reach it.
func (r *flehingerResult) csv() (header []string, rows [][]string) {
	for _, sheet := range r.Machines {
		add := func(d designRow, floor figure, bestUnits string) {
			counts := []string{strconv.Itoa(d.Units), strconv.Itoa(d.Copies)}
			rows = append(rows, slices.Concat(sheet.Unreliability.cells(), counts, d.cells(), floor.cells(), []string{bestUnits}))
		}
		if sheet.Target != nil {
			for _, design := range sheet.Target.Designs {
				add(design, figure{}, "")
			}
			continue
		}
		for i, row := range sheet.rows {
			bestUnits := ""
			if sheet.Best != nil {
				bestUnits = strconv.Itoa(sheet.Best[i%sheet.columns].Units)
			}
			add(row.designRow, row.Floor, bestUnits)
		}
	}
	header = append(figureHeader("unreliability"), "units", "copies")
	return slices.Concat(header, textbookHeader(), figureHeader("floor"), []string{"best_units"}), rows
}

func (r *flehingerResult) table(w io.Writer) {
	for i, sheet := range r.Machines {
		if i > 0 {
			output.Line(w, "")
		}
		output.Line(w, "Unreliability of p units with m copies of each, from a machine of unreliability %s.", sheet.Unreliability)
		if sheet.perfect {
			sheet.writePerfect(w)
		} else {
			sheet.writeImperfect(w)
		}
		sheet.writeTarget(w)
	}
}

// grid lays the rows out as the paper does: a line for each p and a column for each m.
func (s *machineSheet) grid(cell func(flehingerRow) string) (header []string, lines [][]string) {
	header = []string{"p"}
	for _, row := range s.rows[:s.columns] {
		header = append(header, fmt.Sprintf("m = %d", row.Copies))
	}
	for rows := range slices.Chunk(s.rows, s.columns) {
		line := []string{strconv.Itoa(rows[0].Units)}
		for _, row := range rows {
			line = append(line, cell(row))
		}
		lines = append(lines, line)
	}
	return header, lines
}

func (s *machineSheet) writePerfect(w io.Writer) {
	header, lines := s.grid(func(row flehingerRow) string { return row.Failure.String() })
	titledTable(w, "Switching is perfect, so there is no floor, and the best p is the largest.", header, lines)
	if !slices.ContainsFunc(s.rows, func(row flehingerRow) bool { return row.Bounds != nil }) {
		return
	}
	header, lines = s.grid(func(row flehingerRow) string {
		if row.Bounds == nil {
			return ""
		}
		return row.Bounds.Failure.String()
	})
	nextTable(w, "The same under any dependence between the copies:", header, lines)
}

func (s *machineSheet) writeImperfect(w io.Writer) {
	header, lines := s.grid(func(row flehingerRow) string { return row.Failure.String() })
	for i := range lines {
		lines[i] = append(lines[i], s.rows[i*s.columns].Floor.String())
	}
	units, failures, cutShort := []string{"best p"}, []string{"gives"}, false
	for _, best := range s.Best {
		mark := ""
		if !best.Global {
			mark, cutShort = "*", true
		}
		units, failures = append(units, strconv.Itoa(best.Units)+mark), append(failures, best.Failure.String())
	}
	var values []string
	for _, name := range classic.SwitchingNames {
		values = append(values, name+" "+s.Switching[name].String())
	}
	lines = append(lines, append(units, ""), append(failures, ""))
	titledTable(w, "Switching: "+strings.Join(values, ", ")+".", append(header, "floor 1 − Sc^p"), lines)
	if cutShort {
		remark(w, "* The best of the first %d; --max-units tries more.", s.MaxUnits)
	}
}

func (s *machineSheet) writeTarget(w io.Writer) {
	t := s.Target
	if t == nil {
		return
	}
	scope := fmt.Sprintf("an unreliability of %s, with p up to %d and m up to %d", t.Unreliability, s.MaxUnits, t.MaxCopies)
	if len(t.Designs) == 0 {
		remark(w, "No design reaches %s.", scope)
		return
	}
	var lines [][]string
	for _, d := range t.Designs {
		lines = append(lines, []string{strconv.Itoa(d.Copies), strconv.Itoa(d.Units), d.Failure.String()})
	}
	nextTable(w, "The smallest designs that reach "+scope+":", []string{"m", "p", "Unreliability"}, lines)
}
