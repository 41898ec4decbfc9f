package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
)

const dashes = "-–—"

// The units that are known without brackets, in lower case.
var (
	percentUnits = []string{"%", "percent", "per cent", "pct", "in %"}
	shareUnits   = []string{
		"", "-", "--", "–", "—", "1", "0-1", "0–1", "0..1", "p", "prob", "prob.", "probability", "fraction", "ratio", "share",
		"pu", "p.u.", "dimensionless", "unitless", "none", "n/a", "per demand", "/demand", "1/demand",
	}
	otherUnits = []string{
		"unit", "units", "state", "status", "text", "name", "count", "up/down",
		"s", "sec", "seconds", "min", "minutes", "h", "hr", "hrs", "hour", "hours", "d", "day", "days", "weeks", "months",
		"a", "y", "yr", "year", "years", "cycles", "‰", "ppm", "fit", "1/h", "/h", "per hour", "1/y", "1/a", "/yr", "per year",
	}
)

func isPercent(unit string) bool { return slices.Contains(percentUnits, unit) }

// isShare reports whether a probability can have this unit.
func isShare(unit string) bool { return isPercent(unit) || slices.Contains(shareUnits, unit) }

func isKnownUnit(unit string) bool { return isShare(unit) || slices.Contains(otherUnits, unit) }

// unitIn returns the text of a cell without brackets and in lower case, and reports whether it looks like a unit.
func unitIn(cell string) (unit string, ok bool) {
	unit = strings.ToLower(cell)
	if last := len(unit) - 1; last > 0 && (unit[0] == '[' && unit[last] == ']' || unit[0] == '(' && unit[last] == ')') {
		unit = strings.TrimSpace(unit[1:last])
		return unit, unit == "1" || !isNumber(unit) || strings.Contains(unit, "e")
	}
	return unit, isKnownUnit(unit)
}

// percentAtEnd matches the end of "p %", "p, %", "p/%" and "p in %".
var percentAtEnd = regexp.MustCompile(`(?i)( in)?[ ,/_]*%$`)

// splitUnit takes a heading such as "time [h]" apart, unless the caller knows it as it stands.
func (l Layout) splitUnit(heading string) (name, unit string) {
	if strings.HasSuffix(heading, "%") && !l.IsColumn(heading) {
		if name = percentAtEnd.ReplaceAllString(heading, ""); l.IsColumn(name) {
			return name, "%"
		}
	}
	if at := strings.LastIndexAny(heading, "[("); at > 0 && !l.IsColumn(heading) {
		name = strings.TrimSpace(heading[:at])
		if unit, _ = unitIn(heading[at:]); isKnownUnit(unit) && l.allows(unit) && l.IsColumn(name) {
			return name, unit
		}
	}
	return heading, ""
}

func (l Layout) allows(unit string) bool {
	return l.WordUnits || unit == "in %" || strings.Trim(unit, dashes+"%") == ""
}

func (l Layout) knows(heading string) bool {
	name, _ := l.splitUnit(heading)
	return l.IsColumn(name)
}

// findUnits takes the units from the headings, and from the first row if that holds nothing else.
func (t *Table) findUnits() {
	t.Header, t.units = slices.Clone(t.Header), make([]string, len(t.Header))
	for k, heading := range t.Header {
		t.Header[k], t.units[k] = t.layout.splitUnit(heading)
	}
	index := -1
	for r, err := range t.source.records {
		if index++; err == nil && (index <= t.header.index || t.isComment(r.cells) || t.isFiller(r.cells)) {
			continue
		}
		cells := r.cells[:min(len(r.cells), len(t.Header))]
		// Between spaces, a row with gaps does not show which unit belongs to which column.
		if err == nil && filled(cells) > 0 && t.holdsUnits(cells) && (t.source.separator != ' ' || filled(cells) == len(t.Header)) {
			t.header.index = index
			for k, cell := range cells {
				if unit, _ := unitIn(cell); t.units[k] == "" {
					t.units[k] = unit
				}
			}
			t.opening = append(t.opening, fmt.Sprintf("Read %s as a row of units, of which only %% changes a number: %s.",
				t.pos(r.line, -1), diag.Quote(strings.Join(strings.Fields(strings.Join(cells, " ")), " "))))
		}
		return
	}
}

// holdsUnits reports whether a row has no data, and units under the known headings. Other columns may
// have any text. A row that starts with a name needs more than dashes, or it is one that sets nothing.
func (t *Table) holdsUnits(cells []string) bool {
	sawUnit := false
	for k, cell := range cells {
		unit, isUnit := unitIn(cell)
		known := t.layout.IsColumn(t.Header[k])
		if isNumber(cell) || t.isValue(cell) || known && (!isUnit || !t.layout.allows(unit)) {
			return false
		}
		sawUnit = sawUnit || known && strings.Trim(cell, dashes) != "" && unit != "n/a" && unit != "none"
	}
	first, _ := unitIn(cells[0])
	return sawUnit || strings.Trim(first, dashes) == "" || first == "unit" || first == "units"
}
