package problem

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// Point gives the number of the state of each joint component, in the order of Problem.Joint.
type Point = []uint16

// Mass is the probability P of the point At.
type Mass struct {
	At Point
	P  *big.Rat
}

// JointIndices returns the numbers of the components whose joint distribution is unknown:
// the dependent group, by default all. Witnesses, duals, paths and candidates range over these.
func (p *Problem) JointIndices() []int {
	if p.Dependent() != nil {
		return p.Dependent()
	}
	all := make([]int, len(p.Components))
	for i := range all {
		all[i] = i
	}
	return all
}

// Joint returns the components that JointIndices numbers.
func (p *Problem) Joint() []Component {
	if p.Dependent() == nil {
		return p.Components
	}
	joint := make([]Component, len(p.Dependent()))
	for k, i := range p.Dependent() {
		joint[k] = p.Components[i]
	}
	return joint
}

// Points returns the size of the joint lattice, or math.MaxInt if it is larger than that.
func (p *Problem) Points() int {
	points := 1
	for _, c := range p.Joint() {
		if points > math.MaxInt/len(c.States) {
			return math.MaxInt
		}
		points *= len(c.States)
	}
	return points
}

// Key returns a string that is equal for equal points, for use in maps.
func Key(x Point) string { return string(AppendKey(make([]byte, 0, len(x)), x)) }

// Describe names a point in a message, by the components that are not in their first state.
func (p *Problem) Describe(x Point) string {
	var parts []string
	for i, c := range p.Joint() {
		if x[i] != 0 {
			parts = append(parts, c.Name+": "+c.States[x[i]])
		}
	}
	if parts == nil {
		return "{} (every component in its first state)"
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// Product returns f_p(x), the probability of x under independence. Marginals must be exact.
func (p *Problem) Product(x Point) *big.Rat {
	num, den := big.NewInt(1), big.NewInt(1)
	for i, c := range p.Joint() {
		num.Mul(num, c.Stated()[x[i]].Num())
		den.Mul(den, c.Stated()[x[i]].Denom())
	}
	return number.Frac(num, den)
}

// NameFact names fact k in a message.
func (p *Problem) NameFact(k int) string {
	return fmt.Sprintf("fact %d, %s,", k+1, diag.Quote(p.Facts[k].Source.Text))
}

// Usual returns the point with each component in its likeliest state.
func (p *Problem) Usual() Point {
	x := make(Point, len(p.Components))
	for i, c := range p.Components {
		x[i] = uint16(slices.Index(c.Hi, slices.MaxFunc(c.Hi, (*big.Rat).Cmp)))
	}
	return x
}
