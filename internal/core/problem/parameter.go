package problem

import (
	"math/big"
	"slices"
	"strings"
)

// Parameter is a number of a model, other than a marginal, that can be set by name.
// None can be negative.
type Parameter struct {
	Name          string
	IsProbability bool
}

// Time is the mission time.
var Time = Parameter{Name: "time"}

// Beta is the beta of each group that has none of its own.
var Beta = Parameter{Name: "beta", IsProbability: true}

// FindParameter returns the parameter that has this name, in any letter case.
func FindParameter(name string) (Parameter, bool) {
	for _, parameter := range []Parameter{Time, Beta} {
		if strings.EqualFold(name, parameter.Name) || parameter == Beta && name == "β" {
			return parameter, true
		}
	}
	return Parameter{}, false
}

// Settings gives values to parameters.
type Settings map[Parameter]*big.Rat

// WithParameters returns the problem that p's files give under these settings; changes made to p
// after it was read are not kept. It shares p's circuit and memo if it can: a time changes the
// circuit only when it passes another threshold of some lifetime.
func (p *Problem) WithParameters(settings Settings) (*Problem, error) {
	q, err := p.Recompile(settings)
	if err != nil {
		return nil, err
	}
	q.Orders = p.Orders
	if slices.Equal(q.Events(), p.Events()) && q.Circuit.Equal(p.Circuit) {
		q.Circuit, q.Memo = p.Circuit, p.Memo
	}
	return q, nil
}
