package openpsa

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// operation is one form of an element that computes a number from its arguments.
type operation struct {
	operands []operand // nil for one or more numbers of any size
	apply    func(x []*big.Rat) (*big.Rat, error)
	exact    func(x []*big.Rat) bool   // whether apply gives the true value; nil for always
	pairwise bool                      // more than two arguments are taken in turn, from the left
	timed    bool                      // its arguments are rates and times that must share a unit
	remark   func(x []*big.Rat) string // what the user should be told of this use, if anything
}

// operand names an argument, for messages, and says what it may be.
type operand struct {
	name   string
	domain domain
}

// domain is a set of numbers, spelled to follow "must be".
type domain string

const (
	anyNumber   domain = "a number"
	whole       domain = "a whole number"
	positive    domain = "above 0"
	nonNegative domain = "0 or more"
	probability domain = "between 0 and 1"
	cosineRange domain = "between -1 and 1"
)

func (d domain) admits(x *big.Rat) bool {
	switch d {
	case whole:
		return x.IsInt()
	case positive:
		return x.Sign() > 0
	case nonNegative:
		return x.Sign() >= 0
	case probability:
		return x.Sign() >= 0 && cosineRange.admits(x)
	case cosineRange:
		return x.Num().CmpAbs(x.Denom()) <= 0
	default:
		return true
	}
}

func never([]*big.Rat) bool { return false }

// forms lists the operations of each tag, which differ in their number of arguments.
type forms map[string][]operation

var operations = sync.OnceValue(func() forms {
	all := arithmetic()
	for _, more := range []forms{comparisons(), transcendentals(), trigonometry(), laws(), deviates()} {
		maps.Copy(all, more)
	}
	return all
})

// operationOf returns what e computes, and from which expressions.
func operationOf(e *element) (op *operation, operands []*element, err error) {
	candidates := operations()[e.tag]
	if candidates == nil {
		return nil, nil, e.errorf("is not an Open-PSA expression").Advise("expected float, parameter, exponential or the like")
	}
	if e.tag == "histogram" {
		operands, err = histogramOperands(e)
		return &candidates[0], operands, err
	}
	var counts []int
	for i, form := range candidates {
		if form.operands == nil {
			return &candidates[i], e.children, e.takes()
		}
		if len(form.operands) == len(e.children) {
			return &candidates[i], e.children, nil
		}
		counts = append(counts, len(form.operands))
	}
	return nil, nil, e.takes(counts...)
}

func (op *operation) check(e *element, args []value) error {
	for i, wanted := range op.operands {
		if !wanted.domain.admits(args[i].x) {
			return diag.Errorf(e.children[i].pos, "the %s of %s is %s", wanted.name, e, brief(args[i].x)).Advise("it must be %s", wanted.domain)
		}
	}
	return nil
}

func (op *operation) on(args []value) (result value, err error) {
	if op.pairwise && len(args) > 2 {
		result = args[0]
		for _, next := range args[1:] {
			if result, err = op.on([]value{result, next}); err != nil {
				return value{}, err
			}
		}
		return result, nil
	}
	x := numbers(args)
	if result.x, err = op.apply(x); err != nil {
		return value{}, err
	}
	result.rounded = op.exact != nil && !op.exact(x) || slices.ContainsFunc(args, func(a value) bool { return a.rounded })
	return bounded(result)
}

func numbers(args []value) []*big.Rat {
	x := make([]*big.Rat, len(args))
	for i, a := range args {
		x[i] = a.x
	}
	return x
}

const (
	// workingDigits is how many digits an irrational intermediate value keeps: twice those of a
	// result, and few enough for all to be right, so that sqrt(4) is 2 and not slightly less.
	workingDigits = 2 * bigmath.Digits
	// maxMagnitude is the binary exponent of the largest number that can be written.
	maxMagnitude = number.MaxExponent * 10 / 3
	// maxBits is the longest that a fraction may grow before it is rounded.
	// Without it, twenty parameters that each square the last would fill the memory.
	maxBits = 5 * maxMagnitude
)

var errTooLarge = fmt.Errorf("%w: a value is beyond 1e%d", diag.ErrLimit, number.MaxExponent)

// bounded keeps a value within maxMagnitude and maxBits.
func bounded(v value) (value, error) {
	above, below := v.x.Num().BitLen(), v.x.Denom().BitLen()
	switch {
	case above-below > maxMagnitude:
		return value{}, errTooLarge
	case above+below > maxBits:
		return value{x: settle(bigmath.Float(v.x)), rounded: true}, nil
	}
	return v, nil
}

// settle rounds a finite float to workingDigits. What is too small to be written becomes 0.
func settle(f *big.Float) *big.Rat {
	if f.MantExp(nil) < -maxMagnitude {
		return new(big.Rat)
	}
	x, _ := f.Rat(nil)
	return number.Nearest.Round(x, workingDigits)
}

// brief prints a number for a message, as a decimal like those of the file.
func brief(x *big.Rat) string {
	text, _ := number.Digits(x, 15)
	return text
}
