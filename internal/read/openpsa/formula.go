package openpsa

import (
	"github.com/relbound/relbound/internal/core/logic"
)

// connective builds a formula from its arguments.
type connective func(c *logic.Circuit, args []logic.Ref) logic.Ref

// connectiveOf checks a formula other than a reference, and returns its meaning.
func connectiveOf(e *element) (connective, error) {
	switch e.tag {
	case "and":
		return and, e.takes()
	case "or":
		return or, e.takes()
	case "nand":
		return negated(and), e.takes()
	case "nor":
		return negated(or), e.takes()
	case "not":
		return negated(or), e.takes(1)
	case "xor":
		return xor, e.takes()
	case "iff":
		return iff, e.takes()
	case "imply":
		return imply, e.takes(2)
	case "atleast", "cardinality":
		return vote(e)
	case "constant", "bool":
		holds, err := e.truth()
		if err != nil {
			return nil, err
		}
		return func(*logic.Circuit, []logic.Ref) logic.Ref { return logic.Constant(holds) }, e.takes(0)
	}
	return nil, e.errorf("is not an Open-PSA formula").
		Advise("expected and, or, not, xor, nand, nor, iff, imply, atleast, cardinality, a constant or an event")
}

func and(c *logic.Circuit, args []logic.Ref) logic.Ref { return c.And(args...) }

func or(c *logic.Circuit, args []logic.Ref) logic.Ref { return c.Or(args...) }

func imply(c *logic.Circuit, args []logic.Ref) logic.Ref { return c.Or(args[0].Not(), args[1]) }

func negated(f connective) connective {
	return func(c *logic.Circuit, args []logic.Ref) logic.Ref { return f(c, args).Not() }
}

// xor is associative, so it holds when an odd number of its arguments do.
func xor(c *logic.Circuit, args []logic.Ref) logic.Ref {
	odd := args[0]
	for _, a := range args[1:] {
		odd = c.Xor(odd, a)
	}
	return odd
}

// iff is associative too, and each link of the chain is a negated xor.
func iff(c *logic.Circuit, args []logic.Ref) logic.Ref {
	if len(args)%2 == 0 {
		return xor(c, args).Not()
	}
	return xor(c, args)
}

func vote(e *element) (connective, error) {
	least, err := e.count("min")
	if err != nil {
		return nil, err
	}
	most := len(e.children)
	if least > most {
		return nil, e.errorf("asks for %d of only %d arguments, so it could never occur", least, most).Advise("lower min, or add arguments")
	}
	if e.tag == "cardinality" {
		if most, err = e.count("max"); err != nil {
			return nil, err
		}
		if least > most {
			return nil, e.errorf("has min %d above max %d", least, most).Advise("swap them")
		}
		most = min(most, len(e.children))
	}
	return func(c *logic.Circuit, args []logic.Ref) logic.Ref {
		return c.And(c.AtLeast(least, args...), c.AtLeast(most+1, args...).Not())
	}, e.takes()
}
