package candidate

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/sheet"
)

// maxStates bounds the rows of a candidate times the length of its points, which take two bytes
// a state. A short mapping can stand for a long point, so the size of the file does not.
const maxStates = 1 << 28

func (r *reader) readDistribution(t *sheet.Table) error {
	c, err := r.findColumns(t)
	if err != nil {
		return err
	}
	seen := problem.NewPointMap[int32](r.joint, problem.MaxPathPoints)
	for row, err := range t.Rows(r.ctx) {
		if err != nil {
			return err
		}
		x, err := r.pointIn(row, c)
		if err != nil {
			return err
		}
		if line := seen.Get(x); line > 0 {
			return diag.Errorf(row.Pos(-1), "the point %s is given twice, here and in row %d", r.describe(x), line).
				Advise("keep one row for each point")
		}
		seen.Set(x, int32(row.Line))
		p, err := r.numberIn(row, c.probability, len(x))
		if err != nil {
			return err
		}
		r.Masses = append(r.Masses, problem.Mass{At: x, P: p})
	}
	if r.Masses == nil {
		return diag.Errorf(t.HeaderPos(-1), "there are no rows below the header").Advise("give each point that has any probability a row")
	}
	r.scalePercentages(t.Header[c.probability])
	return nil
}

func (r *reader) pointIn(row sheet.Row, c *columns) (problem.Point, error) {
	if c.states == nil {
		x, err := r.point(row.Cells[c.point], false)
		return x, diag.At(row.Pos(c.point), err)
	}
	x := make(problem.Point, len(c.states))
	for i, column := range c.states {
		var err error
		if x[i], err = r.state(i, row.Cells[column]); err != nil {
			return nil, diag.At(row.Pos(column), err)
		}
	}
	return x, nil
}

// numberIn reads the probability or the θ of a row that names so many states,
// and records where it stood and how it was printed.
func (r *reader) numberIn(row sheet.Row, column, states int) (*big.Rat, error) {
	if err := r.record(row.Line, states); err != nil {
		return nil, err
	}
	r.printing.add(row.Digits(column))
	return row.Probability(column)
}

// record notes the line of a mass or a move that names so many states.
func (r *reader) record(line, states int) error {
	r.lines = append(r.lines, line)
	return r.spend(len(r.lines), states)
}

// spend counts the states of one more row, which makes so many, against the limits.
func (r *reader) spend(rows, states int) error {
	if r.statesRead += states; rows > problem.MaxPathPoints || r.statesRead > maxStates {
		return diag.Limitf("a candidate may have %d rows that name %d states in all, and %s has more",
			problem.MaxPathPoints, maxStates, r.File)
	}
	return r.ctx.Err()
}

// scalePercentages reads 70 as 70% under a heading that says so. The sum has to agree: under the
// same heading, a workbook stores 0.7 and only displays the sign.
func (r *reader) scalePercentages(heading string) {
	if !strings.Contains(heading, "%") && !strings.Contains(keyword(heading), "percent") {
		return
	}
	sum := 0.0
	for _, mass := range r.Masses {
		sum += number.Ratio(mass.P.Num(), mass.P.Denom(), 0)
	}
	if sum < 10 {
		return
	}
	for _, mass := range r.Masses {
		mass.P.Quo(mass.P, number.Int(100))
	}
	r.printing.shift = -2
	r.Notices = append(r.Notices, fmt.Sprintf("The column %s was read as percentages.", diag.Quote(heading)))
}

// looksReversed reports whether the masses miss the marginals of the components that are up or down,
// and would meet them with the two exchanged. It only prompts a notice, so floats will do.
func (r *reader) looksReversed() bool {
	const near, far = 0.01, 0.1
	down := make([]float64, len(r.joint))
	for _, mass := range r.Masses {
		p := number.Ratio(mass.P.Num(), mass.P.Denom(), 0)
		for i, state := range mass.At {
			down[i] += p * float64(state)
		}
	}
	var straight, reversed float64
	for i, c := range r.joint {
		if isUpDown(&c) {
			lo, hi := number.Float(c.Lo[1]), number.Float(c.Hi[1])
			straight, reversed = max(straight, lo-down[i], down[i]-hi), max(reversed, lo-(1-down[i]), 1-down[i]-hi)
		}
	}
	return r.Masses != nil && straight > far && reversed < near
}
