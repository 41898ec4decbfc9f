package candidate

import (
	"slices"
	"strings"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/sheet"
)

// moveHeadings are the columns of a list of moves: the four points, and θ.
var moveHeadings = [...]string{"from1", "from2", "to1", "to2", "theta"}

const thetaColumn = 4

// BlockMark ends a prefix in a list of moves, which would otherwise look like a point with
// states missing.
const BlockMark = "*"

// SeparatesStates reports whether r may stand between the states of a point in a list of moves.
func SeparatesStates(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|()[]"`, r) }

// What the column "start" says of moves that do not start from independence.
const (
	FromPoints    = "the candidate"
	FromMarginals = "the product of the witness's marginals"
)

// moveColumn returns the index in moveHeadings that a heading means, or −1.
func moveColumn(heading string) int {
	if word := keyword(heading); word != "θ" && word != "ϑ" {
		return slices.Index(moveHeadings[:], word)
	}
	return thetaColumn
}

func (r *reader) listsMoves(header []string) bool {
	return slices.ContainsFunc(header, func(heading string) bool {
		_, isComponent := r.components.Find(heading)
		k := moveColumn(heading)
		return k >= 0 && k != thetaColumn && (!isComponent || hasEveryMoveColumn(header))
	})
}

func hasEveryMoveColumn(header []string) bool {
	for k := range moveHeadings {
		if !slices.ContainsFunc(header, func(heading string) bool { return moveColumn(heading) == k }) {
			return false
		}
	}
	return true
}

func (r *reader) moveColumns(t *sheet.Table) ([]int, error) {
	columns, others := slices.Repeat([]int{-1}, len(moveHeadings)), []int{}
	for column, heading := range t.Header {
		k := moveColumn(heading)
		if k < 0 || k == thetaColumn {
			others = append(others, column)
		}
		if k >= 0 && columns[k] >= 0 {
			return nil, diag.Errorf(t.HeaderPos(column), "columns %d and %d are both %s", columns[k]+1, column+1, moveHeadings[k]).
				Advise("remove or rename one")
		}
		if k >= 0 {
			columns[k] = column
		}
	}
	if r.column != "" {
		var err error
		if columns[thetaColumn], err = r.chosenColumn(t, others); err != nil {
			return nil, err
		}
	}
	if k := slices.Index(columns, -1); k >= 0 {
		return nil, diag.Errorf(t.HeaderPos(-1), "this list of moves has no column %s", moveHeadings[k]).
			Advise("it needs %s", strings.Join(moveHeadings[:], ", "))
	}
	return columns, nil
}

func (r *reader) readMoves(t *sheet.Table) error {
	columns, err := r.moveColumns(t)
	if err != nil {
		return err
	}
	start := slices.IndexFunc(t.Header, func(heading string) bool { return keyword(heading) == "start" })
	var moves []claim.Move
	for row, err := range t.Rows(r.ctx) {
		if err != nil {
			return err
		}
		if start >= 0 && (row.Cells[start] == FromPoints || row.Cells[start] == FromMarginals) {
			return diag.Errorf(row.Pos(start), "these moves start from %s, and a list of moves can only start from independence", row.Cells[start]).
				Advise("write the path with --format json, which holds its start")
		}
		move, err := r.moveIn(row, columns)
		if err != nil {
			return err
		}
		moves = append(moves, move)
	}
	r.Path = &claim.Path{Moves: slices.Values(moves)}
	return nil
}

func (r *reader) moveIn(row sheet.Row, columns []int) (move claim.Move, err error) {
	for k, x := range [...]*problem.Point{&move.From[0], &move.From[1], &move.To[0], &move.To[1]} {
		if *x, err = r.point(row.Cells[columns[k]], true); err != nil {
			return move, diag.At(row.Pos(columns[k]), err)
		}
	}
	move.Theta, err = r.numberIn(row, columns[thetaColumn], statesIn(move))
	return move, err
}

func statesIn(move claim.Move) int {
	return len(move.From[0]) + len(move.From[1]) + len(move.To[0]) + len(move.To[1])
}
