package openpsa

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// value is the result of an expression. Its number is shared and must not be changed.
type value struct {
	x       *big.Rat
	rounded bool
	unit    *unit
}

// evaluator works out probabilities, and notes what the user should be told about them.
// Operations are in arithmetic.go, trigonometry.go, laws.go, periodic.go and deviates.go.
type evaluator struct {
	trail
	catalog    *catalog
	time       *big.Rat
	literals   map[string]value
	parameters map[*definition]value
	groups     map[*ccfGroup]*causes
	flavour    *flavour
	test       func(*element) (bool, error) // decides the tests of an event tree; nil outside one
	*record
}

// record is what the evaluators of one model note together.
type record struct {
	usedTime bool
	rounded  bool
	remarks  []string
	steps    int // expressions evaluated
}

// under returns an evaluator that uses the values of a flavour.
func (v *evaluator) under(f *flavour) *evaluator {
	other := *v
	other.flavour, other.parameters, other.groups = f, map[*definition]value{}, map[*ccfGroup]*causes{}
	return &other
}

func newEvaluator(c *catalog, time *big.Rat) *evaluator {
	return &evaluator{
		trail: trail{isOpen: make([]bool, len(c.all))}, catalog: c, time: time, record: &record{},
		literals: map[string]value{}, parameters: map[*definition]value{}, groups: map[*ccfGroup]*causes{},
	}
}

func (v *evaluator) notices(timeVaried bool) []string {
	var notices []string
	if v.usedTime && !timeVaried {
		notices = append(notices, fmt.Sprintf("The mission time is %s hours.", brief(v.time)))
	}
	if v.rounded {
		notices = append(notices, fmt.Sprintf(
			"Irrational probabilities were rounded to %d significant digits; the figures are exact for the rounded values.", bigmath.Digits))
	}
	return append(notices, v.remarks...)
}

func (v *evaluator) remark(text string) {
	if text != "" && !slices.Contains(v.remarks, text) {
		v.remarks = append(v.remarks, text)
	}
}

// probability returns the probability that a basic event occurs.
func (v *evaluator) probability(event *definition) (*big.Rat, error) {
	if s, ok := v.flavour.get(event); ok {
		return s.value.x, nil
	}
	if event.body == nil {
		return nil, event.element.errorf("has no probability").Advise(`give it one, as in <float value="0.01"/>`)
	}
	if event.group == nil {
		return v.share(event.element, event.body, event.scope)
	}
	group, err := v.causesOf(event.group)
	if err != nil {
		return nil, err
	}
	return group.total, nil
}

// share evaluates an expression that gives its owner a probability.
func (v *evaluator) share(owner, expression *element, from *scope) (*big.Rat, error) {
	result, err := v.evaluate(expression, from)
	if err := cmp.Or(err, checkPure(owner, result.unit)); err != nil {
		return nil, err
	}
	if !probability.admits(result.x) {
		return nil, owner.errorf("has the probability %s", brief(result.x)).
			Advise("it must lie between 0 and 1; a failure rate belongs in <exponential>")
	}
	return v.settled(result), nil
}

// settled returns a probability, with the digits of a result if it is not exact.
func (v *evaluator) settled(p value) *big.Rat {
	if !p.rounded {
		return p.x
	}
	v.rounded = true
	return bigmath.RoundSmallerTail(p.x)
}

func (v *evaluator) evaluate(e *element, from *scope) (value, error) {
	if err := v.descend(e); err != nil {
		return value{}, err
	}
	defer v.ascend()
	v.steps++
	switch e.tag {
	case "float", "int":
		return v.literal(e)
	case "bool", "constant":
		holds, err := e.truth()
		return value{x: boolean(holds)}, cmp.Or(e.takes(0), err)
	case "parameter":
		return v.parameter(e, from)
	case "system-mission-time":
		v.usedTime = true
		time, err := declared(e, value{x: v.time, unit: unitNamed(hours)})
		return time, cmp.Or(e.takes(0), err)
	case "ite", "switch":
		return v.choose(e, from)
	case "extern-function", "test-initiating-event", "test-functional-event":
		if v.test != nil && e.tag != "extern-function" {
			holds, err := v.test(e)
			return value{x: boolean(holds)}, err
		}
		return value{}, e.errorf("has no value outside the program or event tree that it belongs to").Advise("write the value in its place")
	}
	return v.operate(e, from)
}

