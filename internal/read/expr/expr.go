// Package expr compiles the expressions and facts of a model into events of a circuit.
//
//	expression = term { "or" term }
//	term       = factor { "and" factor }
//	factor     = { "not" } ( "(" expression ")" | call | test )
//	call       = "atleast(" count "," list ")" | "series(" list ")" | "parallel(" list ")"
//	list       = expression { "," expression }
//	test       = name [ ( "=" | "!=" ) name | ( ">" | ">=" | "<" | "<=" ) ( number | "time" ) ]
//
// There is no syntax tree: the circuit is built while parsing, and a Scope says what names mean.
package expr

import (
	"errors"
	"math/big"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
)

// MaxDepth bounds the nesting of parentheses, calls and named events together, and so the stack.
// A program that brackets every operator nests as deep as it has components.
const MaxDepth = 20_000

// MaxDigits bounds the length of a number that a model states. Answers may be much longer, but
// they are few, and an alias can repeat a stated number thousands of times.
const MaxDigits = 10_000

// Number reads a number that a model states, with number.Parse or a function like it.
func Number(text string, parse func(string) (*big.Rat, error)) (*big.Rat, error) {
	if len(text) > MaxDigits {
		return nil, diag.Limitf("a number in a model may have at most %d digits", MaxDigits)
	}
	return parse(text)
}

// Scope gives names their meaning. Errors without a place are placed at the name.
type Scope interface {
	// Bare returns the event that a name stands for by itself.
	Bare(name string) (logic.Ref, error)
	// InState returns the event that a component is in a state.
	InState(component, state string) (logic.Ref, error)
	// Exceeds returns the event that a component's lifetime is above a threshold.
	// A nil threshold is the mission time.
	Exceeds(component string, threshold *big.Rat) (logic.Ref, error)
}

// Locator returns the place of the byte at an offset of the text being compiled.
type Locator func(offset int) diag.Pos

// Compiler adds events to a circuit. Its Scope may call it again, to compile a named event.
type Compiler struct {
	Circuit *logic.Circuit
	Scope   Scope
	depth   int
}

// Event compiles an expression.
func (c *Compiler) Event(text string, locate Locator) (logic.Ref, error) {
	p := c.parse(text, locate)
	event, err := p.expression()
	if err == nil && p.token.kind != end {
		err = p.unexpected(`"and" or "or"`)
	}
	return event, err
}

type parser struct {
	*Compiler
	text   string
	locate Locator
	token  token
	inFact bool
}

func (c *Compiler) parse(text string, locate Locator) *parser {
	return &parser{Compiler: c, text: text, locate: locate, token: scan(text, 0)}
}

// next returns the current token and moves past it.
func (p *parser) next() token {
	t := p.token
	p.token = scan(p.text, t.end)
	return t
}

func (p *parser) accept(text string) bool {
	if !p.token.is(text) {
		return false
	}
	p.next()
	return true
}

// placed marks an error that has its place, so that the expressions which led to a named event
// pass its error on untouched.
type placed struct{ error }

func (e placed) Unwrap() error { return e.error }

func (p *parser) at(t token, err error) error {
	if _, done := errors.AsType[placed](err); done || err == nil {
		return err
	}
	return placed{diag.At(p.locate(t.start), err)}
}

func (p *parser) expression() (logic.Ref, error) {
	if p.depth++; p.depth > MaxDepth {
		return 0, p.at(p.token, diag.Limitf("parentheses and events may be nested at most %d deep", MaxDepth))
	}
	terms, err := p.list("or", p.term)
	p.depth--
	return p.combine(1, terms), err
}

func (p *parser) term() (logic.Ref, error) {
	factors, err := p.list("and", p.factor)
	return p.combine(len(factors), factors), err
}

func (p *parser) combine(k int, args []logic.Ref) logic.Ref {
	if len(args) == 1 && k == 1 {
		return args[0]
	}
	return p.Circuit.AtLeast(k, args...)
}

// list reads one or more items with a separator between them.
func (p *parser) list(separator string, item func() (logic.Ref, error)) ([]logic.Ref, error) {
	var items []logic.Ref
	for more := true; more; more = p.accept(separator) {
		event, err := item()
		if err != nil {
			return nil, err
		}
		items = append(items, event)
	}
	return items, nil
}

