package openpsa

import (
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
)

func deviateRemark([]*big.Rat) string { return "Each random deviate stands for its mean." }

// deviates are the random deviates, each of which stands for its mean.
func deviates() forms {
	deviate := func(apply func(x []*big.Rat) (*big.Rat, error), operands ...operand) operation {
		return operation{operands: operands, apply: apply, remark: deviateRemark}
	}
	first := func(x []*big.Rat) (*big.Rat, error) { return x[0], nil }
	spread := operand{"standard deviation", nonNegative}

	// With two arguments, a lognormal is given by the mean μ and deviation σ of its logarithm.
	byLogarithm := deviate(func(x []*big.Rat) (*big.Rat, error) {
		return exp(number.Add(x[0], quotient(number.Mul(x[1], x[1]), number.Int(2))))
	}, operand{"mean", anyNumber}, spread)
	byLogarithm.exact = never
	byLogarithm.remark = func([]*big.Rat) string {
		return "A lognormal deviate with two arguments stands for its mean, and they were read as the mean and deviation of its " +
			"logarithm. For a mean and an error factor, add the confidence level as a third."
	}

	return forms{
		"uniform-deviate": {deviate(uniformMean, operand{"lower bound", anyNumber}, operand{"upper bound", anyNumber})},
		"normal-deviate":  {deviate(first, operand{"mean", anyNumber}, spread)},
		"lognormal-deviate": {
			byLogarithm,
			deviate(first, operand{"mean", positive}, operand{"error factor", positive}, operand{"confidence level", probability}),
		},
		"gamma-deviate": {deviate(func(x []*big.Rat) (*big.Rat, error) { return number.Mul(x[0], x[1]), nil },
			operand{"shape", positive}, operand{"scale", positive})},
		"beta-deviate": {deviate(func(x []*big.Rat) (*big.Rat, error) { return quotient(x[0], number.Add(x[0], x[1])), nil },
			operand{"first shape", positive}, operand{"second shape", positive})},
		"histogram": {{apply: histogramMean, remark: histogramRemark}},
	}
}

func uniformMean(x []*big.Rat) (*big.Rat, error) {
	if x[0].Cmp(x[1]) > 0 {
		return nil, errors.New("its lower bound is above its upper bound")
	}
	return mean(x...), nil
}

// histogramOperands lists the lowest bound, and then the upper bound and height of each bin.
func histogramOperands(e *element) ([]*element, error) {
	if len(e.children) < 2 {
		return nil, e.errorf("needs a lower bound and at least one <bin>")
	}
	bins := e.children[1:]
	operands := []*element{e.children[0]}
	for _, bin := range bins {
		operands = append(operands, bin.children...)
	}
	return operands, checkPairs(bins, "bin", e)
}

// Files give a bin's height in two ways. In the specification it is the value taken, with a
// probability in proportion to the bin's width. In SCRAM it is the weight of the values within the
// bin. Weights are shares, percentages or counts, so they add up to about 1 or more, whereas
// values are small probabilities or rates. That tells them apart, and the user is told the choice.
func heightsAreWeights(x []*big.Rat) bool {
	var heights []*big.Rat
	for bin := range slices.Chunk(x[1:], 2) {
		heights = append(heights, bin[1])
	}
	return sumOver(heights, 1).Cmp(big.NewRat(9, 10)) >= 0
}

func histogramRemark(x []*big.Rat) string {
	if heightsAreWeights(x) {
		return "A histogram stands for its mean. Its heights add up to 0.9 or more, so they were read as the weights of its bins."
	}
	return "A histogram stands for its mean. Its heights add up to less than 0.9, so they were read as values, weighted by the widths of their bins."
}

func histogramMean(x []*big.Rat) (*big.Rat, error) {
	var weights, moments []*big.Rat
	weighted := heightsAreWeights(x)
	for lower, bins := x[0], x[1:]; len(bins) > 0; lower, bins = bins[0], bins[2:] {
		upper, height := bins[0], bins[1]
		if upper.Cmp(lower) <= 0 || height.Sign() < 0 {
			return nil, errors.New("the bounds of its bins must increase, and no height may be negative")
		}
		weight, value := number.Sub(upper, lower), height
		if weighted {
			weight, value = height, mean(lower, upper)
		}
		weights, moments = append(weights, weight), append(moments, number.Mul(weight, value))
	}
	return quotient(mean(moments...), mean(weights...)), nil
}
