package summary

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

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
		pair := [][]string{row}
		if !side.Exact() && side.Attained != nil {
			pair = append(pair, ValueRow(name+" found", side.Attained))
		}
		if !side.Exact() && side.Grouped != nil && side.Grouped.Digits > 0 {
			for _, rounded := range pair {
				rounded[2] = "" // the fraction of a rounded number says nothing
			}
		}
		if sense == model.Max {
			slices.Reverse(pair)
		}
		rows = append(rows, pair...)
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

// ValueTable heads rows made by ValueRow. It drops the complement where that has no meaning,
// and the fractions where none adds to its decimal.
func ValueTable(m *model.Model, rows [][]string) ([]string, [][]string) {
	const fraction, complement = 2, 3
	table := append([][]string{{"", answer.Label(m), "Exactly", "1 − " + answer.Label(m)}}, rows...)
	if problem.Of(m).Given != nil {
		table[0][complement] = "Complement" // a second label with its condition would not fit
	}
	fractions := slices.ContainsFunc(rows, func(row []string) bool { return strings.Contains(row[fraction], "/") })
	for i := range table {
		if problem.Of(m).Quantity == problem.Value {
			table[i] = table[i][:complement]
		}
		if !fractions {
			table[i] = slices.Delete(table[i], fraction, fraction+1)
		}
	}
	return table[0], table[1:]
}

// longestFraction is the most characters of a fraction that a table shows.
const longestFraction = 20

// ValueRow writes x as a decimal, as a fraction if that is short, and by its complement.
func ValueRow(name string, x *big.Rat) []string {
	fraction := x.RatString()
	if len(fraction) > longestFraction {
		fraction = ""
	}
	return []string{name, number.Decimal(x), fraction, number.Decimal(number.Complement(x))}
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
			const digits = 7 // as many as a value marked ≈ has
			outward := map[model.Sense]number.Rounding{model.Min: number.Down, model.Max: number.Up}[sense]
			return answer.Outward(outward.Round(answer.Bound(r, sense), digits), sense)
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
	labels := NewLabels(m)
	for _, part := range parts {
		gained := span(part.GainRange(m, with, m.Worst()))
		rows = append(rows, slices.Concat([]string{labels.Beside(part.Label(), part.Name)}, BoundsCells(part.Without), []string{gained}))
	}
	return []string{"Without", "Lowest", "Independent", "Highest", "Gain"}, rows
}

// span writes a range, rounded outward, or "?" if its ends are nil.
func span(lo, hi *big.Rat) string {
	const digits = 3
	switch {
	case lo == nil:
		return "?"
	case lo.Cmp(hi) == 0:
		return number.Decimal(lo)
	}
	from, _ := number.Down.Digits(lo, digits)
	to, _ := number.Up.Digits(hi, digits)
	return from + " to " + to
}
