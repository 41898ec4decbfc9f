package openpsa

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// The format lets a parameter name its unit, but defines no conversion. None is made. Instead,
// units follow values through arithmetic, and a model is refused where two spans of time meet
// and the factor between them is not among the plain numbers that they were multiplied by.
// The floats in this file decide only whether to refuse.

const (
	hours = "hours"
	fit   = "fit" // failures in 1e9 hours

	conversionAdvice = "units are not converted: divide a rate in years-1 by 8760 and one in fit by 1e9, and give times in hours"

	// maxFactors bounds the subsets of factors that are tried as a conversion.
	maxFactors = 10
	// slack, in the logarithm, admits a year of 8760, 8766 or 8784 hours.
	slack = 0.004
)

var hoursIn = map[string]float64{
	"seconds": 1.0 / 3600, "minutes": 1.0 / 60, hours: 1, "days": 24, "weeks": 168, "months": 730, "years": 8760, fit: 1e9,
}

// unit is a product of powers of spans of time. That of a plain number is nil.
type unit struct {
	name    string             // as declared; empty after arithmetic
	powers  map[string]float64 // by span; none is 0
	factors []float64          // logarithms of the plain numbers that the value was multiplied by
}

// unitNamed returns nil for a unit that has nothing to do with time.
func unitNamed(name string) *unit {
	switch name {
	case "", "bool", "int", "float", "demands", "demands-1":
		return nil
	}
	span, isRate := strings.CutSuffix(name, "-1")
	power := 1.0
	if isRate || span == fit {
		power = -1
	}
	return &unit{name: name, powers: map[string]float64{span: power}}
}

func (u *unit) spans() []string { return slices.Sorted(maps.Keys(u.powers)) }

func (u *unit) String() string {
	if u.name != "" {
		return u.name
	}
	spans := u.spans()
	for i, span := range spans {
		if u.powers[span] < 0 && span != fit {
			spans[i] += "-1"
		}
	}
	return strings.Join(spans, " and ")
}

// dimension is 1 for a time and −1 for a rate.
func (u *unit) dimension() (sum float64) {
	for _, span := range u.spans() {
		sum += u.powers[span]
	}
	return sum
}

// times returns the unit of a product with one more value, raised to a power.
func (u *unit) times(v value, power float64) *unit {
	product := &unit{powers: map[string]float64{}}
	if u != nil {
		product.powers, product.factors = maps.Clone(u.powers), slices.Clone(u.factors)
	}
	factors := []float64{math.Log(math.Abs(number.Float(v.x)))}
	if v.unit != nil {
		factors = v.unit.factors
		for span, own := range v.unit.powers {
			if product.powers[span] += own * power; product.powers[span] == 0 {
				delete(product.powers, span)
			}
		}
	}
	for _, factor := range factors {
		if len(product.factors) == maxFactors {
			product.factors = product.factors[1:]
		}
		product.factors = append(product.factors, factor*power)
	}
	return product
}

// inHours reports whether some of the factors together turn every span into hours.
func (u *unit) inHours() bool {
	needed := 0.0
	for _, span := range u.spans() {
		needed += u.powers[span] * math.Log(hoursIn[span]) // not finite for an unknown span
	}
	sums := []float64{0}
	for _, factor := range u.factors {
		for _, sum := range sums {
			sums = append(sums, sum+factor)
		}
	}
	return slices.ContainsFunc(sums, func(sum float64) bool { return math.Abs(sum-needed) < slack })
}

// isSound reports whether a value in this unit can stand for a pure number. One span alone can,
// for a number without a unit may be counted in it; but nobody counts time in 1e9 hours.
func (u *unit) isSound() bool {
	return u == nil || len(u.powers) <= 1 && u.powers[fit] == 0 || u.inHours()
}

// checkPure refuses a value that e takes as a pure number, if its units do not cancel.
func checkPure(e *element, u *unit) error {
	switch {
	case u.isSound():
		return nil
	case len(u.powers) == 1:
		return e.errorf("takes a rate in fit as if it were per hour").Advise(conversionAdvice)
	}
	return e.errorf("mixes the units %s", u).Advise(conversionAdvice)
}

