package modelfile

import (
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/document"
)

// distribution is the law of a continuous lifetime.
type distribution interface {
	// survival returns P(X > t). If that is irrational, the smaller of it and its complement is
	// rounded to bigmath.Digits significant digits, and the loss says so.
	survival(t *big.Rat) (*big.Rat, loss)
}

// loss says how a probability differs from the true one, in increasing order of harm.
type loss uint8

const (
	lossless loss = iota
	rounded
	vanished // a tail was too small to hold, and is 0
)

func distributions() []string { return []string{"exponential", "weibull", "uniform"} }

// isLifetime tells {weibull: {…}} from a component that has a state of that name.
func isLifetime(n *document.Node) bool {
	return len(n.Entries) == 1 && slices.ContainsFunc(distributions(), n.Entries[0].Key.Is)
}

func readDistribution(e document.Entry) (distribution, error) {
	switch kind := strings.ToLower(e.Key.Text); kind {
	case "exponential":
		var d exponential
		if err := readParameters(e.Value, kind, numberField{"rate", &d.rate}); err != nil || d.rate.Sign() >= 0 {
			return d, err
		}
		return nil, e.Value.Errorf("the rate cannot be negative, and is %s", number.Plain(d.rate))
	case "weibull":
		var d weibull
		err := readParameters(e.Value, kind, numberField{"shape", &d.shape}, numberField{"scale", &d.scale})
		if err != nil || d.shape.Sign() > 0 && d.scale.Sign() > 0 {
			return d, err
		}
		return nil, e.Value.Errorf("the shape and the scale must be above 0 in %s", diag.Quote(e.Value.String()))
	default:
		var d uniform
		if err := readParameters(e.Value, kind, numberField{"from", &d.from}, numberField{"to", &d.to}); err != nil || d.from.Cmp(d.to) < 0 {
			return d, err
		}
		return nil, e.Value.Errorf(`"from" must be below "to" in %s`, diag.Quote(e.Value.String()))
	}
}

func readParameters(n *document.Node, kind string, parameters ...numberField) error {
	what := "the " + kind + " distribution"
	var keys []string
	for _, p := range parameters {
		keys = append(keys, p.key)
	}
	f, err := readFields(n, what, keys...)
	if err != nil {
		return err
	}
	if err := f.require(n, what, keys...); err != nil {
		return err
	}
	for _, p := range parameters {
		if *p.value, err = readNumber(f.value(p.key)); err != nil {
			return err
		}
	}
	return nil
}

// exponential has P(X > t) = exp(−rate·t).
type exponential struct{ rate *big.Rat }

func (d exponential) survival(t *big.Rat) (*big.Rat, loss) {
	if t.Sign() <= 0 || d.rate.Sign() == 0 {
		return number.Int(1), lossless
	}
	hazard := number.Mul(d.rate, t)
	survives, _, err := bigmath.Tails(bigmath.Float(hazard))
	if err != nil {
		return outOfRange(hazard)
	}
	return survives, rounded
}

// weibull has P(X > t) = exp(−(t/scale)^shape).
type weibull struct{ shape, scale *big.Rat }

func (d weibull) survival(t *big.Rat) (*big.Rat, loss) {
	if t.Sign() <= 0 {
		return number.Int(1), lossless
	}
	age := new(big.Rat).Quo(t, d.scale)
	hazard, err := bigmath.Pow(age, d.shape)
	if err != nil {
		return outOfRange(age)
	}
	survives, _, err := bigmath.Tails(hazard)
	if err != nil {
		return outOfRange(age)
	}
	return survives, rounded
}

// outOfRange returns the survival where one tail is too small for package bigmath, as that of a
// unit which wears out soon is. Age is the time in units of the distribution's scale.
func outOfRange(age *big.Rat) (*big.Rat, loss) {
	if age.Cmp(number.Int(1)) > 0 {
		return number.Int(0), vanished
	}
	return number.Int(1), vanished
}

// uniform has P(X > t) = (to − t)/(to − from) between its ends.
type uniform struct{ from, to *big.Rat }

func (d uniform) survival(t *big.Rat) (*big.Rat, loss) {
	t = number.Min(number.Max(t, d.from), d.to)
	return new(big.Rat).Quo(number.Sub(d.to, t), number.Sub(d.to, d.from)), lossless
}
