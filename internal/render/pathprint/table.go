package pathprint

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

// Of a leg with more than mostRows moves, a table shows only both ends.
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
	header := []string{"move", "from", "and", "to", "and", "θ", v.model.Quantity()}
	for k, l := range v.legs {
		if l.moves == 0 {
			continue
		}
		if len(v.legs) > 1 {
			fmt.Fprintln(w)
			output.Line(w, "In %s", l.title)
		}
		output.Table(w, header, rows[k])
		output.Line(w, "%s", Legend(l.components))
	}
	if !v.valued {
		output.Line(w, "The value after each move would cost too much in this model.")
	}
	if v.Blocks > 0 {
		output.Line(w, "A block sets the first few components only; the rest keep their marginals.")
	}
	if slices.ContainsFunc(v.legs, func(l leg) bool { return l.moves > mostRows }) {
		output.Line(w, "With --format csv or json, every move is written in full.")
	}
	return nil
}

// rows returns the rows of each leg.
func (v *Verified) rows(ctx context.Context) ([][][]string, error) {
	rows := make([][][]string, len(v.legs))
	last, err := v.StartValue(ctx)
	if err != nil {
		return nil, err
	}
	err = v.eachByLeg(ctx, func(k, count int, move theta.Move) error {
		l := &v.legs[k]
		own := count - l.first
		if own == 1 && last != nil {
			rows[k] = append(rows[k], []string{"start", "", "", "", "", "", cell(last)})
		}
		switch last = move.Value; {
		case l.moves <= mostRows || own <= endRows || own > l.moves-endRows:
			rows[k] = append(rows[k], row(l.components, count, move))
		case own == endRows+1:
			rows[k] = append(rows[k], []string{"…", "", "", "", "", "", ""})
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
	switch {
	case move.Value != nil:
		return append(cells, cell(move.Theta), cell(move.Value))
	case len(move.From[0]) < len(components):
		return append(cells, cell(move.Theta), "block of "+strconv.Itoa(len(move.From[0])))
	}
	return append(cells, cell(move.Theta), "–")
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
