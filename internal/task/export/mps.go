package export

import (
	"context"
	"math/big"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/model"
)

// negationNotice explains how a maximum is written. The OBJSENSE section is no alternative:
// glpsol refuses it, and CLP reads it and then minimises.
const negationNotice = "MPS can only minimise, so the objective is negated: the maximum is minus the optimum that a solver reports."

func writeMPS(ctx context.Context, f *file) error {
	f.commentMark, f.respell = "*", shiftPoint
	f.describe()
	objective := f.objective
	if f.sense == model.Max {
		objective.name = "minus_" + objective.name
		objective.coefficient = func(x model.Point) *big.Rat { return number.Neg(f.objective.coefficient(x)) }
		f.comment(negationNotice)
		f.notices = append(f.notices, negationNotice)
	}
	// The word FREE tells CLP not to look for fields in fixed columns.
	f.print("NAME relbound FREE\nROWS\n N ", objective.name, "\n")
	for _, r := range f.rows {
		f.print(relations[r.relation].rowType, r.name, "\n")
	}
	f.print("COLUMNS\n")
	if err := writeColumns(ctx, f, append([]row{objective}, f.rows...)); err != nil {
		return err
	}
	f.print("RHS\n")
	for _, r := range f.rows {
		f.print(" RHS ", r.name, " ", f.rightSide(&r), "\n")
	}
	heading := "BOUNDS\n"
	err := f.eachBound(ctx, func(variable, lo, hi string) {
		f.print(heading, " LO BOUND ", variable, " ", lo, "\n UP BOUND ", variable, " ", hi, "\n")
		heading = ""
	})
	if err != nil {
		return err
	}
	f.listRoundings()
	f.print("ENDATA\n")
	return nil
}

// maxPlaces is the most digits after a decimal point that CLP reads in an MPS file.
const maxPlaces = 23

// shiftPoint moves the point of a long decimal to the right, and makes up for it in the exponent.
func shiftPoint(decimal string) string {
	mantissa, exponent, _ := strings.Cut(decimal, "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	shift := len(fraction) - maxPlaces
	if shift <= 0 {
		return decimal
	}
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	return whole + fraction[:shift] + "." + fraction[shift:] + "e" + strconv.Itoa(power-shift)
}

// writeColumns writes the coefficients that are not 0, two to a line as the format allows.
func writeColumns(ctx context.Context, f *file, rows []row) error {
	numbers := make([]*numeral, len(rows))
	for i := range rows {
		numbers[i] = f.coefficients(&rows[i])
	}
	return f.eachPoint(ctx, func(x model.Point, index int) {
		variable, entries := f.names.variable(x, index), 0
		for i := range rows {
			a := rows[i].coefficient(x)
			if a.Sign() == 0 {
				continue
			}
			if entries++; entries%2 == 1 {
				f.print(" ", variable, " ", rows[i].name, " ", numbers[i].of(a))
			} else {
				f.print(" ", rows[i].name, " ", numbers[i].of(a), "\n")
			}
		}
		if entries%2 == 1 {
			f.print("\n")
		}
	})
}
