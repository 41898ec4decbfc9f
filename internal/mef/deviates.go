package mef

import (
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/number"
)

const deviateRemark = "Each random deviate stands for its mean."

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
		"histogram": {{
			apply:  histogramMean,
			remark: "Each histogram stands for its mean, with a bin read as its upper bound and its weight.",
		}},
	}
}

func uniformMean(x []*big.Rat) (*big.Rat, error) {
	if x[0].Cmp(x[1]) > 0 {
		return nil, errors.New("its lower bound is above its upper bound")
	}
	return mean(x...), nil
}

// histogramOperands lists the lowest bound, and then the upper bound and weight of each bin.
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

// histogramMean weighs the midpoints of the bins.
func histogramMean(x []*big.Rat) (*big.Rat, error) {
	var weights, moments []*big.Rat
	for lower, bins := x[0], x[1:]; len(bins) > 0; lower, bins = bins[0], bins[2:] {
		upper, weight := bins[0], bins[1]
		if upper.Cmp(lower) <= 0 || weight.Sign() < 0 {
			return nil, errors.New("the bounds of its bins must increase, and no weight may be negative")
		}
		weights, moments = append(weights, weight), append(moments, number.Mul(weight, mean(lower, upper)))
	}
	return divide([]*big.Rat{mean(moments...), mean(weights...)})
}
