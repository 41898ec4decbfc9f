package summary

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Values returns a table of the bounds around the independent value, each beside its complement.
// The model must be feasible.
func Values(m *model.Model, r *lp.Result) (header []string, rows [][]string) {
	addBound := func(name string, sense model.Sense) {
		side := r.Certificate.Side(sense)
		row := ValueRow(name+" ("+answer.Case(m, sense)+")", side.Bound)
		if !side.Exact() {
			row = LimitRow(row[0], side.Bound, sense)
		}
		if rows = append(rows, row); !side.Exact() && side.Attained != nil {
			rows = append(rows, ValueRow(name+" found", side.Attained))
		}
	}
	addBound("lowest", model.Min)
	switch x := r.Independent; {
	case x == nil:
	case r.Approximate:
		rows = append(rows, []string{"independent", number.About(x), "", number.About(number.Complement(x))})
	default:
		rows = append(rows, ValueRow("independent", x))
	}
	addBound("highest", model.Max)
	return ValueTable(m, rows)
}

// ValueTable heads rows made by ValueRow, and drops the complement where it has no meaning.
func ValueTable(m *model.Model, rows [][]string) ([]string, [][]string) {
	header := []string{"", answer.Label(m), "Exactly", "1 − " + answer.Label(m)}
	if problem.Of(m).Quantity == problem.Value {
		header = header[:3]
	}
	for i := range rows {
		rows[i] = rows[i][:len(header)]
	}
	return header, rows
}

// ValueRow writes x as a decimal, as a fraction and by its complement.
func ValueRow(name string, x *big.Rat) []string {
	return []string{name, number.Decimal(x), number.Fraction(x), number.Decimal(number.Complement(x))}
}

// LimitRow is ValueRow for a bound that is proved but not attained.
func LimitRow(name string, x *big.Rat, sense model.Sense) []string {
	row := ValueRow(name, x)
	row[1], row[3] = answer.Outward(x, sense), answer.Outward(number.Complement(x), -sense)
	return row
}

// BoundsCells returns the three values of a result for one line of a table.
func BoundsCells(r *lp.Result) []string {
	if r.Status == lp.Infeasible {
		return []string{"infeasible", "", ""}
	}
	cell := func(sense model.Sense) string {
		if !r.Certificate.Side(sense).Exact() {
			return answer.Outward(answer.Bound(r, sense), sense)
		}
		return Brief(answer.Bound(r, sense))
	}
	return []string{cell(model.Min), answer.Independent(r), cell(model.Max)}
}

// Brief writes a number for a cell: as a decimal, with its fraction if that reads at a glance.
func Brief(x *big.Rat) string {
	if small := big.NewInt(1000); !x.IsInt() && x.Denom().Cmp(small) < 0 && x.Num().CmpAbs(small) < 0 {
		return fmt.Sprintf("%s (%s)", number.Decimal(x), x.RatString())
	}
	return number.Decimal(x)
}

// Gains returns a table with the whole model above the parts, which keep their order.
func Gains(m *model.Model, with *lp.Result, parts []gain.Part) (header []string, rows [][]string) {
	rows = [][]string{slices.Concat([]string{"(nothing)"}, BoundsCells(with), []string{""})}
	for _, part := range parts {
		gained := "?"
		if exact := part.Gain(m, with, m.Worst()); exact != nil {
			gained = number.Decimal(exact)
		}
		rows = append(rows, slices.Concat([]string{part.Label()}, BoundsCells(part.Without), []string{gained}))
	}
	return []string{"Without", "Lowest", "Independent", "Highest", "Gain"}, rows
}
