package pathprint

import (
	"context"
	"io"
	"math/big"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

// Of a path with more than mostRows moves, a table shows only both ends.
const (
	mostRows = 100
	endRows  = 8
)

// WriteTable writes the moves for people, with a legend and without a heading.
func (v *Verified) WriteTable(ctx context.Context, w io.Writer) error {
	if v.Moves == 0 {
		output.Line(w, "No move is needed: the start is the end.")
		return nil
	}
	rows, err := v.rows(ctx)
	if err != nil {
		return err
	}
	output.Table(w, []string{"move", "from", "and", "to", "and", "θ", v.model.Quantity()}, rows)
	output.Line(w, "%s", Legend(v.model.Components()))
	if v.Blocks > 0 {
		output.Line(w, "A block sets the first few components only; the rest keep their marginals.")
	}
	if v.Moves > mostRows {
		output.Line(w, "With --format csv or json, every move is written in full.")
	}
	return nil
}

func (v *Verified) rows(ctx context.Context) (rows [][]string, err error) {
	start, err := v.StartValue(ctx)
	if err != nil {
		return nil, err
	}
	if start != nil {
		rows = append(rows, []string{"start", "", "", "", "", "", cell(start)})
	}
	components, count := v.model.Components(), 0
	err = v.Each(ctx, func(move theta.Move) error {
		switch count++; {
		case v.Moves <= mostRows || count <= endRows || count > v.Moves-endRows:
			rows = append(rows, row(components, count, move))
		case count == endRows+1:
			rows = append(rows, []string{"…", "", "", "", "", "", ""})
		}
		return nil
	})
	return rows, err
}

func row(components []model.Component, count int, move theta.Move) []string {
	cells := []string{strconv.Itoa(count)}
	for _, x := range points(move) {
		cells = append(cells, Point(components, x))
	}
	if move.Value == nil {
		return append(cells, cell(move.Theta), "block of "+strconv.Itoa(len(move.From[0])))
	}
	return append(cells, cell(move.Theta), cell(move.Value))
}

// cell writes a number exactly if that is short: as a decimal, or else as a fraction.
func cell(x *big.Rat) string {
	const short = 9
	if _, exact := number.Digits(x, short); !exact && len(x.RatString()) <= short {
		return x.RatString()
	}
	return number.Decimal(x)
}

func points(move theta.Move) [4]model.Point {
	return [4]model.Point{move.From[0], move.From[1], move.To[0], move.To[1]}
}