func (p *parser) factor() (logic.Ref, error) {
	negated := false
	for p.accept("not") {
		negated = !negated
	}
	event, err := p.operand()
	if negated {
		event = event.Not()
	}
	return event, err
}

func (p *parser) operand() (logic.Ref, error) {
	if open := p.token; p.accept("(") {
		event, err := p.expression()
		if err != nil {
			return 0, err
		}
		return event, p.close(open, `"and", "or" or ")"`)
	}
	if !p.token.isName() || isOperator(p.token) {
		return 0, p.unexpected("a name")
	}
	name := p.next()
	if name.kind == word && p.token.is("(") {
		return p.call(name)
	}
	return p.test(name)
}

func (p *parser) close(open token, wanted string) error {
	switch {
	case p.accept(")"):
		return nil
	case p.token.kind == end:
		return p.at(open, diag.Errorf(diag.Pos{}, "the parenthesis of %s is never closed", diag.Quote(p.text[open.start:])))
	}
	return p.unexpected(wanted)
}

func (p *parser) call(function token) (logic.Ref, error) {
	if function.is(Probability) {
		return 0, p.at(function, diag.Errorf(diag.Pos{}, "expected an event, found a probability").
			Advise("write the event without P(…); if it has a condition, %s", givenAdvice))
	}
	functions := []string{"atleast", "series", "parallel"}
	if _, err := names.NewIndex(functions).Resolve(diag.Pos{}, "function", function.text); err != nil {
		return 0, p.at(function, err)
	}
	open, k := p.next(), 1
	if function.is("atleast") {
		var err error
		if k, err = strconv.Atoi(p.token.text); err != nil || !scan(p.text, p.token.end).is(",") {
			return 0, p.at(p.token, diag.Errorf(diag.Pos{}, "atleast must begin with a whole number and a comma, not %s",
				diag.Quote(p.text[p.token.start:])).Advise("write it like atleast(2, A, B, C)"))
		}
		p.next()
		p.next()
	}
	args, err := p.list(",", p.expression)
	if err != nil {
		return 0, err
	}
	if err := p.close(open, `"and", "or", "," or ")"`); err != nil {
		return 0, err
	}
	if function.is("series") {
		k = len(args)
	}
	if k < 0 || k > len(args) {
		return 0, p.at(function, diag.Errorf(diag.Pos{}, "atleast asks for %d of %d", k, len(args)).
			Advise("lower the count, or list the missing arguments"))
	}
	return p.combine(k, args), nil
}

func (p *parser) test(name token) (event logic.Ref, err error) {
	operator := p.token
	switch {
	case p.accept("="), p.accept("!="):
		if !p.token.isName() {
			return 0, p.unexpected("a state")
		}
		event, err = p.Scope.InState(name.text, p.next().text)
	case p.accept(">"), p.accept(">="), p.accept("<"), p.accept("<="):
		// A continuous lifetime equals a threshold with probability 0, so ">=" is ">".
		var threshold *big.Rat
		if threshold, err = p.threshold(); err != nil {
			return 0, err
		}
		event, err = p.Scope.Exceeds(name.text, threshold)
	default:
		event, err = p.Scope.Bare(name.text)
		if err != nil && p.token.kind == word && !isOperator(p.token) {
			// "Line A": the missing backticks are the fault, not that there is no "Line".
			return 0, p.unexpected(`"and" or "or"`)
		}
	}
	if operator.is("!=") || operator.is("<") || operator.is("<=") {
		event = event.Not()
	}
	return event, p.at(name, err)
}

// threshold reads a number, or "time", for which it returns nil.
func (p *parser) threshold() (*big.Rat, error) {
	t := p.token
	if p.accept("time") {
		return nil, nil
	}
	if first, _ := utf8.DecodeRuneInString(t.text); t.kind == quoted || unicode.IsLetter(first) {
		return nil, p.at(t, diag.Errorf(diag.Pos{}, "%s is not a number", diag.Quote(t.text)).
			Advise("put the lifetime first and a number second, like X > 20 and X <= 50"))
	}
	end := t.start + numberWidth(p.text[t.start:])
	p.token = scan(p.text, end)
	value, err := Number(p.text[t.start:end], number.Parse)
	return value, p.at(t, err)
}