func (v *evaluator) literal(e *element) (value, error) {
	text, err := e.required("value")
	if err := cmp.Or(err, e.takes(0)); err != nil {
		return value{}, err
	}
	result, known := v.literals[text]
	if !known {
		if result.x, err = number.Parse(text); err == nil {
			result, err = bounded(result)
		}
		if err != nil {
			return value{}, diag.At(e.pos, err)
		}
		v.literals[text] = result
	}
	if e.tag == "int" && !result.x.IsInt() {
		return value{}, e.errorf("has value=%s, which is not a whole number", diag.Quote(text)).Advise("use <float>")
	}
	return result, nil
}

func (v *evaluator) parameter(reference *element, from *scope) (value, error) {
	d, err := v.catalog.resolve(reference, from)
	if err != nil {
		return value{}, err
	}
	result, known := v.parameters[d]
	if s, ok := v.flavour.get(d); ok {
		result, known = s.value, true
	}
	if !known {
		if err := v.enter(d); err != nil {
			return value{}, err
		}
		if result, err = v.evaluate(d.body, d.scope); err != nil {
			return value{}, err
		}
		v.leave()
		if result, err = declared(d.element, result); err != nil {
			return value{}, err
		}
		v.parameters[d] = result
	}
	if result, err = declared(reference, result); result.unit != nil && !result.unit.inHours() {
		v.remark("Some parameters are not in hours. No unit was converted, and the mission time is in hours.")
	}
	return result, err
}

// choose evaluates the conditions of <ite> or <switch> in turn, and only the branch that is taken.
func (v *evaluator) choose(e *element, from *scope) (value, error) {
	cases, err := casesOf(e)
	if err != nil {
		return value{}, err
	}
	taken := e.children[len(e.children)-1]
	for _, c := range cases {
		condition, err := v.evaluate(c.children[0], from)
		if err != nil {
			return value{}, err
		}
		if condition.x.Sign() != 0 {
			taken = c.children[1]
			break
		}
	}
	return v.evaluate(taken, from)
}

// casesOf returns elements whose first child is a condition, and whose second is its value.
func casesOf(e *element) ([]*element, error) {
	if e.tag == "ite" {
		return []*element{e}, e.takes(3)
	}
	if len(e.children) == 0 || e.children[len(e.children)-1].tag == "case" {
		return nil, e.errorf("has no default").Advise("end it with an expression outside any <case>")
	}
	cases := e.children[:len(e.children)-1]
	return cases, checkPairs(cases, "case", e)
}

func checkPairs(pairs []*element, tag string, parent *element) error {
	for _, pair := range pairs {
		if pair.tag != tag {
			return pair.errorf("is out of place in %s", parent).Advise("expected <%s>", tag)
		}
		if err := pair.takes(2); err != nil {
			return err
		}
	}
	return nil
}

func (v *evaluator) operate(e *element, from *scope) (value, error) {
	op, operands, err := operationOf(e)
	if err != nil {
		return value{}, err
	}
	args := make([]value, len(operands))
	for i, operand := range operands {
		if args[i], err = v.evaluate(operand, from); err != nil {
			return value{}, err
		}
	}
	if err := op.check(e, args); err != nil {
		return value{}, err
	}
	unit, err := unitOfResult(e, op, args)
	if err != nil {
		return value{}, err
	}
	result, err := op.on(args)
	result.unit = unit
	switch {
	case errors.Is(err, diag.ErrLimit):
		return value{}, diag.At(e.pos, err)
	case err != nil:
		return value{}, e.errorf("has no value: %v", err)
	}
	if op.remark != nil {
		v.remark(op.remark(numbers(args)))
	}
	return result, nil
}
