package candidate

import (
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

func (p *pathReader) readStart() error {
	start := p.json
	if p.json.AtObject() {
		err := p.json.Fields([]string{"marginals", "points"}, func(key string) error {
			if key == "points" {
				return p.readPoints()
			}
			return p.readMarginals()
		})
		if err != nil || (p.Path.Marginals == nil) != (p.Path.Points == nil) {
			return err
		}
	} else if strings.EqualFold(p.json.Raw(), `"independent"`) {
		return nil
	}
	offset := start.Offset()
	return p.json.ErrorAt(offset, "%s is not the start of a path", diag.Quote(start.Raw())).
		Advise(`write "independent", {"marginals": {…}} or {"points": […]}`)
}

// readMarginals reads a probability for each state of each component.
func (p *pathReader) readMarginals() error {
	start, marginals := p.json.Offset(), make([][]*big.Rat, len(p.joint))
	for i, c := range p.joint {
		marginals[i] = make([]*big.Rat, len(c.States))
	}
	err := p.json.Object(func(name string) error {
		i, err := p.component(name)
		if err != nil {
			return diag.At(p.json.Pos(), err)
		}
		return p.json.Object(func(state string) error {
			s, err := p.state(i, state)
			if err != nil {
				return diag.At(p.json.Pos(), err)
			}
			if marginals[i][s] != nil {
				return p.json.Errorf("the marginal of %s=%s is given twice", p.joint[i].Name, p.joint[i].States[s])
			}
			marginals[i][s], err = p.number()
			return err
		})
	})
	if err != nil {
		return err
	}
	for i, c := range p.joint {
		if s := slices.Index(marginals[i], nil); s >= 0 {
			return p.json.ErrorAt(start, "the marginal of %s=%s is missing", c.Name, c.States[s]).Advise("give every state of every component")
		}
	}
	p.Path.Marginals = marginals
	return nil
}

// readPoints reads a distribution as a certificate writes its witness.
func (p *pathReader) readPoints() error {
	p.Path.Points = []problem.Mass{}
	seen := problem.NewPointMap[bool](p.joint, problem.MaxPathPoints)
	return p.json.List(func() error {
		start := p.json.Offset()
		var mass problem.Mass
		err := p.json.Fields([]string{"at", "p"}, func(key string) (err error) {
			if key == "at" {
				mass.At, err = p.prefix()
			} else {
				mass.P, err = p.number()
			}
			return err
		})
		switch {
		case err != nil:
			return err
		case mass.At == nil || mass.P == nil:
			return p.json.ErrorAt(start, `a point of the start needs "at" and "p"`)
		case len(mass.At) < len(p.joint):
			return p.json.ErrorAt(start, "this point has %s, and one of this model has %d", number.Count(len(mass.At), "state"), len(p.joint))
		case seen.Get(mass.At):
			return p.json.ErrorAt(start, "the point %s is given twice", p.describe(mass.At)).Advise("keep one")
		}
		seen.Set(mass.At, true)
		p.Path.Points = append(p.Path.Points, mass)
		return p.spend(len(p.Path.Points), len(mass.At))
	})
}
