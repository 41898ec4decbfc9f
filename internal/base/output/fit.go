package output

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
)

const (
	gutter  = 2      // the spaces before each column
	carried = "    " // the indent of what a line carries over
	// wholeCell is the widest cell that is never wrapped, which is room for any rounded number.
	wholeCell = 22
)

// fit lays out the cells of a table as tables of at most width columns, each of which begins with
// the first column. A width of 0 leaves it as it is.
func fit(cells [][]string, width int) (parts [][][]string) {
	if width == 0 || len(cells[0]) == 0 {
		return [][][]string{cells}
	}
	widths := make([]int, len(cells[0]))
	for _, row := range cells {
		for j, cell := range row[:min(len(row), len(widths))] {
			widths[j] = max(widths[j], runewidth.StringWidth(cell))
		}
	}
	least := func(j int) int { return gutter + min(widths[j], wholeCell) }
	for next := 1; parts == nil || next < len(widths); {
		columns, used := []int{0}, least(0)
		for ; next < len(widths) && (len(columns) == 1 || used+least(next) <= width); next++ {
			columns, used = append(columns, next), used+least(next)
		}
		parts = append(parts, wrapColumns(cells, columns, widths, width))
	}
	return parts
}

// RowFolder fits a table that is written row by row, with two spaces or more between columns.
// It carries the same columns of every row over to a second line.
type RowFolder struct {
	Width int // 0 for any
	cut   int // where the first column that is carried over begins
}

// Fold returns the next whole rows, fitted. The first row of all is the header.
func (f *RowFolder) Fold(rows string) string {
	if f.Width == 0 {
		return rows
	}
	var folded strings.Builder
	for row := range strings.Lines(rows) {
		if f.cut == 0 {
			f.cut = f.Width
			if shown := runewidth.Truncate(row, f.Width, ""); shown != row {
				f.cut = runewidth.StringWidth(shown[:strings.LastIndex(shown, "  ")+gutter])
			}
		}
		if first := runewidth.Truncate(row, f.cut, ""); first != row && strings.HasSuffix(first, "  ") {
			row = strings.TrimRight(first, " ") + "\n" + carried + strings.TrimLeft(row[len(first):], " ")
		}
		folded.WriteString(Fold(row, f.Width))
	}
	return folded.String()
}

// wrapColumns returns some columns of a table, with their cells wrapped at the greatest length that
// lets them fit the width.
func wrapColumns(cells [][]string, columns, widths []int, width int) [][]string {
	total := func(longest int) (sum int) {
		for _, j := range columns {
			sum += gutter + min(widths[j], longest)
		}
		return sum
	}
	longest := min(slices.Max(widths), width)
	for total(longest) > width && longest > 1 {
		longest--
	}
	part := make([][]string, len(cells))
	for i, row := range cells {
		part[i] = make([]string, len(columns))
		for k, j := range columns {
			if j < len(row) {
				part[i][k] = strings.Join(Wrap(row[j], longest, ""), "\n")
			}
		}
	}
	return part
}
