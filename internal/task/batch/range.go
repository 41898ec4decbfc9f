package batch

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Range is the values from, from + step, … of one thing that is varied, as far as they do not
// pass the end. They are exact, so 0.1:0.3:0.1 does reach 0.3.
type Range struct {
	Name       string
	from, step *big.Rat
	count      int // at most maxRows + 1
}

var varyFlag = diag.Pos{File: "--vary"}

// ParseRange reads NAME=FROM:TO:STEP. The range runs downward if TO is below FROM.
func ParseRange(text string) (Range, error) {
	cut := strings.LastIndexByte(text, '=')
	parts := strings.Split(text[cut+1:], ":")
	if cut <= 0 || len(parts) != 3 {
		return Range{}, diag.Errorf(varyFlag, "%s is no range", diag.Quote(text)).Advise("write X=FROM:TO:STEP, such as A=0.5:0.9:0.1")
	}
	var values [3]*big.Rat
	for k, part := range parts {
		var err error
		if values[k], err = number.Parse(part); err != nil {
			return Range{}, diag.At(varyFlag, err)
		}
	}
	from, length, step := values[0], number.Sub(values[1], values[0]), values[2]
	if step.Sign() == 0 || step.Sign() < 0 && length.Sign() > 0 {
		return Range{}, diag.Errorf(varyFlag, "steps of %s never lead from %s to %s", parts[2], parts[0], parts[1]).Advise("give a step above 0")
	}
	if length.Sign() < 0 && step.Sign() > 0 {
		step.Neg(step)
	}
	steps := number.Min(length.Quo(length, step), number.Int(maxRows))
	whole := new(big.Int).Quo(steps.Num(), steps.Denom())
	return Range{Name: strings.TrimSpace(text[:cut]), from: from, step: step, count: int(whole.Int64()) + 1}, nil
}

func (r Range) at(i int) *big.Rat {
	return number.Add(r.from, number.Mul(r.step, number.Int(int64(i))))
}

// check refuses a range that leaves what its target can take.
func (r Range) check(t target) error {
	return diag.At(varyFlag, cmp.Or(t.check(r.from), t.check(r.last())))
}

func (r Range) last() *big.Rat { return r.at(r.count - 1) }

func (r Range) namesTime() bool { return strings.EqualFold(r.Name, problem.Time.Name) }
