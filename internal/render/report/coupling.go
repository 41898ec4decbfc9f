package report

import (
	"context"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/solve/varorder"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// On a large lattice a path is made of blocks, which have no value of their own. But it couples
// the components one by one: once it has done k of them, those are distributed as in the witness
// and the rest are still independent. The value at such a milestone follows from the witness alone.

const (
	milestones = 20
	// curveNodes is as large a diagram as a picture is worth.
	curveNodes = 1 << 22
)

// blockMoves draws the value at the milestones of each path.
func (r *Report) blockMoves(ctx context.Context, s *section, senses []model.Sense) error {
	v := r.view()
	c, err := newCoupling(ctx, problem.Of(r.Model), v.complement)
	if err != nil {
		return err
	}
	picture := &plot.Chart{X: plot.Axis{Title: "components coupled so far, in the order of the model", Scale: plot.Whole}, Y: v.axis}
	joint := len(r.Model.Components())
	steps := min(milestones, joint)
	for _, sense := range senses {
		witness, err := verify.Distribution(ctx, r.Model, r.Result.Certificate, sense)
		if err != nil {
			return err
		}
		curve := plot.Line{Name: r.curveName(sense)}
		for step := range steps + 1 {
			coupled := step * joint / steps
			value, err := c.value(ctx, witness, coupled)
			if err != nil {
				return err
			}
			curve.X, curve.Y = append(curve.X, float64(coupled)), append(curve.Y, value)
		}
		picture.Lines = append(picture.Lines, curve)
	}
	return s.figure(picture, "The lattice is too large for single moves, so a path couples one component after another. "+
		"Each dot is the value when the components so far depend as they do at the bound, and the others are still independent. "+
		"The dots are approximate; the command relbound path lists and verifies the moves.")
}

// coupling works out the quantity in floating point when some components are given and the rest are independent.
type coupling struct {
	diagram   *bdd.Diagram
	gives     []float64   // by root
	marginals [][]float64 // by component
	axes      []int       // by component: its place in a point, or past the end of any

	prefix model.Point
	chance []float64 // by node, given the prefix
	stamps []int     // by node: the number of the prefix that chance is for
	stamp  int
}

// newCoupling prepares the quantity or, with all its digits, the complement of a probability.
func newCoupling(ctx context.Context, p *problem.Problem, complement bool) (*coupling, error) {
	c := &coupling{marginals: make([][]float64, len(p.Components)), axes: slices.Repeat([]int{len(p.Components)}, len(p.Components))}
	for axis, i := range p.JointIndices() {
		c.axes[i] = axis
	}
	for i, component := range p.Components {
		for _, probability := range component.Lo {
			c.marginals[i] = append(c.marginals[i], number.Float(probability))
		}
	}
	for _, term := range p.Terms {
		c.gives = append(c.gives, number.Float(term.Gives))
	}
	// Leaving out what is certain can make the difference between a small diagram and none.
	circuit := logic.New(p.Circuit.Sizes())
	roots := p.Circuit.Rewrite(circuit, func(i, state int) logic.Ref {
		if probability := p.Components[i].Lo[state]; probability.IsInt() {
			return logic.Constant(probability.Sign() > 0)
		}
		return circuit.Is(i, state)
	}, problem.Roots(p.Terms)...)
	if complement {
		roots[0] = roots[0].Not()
	}
	nodes, err := varorder.Worth(circuit, roots, min(curveNodes, p.Limits.Nodes))
	if err != nil {
		return nil, err
	}
	if c.diagram, err = bdd.Build(ctx, circuit, roots, bdd.Options{Nodes: nodes, Orders: p.Orders}); err != nil {
		return nil, err
	}
	c.chance, c.stamps = make([]float64, c.diagram.Len()), make([]int, c.diagram.Len())
	return c, nil
}

// value returns the quantity when the first few joint components follow the witness.
func (c *coupling) value(ctx context.Context, witness []model.Mass, coupled int) (sum float64, err error) {
	for k, mass := range witness {
		if prefix := mass.At[:coupled]; k == 0 || !slices.Equal(prefix, c.prefix) {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			c.prefix, c.stamp = prefix, c.stamp+1
		}
		for t, root := range c.diagram.Roots {
			sum += number.Ratio(mass.P.Num(), mass.P.Denom(), 0) * c.gives[t] * c.probability(root)
		}
	}
	return sum, nil
}

func (c *coupling) probability(n bdd.Node) float64 {
	switch {
	case n == bdd.False:
		return 0
	case n == bdd.True:
		return 1
	case c.stamps[n] == c.stamp:
		return c.chance[n]
	}
	i, children := c.diagram.Component(n), c.diagram.Children(n)
	sum := 0.0
	if axis := c.axes[i]; axis < len(c.prefix) {
		sum = c.probability(children[c.prefix[axis]])
	} else {
		for state, child := range children {
			sum += c.marginals[i][state] * c.probability(child)
		}
	}
	c.chance[n], c.stamps[n] = sum, c.stamp
	return sum
}
