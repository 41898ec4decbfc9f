package modelfile

import "github.com/relbound/relbound/internal/base/diag"

// Each limit stops a short text from standing for an enormous model.
const (
	// maxFacts bounds the facts once uncorrelated(…) and positive(…) are written out as pairs.
	// Each is a row of the program; this many are all the pairs of 447 components.
	maxFacts = 100_000

	// maxOperands bounds the tests of a component that points and lifetimes expand to. A point
	// such as {} tests every component, and a threshold every cell above it.
	maxOperands = 1 << 23

	// maxMarginalBits bounds the common denominator of one component's states: 19,728 digits.
	maxMarginalBits = 1 << 16
)

// spend counts operands against maxOperands.
func (c *compiler) spend(operands int) error {
	if c.operands += operands; c.operands > maxOperands {
		return diag.Limitf("the points and thresholds of a model may expand to at most %d tests of a component", maxOperands)
	}
	return nil
}
