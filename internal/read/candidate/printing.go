package candidate

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
)

// printing records how the numbers of a table were printed, which tells how far rounding may
// have moved them. Zeros at the end are often dropped, so 0.5 beside 0.315 counts as 0.500: the
// table is taken to have the most decimal places, or the most significant digits, of any cell.
type printing struct {
	cells    []printed
	decimals bool // whether any cell is a decimal other than 0
	finest   int  // the power of ten of the last digit that any cell shows
	digits   int  // the most significant digits that any cell shows
	shift    int  // the power of ten by which all cells were scaled afterwards
}

type printed struct {
	exact, zero bool
	first       int32 // the power of ten of the first significant digit
}

// add records the text of one more number.
func (p *printing) add(text string) {
	if strings.Contains(text, "/") {
		p.cells = append(p.cells, printed{exact: true})
		return
	}
	text, percent := strings.CutSuffix(strings.ReplaceAll(strings.ToLower(text), "−", "-"), "%")
	mantissa, exponent, _ := strings.Cut(strings.TrimSpace(text), "e")
	last, _ := strconv.Atoi(exponent) // 0 if there is none
	if percent {
		last -= 2
	}
	if at := strings.IndexAny(mantissa, ".,"); at >= 0 {
		last -= len(mantissa) - at - 1
		mantissa = mantissa[:at] + mantissa[at+1:]
	}
	digits := len(strings.TrimLeft(mantissa, "+-0"))
	p.cells = append(p.cells, printed{zero: digits == 0, first: int32(last + digits - 1)})
	if digits > 0 {
		p.decimals, p.finest, p.digits = true, min(p.finest, last), max(p.digits, digits)
	}
}

// Rounding returns, for each mass or θ, the most by which rounding it to the digits of the table
// can have changed it. It is nil if the candidate has no decimals. The numbers are shared.
func (c *Candidate) Rounding() []*big.Rat {
	p := &c.printing
	if !p.decimals {
		return nil
	}
	zero, halves := new(big.Rat), map[int]*big.Rat{}
	rounding := make([]*big.Rat, len(p.cells))
	for j, cell := range p.cells {
		place := p.finest
		if !cell.zero {
			place = max(place, int(cell.first)-p.digits+1)
		}
		if halves[place] == nil {
			halves[place] = number.Mul(big.NewRat(1, 2), number.TenTo(place+p.shift))
		}
		if rounding[j] = halves[place]; cell.exact {
			rounding[j] = zero
		}
	}
	return rounding
}
