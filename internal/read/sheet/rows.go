package sheet

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
)

// maxFooterRows is how many totals and footnotes may end a table.
const maxFooterRows = 100

// Rows yields the rows of data, and ends after an error. It may be called again.
//
// Blank rows, ruled lines, comments and repeats of the header are left out anywhere. Totals and
// footnotes are left out only at the foot: one that is followed by data is yielded as data.
func (t *Table) Rows(ctx context.Context) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var footer []Row
		afterGap := false
		for row, err := range t.body(ctx) {
			if err != nil {
				yield(Row{}, err)
				return
			}
			if t.isFiller(row.Cells) {
				afterGap = true
				continue
			}
			if len(footer) < maxFooterRows && t.isFooter(row.Cells, afterGap || footer != nil) {
				row.Cells = slices.Clone(row.Cells)
				footer = append(footer, row)
				continue
			}
			for _, held := range footer {
				if !yield(held, nil) {
					return
				}
			}
			footer, afterGap = nil, false
			if !yield(row, nil) {
				return
			}
		}
		t.closing = nil
		for _, row := range footer {
			t.closing = append(t.closing, fmt.Sprintf("Left out %s as a total or a note: %s.", row.Pos(-1), diag.Quote(firstFilled(row.Cells))))
		}
	}
}

// body yields the records below the header, each cut or padded to its width.
func (t *Table) body(ctx context.Context) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		cells, index := make([]string, len(t.Header)), -1
		for r, err := range t.source.records {
			if index++; err == nil && (index <= t.header.index || t.isComment(r.cells)) {
				continue
			}
			if err == nil {
				err = cmp.Or(ctx.Err(), t.checkWidth(r))
			}
			if err != nil {
				yield(Row{}, err)
				return
			}
			clear(cells[copy(cells, r.cells):])
			if !yield(Row{Cells: cells, Line: r.line, table: t}, nil) {
				return
			}
		}
	}
}

// checkWidth refuses a line whose cells may be shifted against their headings.
// In a sheet they cannot be, and what stands beside the table is passed over.
func (t *Table) checkWidth(r record) error {
	if count := filled(r.cells); t.source.separator == ' ' && 1 < count && count < len(t.Header) &&
		slices.ContainsFunc(r.cells, isNumber) && !isTotalLabel(r.cells[0]) {
		return diag.Errorf(t.pos(r.line, -1), "this row has %d cells under %d headings, and spaces do not show which are empty",
			count, len(t.Header)).Advise("fill in every cell, or separate the cells by tabs or commas")
	}
	if t.source.format == workbook || len(r.cells) <= len(t.Header) {
		return nil
	}
	overflows := len(withoutTrailingBlanks(r.cells)) > len(t.header.cells)
	if t.source.separator == ',' && (len(r.cells) > len(t.header.cells) || r.cells[len(t.Header)] != "") {
		if at := splitDecimal(r.cells, overflows); at >= 0 {
			return diag.Errorf(t.pos(r.line, at), "this row has more cells than headings, and %s may be one number cut at its decimal comma",
				diag.Quote(r.cells[at]+","+r.cells[at+1])).Advise("write decimal points, or separate the cells by semicolons")
		}
	}
	if overflows {
		return diag.Errorf(t.pos(r.line, len(t.header.cells)), "this row has %d cells, and the header only %d",
			len(r.cells), len(t.header.cells)).Advise("give each column a heading, and put quotes around a cell that holds the separator")
	}
	return nil
}

// splitDecimal returns the last cell that could be the whole part of a decimal whose fraction is
// in the next cell, or −1. Unless the row is wrong anyway, 0 and 1 count as states, not fractions.
func splitDecimal(cells []string, wrong bool) int {
	const digits = "0123456789"
	for at := len(cells) - 2; at >= 0; at-- {
		whole, fraction := cells[at], cells[at+1]
		if whole != "" && strings.Trim(whole, digits) == "" &&
			fraction != "" && strings.IndexByte(digits, fraction[0]) >= 0 && strings.Trim(fraction, digits+"eE+-%") == "" &&
			(wrong || fraction != "0" && fraction != "1") {
			return at
		}
	}
	return -1
}

// isComment reports whether a line of text starts with # and is no row of data, such as "#1" might begin.
func (t *Table) isComment(cells []string) bool {
	return t.source.format == delimited && len(cells) > 0 && strings.HasPrefix(cells[0], "#") && !t.isValue(cells[0]) &&
		(cells[0] == "#" || cells[0][1] == ' ' || len(t.Header) > 1 && filled(cells) == 1)
}

func (t *Table) isFiller(cells []string) bool {
	first := firstFilled(cells)
	if first == "" || slices.Equal(cells, withoutTrailingBlanks(t.header.cells)) {
		return true
	}
	isText := func(cell string) bool { return strings.Trim(cell, "-=:+`") != "" }
	return len(first) >= len("---") && !slices.ContainsFunc(cells, isText)
}

// isFooter reports whether a row would be a total or a footnote if no data came after it.
func (t *Table) isFooter(cells []string, apart bool) bool {
	first := firstFilled(cells)
	switch {
	case isTotalLabel(first):
		return !t.isValue(first)
	case t.header.named == 1 || filled(cells) > 1:
		return false
	case t.layout.Dense:
		return cells[0] == "" || !t.isValue(first)
	}
	return apart && cells[0] != "" && !t.isValue(first) && !isNumber(first)
}

func (t *Table) isValue(text string) bool { return t.layout.IsValue != nil && t.layout.IsValue(text) }

func isTotalLabel(text string) bool {
	const longest = len("grand total: ")
	if len(text) > longest {
		return false
	}
	switch strings.ToLower(strings.TrimRight(text, " :=")) {
	case "total", "totals", "grand total", "sum", "σ", "∑", "summe", "gesamt", "somme", "suma", "somma", "totale", "totaal", "итого", "合计", "合計":
		return true
	}
	return false
}

func firstFilled(cells []string) string { return cmp.Or(cells...) }