// checkTogether refuses two rates or times that are counted in different spans.
func checkTogether(e *element, a, b value) error {
	if a.unit == nil || b.unit == nil {
		return nil
	}
	power := -1.0
	if a.unit.dimension()*b.unit.dimension() < 0 {
		power = 1
	}
	if !a.unit.times(b, power).isSound() {
		return e.errorf("mixes the units %s and %s", a.unit, b.unit).Advise(conversionAdvice)
	}
	return nil
}

// declared returns v in the unit that e claims for it, if e claims one and that can be right.
func declared(e *element, v value) (value, error) {
	name, _ := e.attribute("unit")
	claim := value{x: v.x, rounded: v.rounded, unit: unitNamed(strings.ToLower(name))}
	switch {
	case claim.unit == nil:
		return v, nil
	case v.unit == nil:
	case v.unit.name != "" && v.unit.name != claim.unit.name, !v.unit.times(claim, -1).isSound():
		return value{}, e.errorf("has unit=%s, but its value is in %s", diag.Quote(name), v.unit).Advise(conversionAdvice)
	}
	return claim, nil
}

// unitOfResult checks the units of an operation's arguments, and returns that of its result.
func unitOfResult(e *element, op *operation, args []value) (*unit, error) {
	if !slices.ContainsFunc(args, func(a value) bool { return a.unit != nil }) {
		return nil, nil
	}
	switch e.tag {
	case "mul", "gamma-deviate":
		return unitOfProduct(args, 1), nil
	case "div":
		return unitOfProduct(args, -1), nil
	case "sqrt":
		return unitOfPower(e, args[0], value{x: big.NewRat(1, 2)})
	case "pow":
		return unitOfPower(e, args[0], args[1])
	case "add", "sub", "neg", "abs", "floor", "ceil", "mod", "min", "max", "mean",
		"uniform-deviate", "normal-deviate", "lognormal-deviate", "histogram":
		return commonUnit(e, args)
	case "eq", "df", "lt", "leq", "gt", "geq":
		return nil, checkTogether(e, args[0], args[1])
	case "and", "or", "not":
		return nil, nil
	}
	if op.timed {
		return nil, checkLaw(e, args)
	}
	return nil, checkPure(e, args[0].unit)
}

// unitOfProduct takes the first argument as it is, and the others to a power.
func unitOfProduct(args []value, power float64) *unit {
	var product *unit
	product = product.times(args[0], 1)
	for _, a := range args[1:] {
		product = product.times(a, power)
	}
	if len(product.powers) == 0 {
		return nil
	}
	return product
}

func unitOfPower(e *element, base, exponent value) (*unit, error) {
	if exponent.unit != nil { // as in (1 − λ)^t
		return nil, checkPure(e, exponent.unit.times(base, 1))
	}
	return unitOfProduct([]value{{x: number.Int(1)}, base}, number.Float(exponent.x)), nil
}

// commonUnit returns the unit of a sum. Where only some terms were converted to hours, it is that
// of one that was not, so that the sum is refused beside the mission time.
func commonUnit(e *element, args []value) (*unit, error) {
	var common value
	for _, a := range args {
		if err := checkTogether(e, common, a); err != nil {
			return nil, err
		}
		if a.unit != nil && (common.unit == nil || common.unit.inHours()) {
			common = a
		}
	}
	return common.unit, nil
}

// checkLaw refuses a failure law whose rates and times are counted in different spans.
// The last argument of every law is the time.
func checkLaw(law *element, args []value) error {
	time := args[len(args)-1]
	for i, a := range args {
		for _, b := range args[i+1:] {
			if err := checkTogether(law, a, b); err != nil {
				return err
			}
		}
		if time.unit == nil {
			if err := checkPure(law, a.unit); err != nil {
				return err
			}
		}
	}
	return nil
}
