package candidate

import (
	"math/big"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/model"
)

func (p *pathReader) readStart(start gjson.Result) error {
	if !start.Exists() || strings.EqualFold(start.Str, "independent") {
		return nil
	}
	unknown := func() error {
		return p.errorf(start, "%s is not the start of a path", diag.Quote(start.Raw)).
			Advise(`write "independent", {"marginals": {…}} or {"points": […]}`)
	}
	if !start.IsObject() {
		return unknown()
	}
	members, err := p.object(start, "marginals", "points")
	if err != nil {
		return err
	}
	switch marginals, points := members[0], members[1]; {
	case marginals.IsObject() && !points.Exists():
		return p.readMarginals(marginals)
	case points.IsArray() && !marginals.Exists():
		return p.readPoints(points)
	}
	return unknown()
}

// readMarginals reads a probability for each state of each component.
func (p *pathReader) readMarginals(object gjson.Result) error {
	marginals := make([][]*big.Rat, len(p.joint))
	for i, c := range p.joint {
		marginals[i] = make([]*big.Rat, len(c.States))
	}
	err := each(object, func(name string, marginal gjson.Result) error {
		i, err := p.component(name)
		if err != nil {
			return p.at(marginal, err)
		}
		return each(marginal, func(state string, value gjson.Result) error {
			s, err := p.state(i, state)
			if err != nil {
				return p.at(value, err)
			}
			if marginals[i][s] != nil {
				return p.errorf(value, "the marginal of %s=%s is given twice", p.joint[i].Name, p.joint[i].States[s])
			}
			marginals[i][s], err = p.number(value)
			return err
		})
	})
	if err != nil {
		return err
	}
	for i, c := range p.joint {
		if s := slices.Index(marginals[i], nil); s >= 0 {
			return p.errorf(object, "the marginal of %s=%s is missing", c.Name, c.States[s]).Advise("give every state of every component")
		}
	}
	p.Path.Marginals = marginals
	return nil
}

// readPoints reads a distribution as a certificate writes its witness.
func (p *pathReader) readPoints(list gjson.Result) error {
	p.Path.Points = []model.Mass{}
	seen := map[string]bool{}
	return each(list, func(_ string, entry gjson.Result) error {
		members, err := p.object(entry, "at", "p")
		if err != nil {
			return err
		}
		x, err := p.prefix(members[0])
		if err != nil {
			return err
		}
		key := problem.Key(x)
		switch {
		case len(x) < len(p.joint):
			return p.errorf(members[0], "this point has %s, and one of this model has %d", output.Count(len(x), "state"), len(p.joint))
		case seen[key]:
			return p.errorf(entry, "the point %s is given twice", p.describe(x)).Advise("keep one")
		}
		mass, err := p.number(members[1])
		if err != nil {
			return err
		}
		seen[key], p.Path.Points = true, append(p.Path.Points, model.Mass{At: x, P: mass})
		return p.spend(len(p.Path.Points), len(x))
	})
}
