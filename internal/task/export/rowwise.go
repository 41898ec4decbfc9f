package export

import (
	"context"
	"strings"

	"github.com/relbound/relbound/model"
)

// dialect is one of the two formats that write a program row by row, as equations.
type dialect struct {
	commentMark        string
	minimise, maximise string // stand before the objective
	namesObjective     bool
	constraints        string // the headings of the later sections
	bounds             string
	terminator         string // ends each statement
	end                string
}

var (
	lpSolveDialect = dialect{commentMark: "//", minimise: "min:", maximise: "max:", terminator: ";"}
	cplexDialect   = dialect{
		commentMark: `\`, minimise: "Minimize\n", maximise: "Maximize\n", namesObjective: true,
		constraints: "Subject To\n", bounds: "Bounds\n", end: "End\n",
	}
)

// lineWidth is where a sum is broken. With one more term, a line stays under the 255 characters of older readers.
const lineWidth = 80

func (d *dialect) write(ctx context.Context, f *file) error {
	f.commentMark = d.commentMark
	f.describe()
	opening := d.minimise
	if f.sense == model.Max {
		opening = d.maximise
	}
	if d.namesObjective {
		opening += f.objective.name + ":"
	}
	f.print("\n", opening)
	if err := writeSum(ctx, f, &f.objective); err != nil {
		return err
	}
	f.print(d.terminator, "\n\n", d.constraints)
	for i := range f.rows {
		r := &f.rows[i]
		f.print(r.name, ":")
		if err := writeSum(ctx, f, r); err != nil {
			return err
		}
		f.print(relations[r.relation].operator, f.rightSide(r), d.terminator, "\n")
	}
	heading := "\n" + d.bounds
	err := f.eachBound(ctx, func(variable, lo, hi string) {
		f.print(heading, lo, " <= ", variable, " <= ", hi, d.terminator, "\n")
		heading = ""
	})
	if err != nil {
		return err
	}
	f.listRoundings()
	f.print(d.end)
	return nil
}

// writeSum writes the left side of a row.
func writeSum(ctx context.Context, f *file, r *row) error {
	numbers, column := f.coefficients(r), len(r.name)
	empty := true
	err := f.eachPoint(ctx, func(x model.Point, index int) {
		a := r.coefficient(x)
		if a.Sign() == 0 {
			return
		}
		if column > lineWidth {
			f.print("\n ")
			column = 0
		}
		sign, variable := " + ", f.names.variable(x, index)
		size, negative := strings.CutPrefix(numbers.of(a), "-")
		if negative {
			sign = " - "
		} else if empty {
			sign = " "
		}
		if size == "1" {
			f.print(sign, variable)
		} else {
			f.print(sign, size, " ", variable)
		}
		column, empty = column+len(sign)+len(size)+len(variable), false
	})
	if empty { // no format takes a sum without terms
		f.print(" 0 ", f.names.variable(make(model.Point, len(f.components)), 0))
	}
	return err
}
