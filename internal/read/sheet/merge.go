package sheet

import (
	"slices"

	"github.com/xuri/excelize/v2"
)

// maxMerges bounds the merged ranges of a workbook, every pair of which excelize compares.
const maxMerges = 10_000

// merge is a range of cells that shows one value, and stores it in the first of them only.
// Read as blank, the others would lose a value that anyone who looks at the sheet sees.
type merge struct {
	left, top, right, bottom int // counted from 1
	value                    string
}

// mergesOf returns the merged ranges of a sheet, from the top down.
func mergesOf(book *excelize.File, sheet string) (merges []merge, err error) {
	ranges, err := book.GetMergeCells(sheet, true)
	if err != nil {
		return nil, err
	}
	for _, r := range ranges {
		var m merge
		if m.left, m.top, err = excelize.CellNameToCoordinates(r.GetStartAxis()); err != nil {
			return nil, err
		}
		if m.right, m.bottom, err = excelize.CellNameToCoordinates(r.GetEndAxis()); err != nil {
			return nil, err
		}
		merges = append(merges, m)
	}
	slices.SortFunc(merges, func(a, b merge) int { return a.top - b.top })
	return merges, nil
}

// unmerger gives the cells of each row in turn the values that they show.
type unmerger struct{ below, open []merge }

// fill spreads a value down its range, and a number across it too. Text that is merged across
// is a title or a note, and stays in one cell.
func (u *unmerger) fill(cells []string, line int) []string {
	for ; len(u.below) > 0 && u.below[0].top <= line; u.below = u.below[1:] {
		if m := u.below[0]; m.left <= len(cells) && cells[m.left-1] != "" {
			if m.value = cells[m.left-1]; !isNumber(m.value) {
				m.right = m.left
			}
			u.open = append(u.open, m)
		}
	}
	if filled(cells) == 0 {
		return cells
	}
	u.open = slices.DeleteFunc(u.open, func(m merge) bool { return m.bottom < line })
	for _, m := range u.open {
		cells = append(cells, make([]string, max(m.right-len(cells), 0))...)
		for column := m.left; column <= m.right; column++ {
			cells[column-1] = m.value
		}
	}
	return cells
}
