package layers

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Numbers holds a number for each node, as Nums[n]/Scale.
type Numbers struct {
	Nums  []big.Int
	Scale *big.Int

	exact          bool
	quotient, rest big.Int
}

// add adds num/den to Nums[n]. It rounds down, or else makes the scale fine enough not to.
func (s *Numbers) add(n int32, num, den *big.Int) {
	if s.quotient.DivMod(num, den, &s.rest); s.exact && s.rest.Sign() != 0 {
		factor := new(big.Int).Quo(den, s.rest.GCD(nil, nil, &s.rest, den))
		s.quotient.Quo(s.rest.Mul(num, factor), den)
		s.Scale = new(big.Int).Mul(s.Scale, factor)
		for k := range s.Nums {
			s.Nums[k].Mul(&s.Nums[k], factor)
		}
	}
	s.Nums[n].Add(&s.Nums[n], &s.quotient)
}

// At returns the number of a node.
func (s *Numbers) At(n int32) *big.Rat { return number.Frac(&s.Nums[n], s.Scale) }

// Gather appends the numerators of some nodes.
func (s *Numbers) Gather(to []*big.Int, nodes []int32) []*big.Int {
	for _, n := range nodes {
		to = append(to, &s.Nums[n])
	}
	return to
}

// Sweep goes over a diagram for one bound. Its results are for Sense times the quantity.
type Sweep struct {
	*Diagram
	Polytopes []*Polytope // by factor
	Sense     problem.Sense
	Digits    int // the decimal places to which numbers are rounded down; 0 for exact ones

	anchors [][]problem.Mass // by group; see Anchored
}

// maxSweepBits keeps the numbers of one sweep within 512 MiB.
const maxSweepBits = 1 << 32

// Bits returns about how long each number of the sweep is.
func (s Sweep) Bits() (bits int) {
	if s.Digits > 0 {
		return 4 * s.Digits
	}
	for _, l := range s.Layers {
		bits += s.Polytopes[l.Factor].Den.BitLen()
	}
	return bits
}

func tooLong(nodes, bits int) error {
	if int64(nodes)*int64(bits) > maxSweepBits {
		return diag.Limitf("a sweep over %d nodes with numbers of %d bits takes over 512 MiB", nodes, bits)
	}
	return nil
}

func (s Sweep) newNumbers() (*Numbers, error) {
	if err := tooLong(s.Len, s.Bits()); err != nil {
		return nil, err
	}
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(s.Digits)), nil)
	for k := 0; s.Digits == 0 && k < len(s.Layers); k++ {
		scale.Mul(scale, s.Polytopes[s.Layers[k].Factor].Den)
	}
	return &Numbers{Nums: make([]big.Int, s.Len), Scale: scale, exact: s.Digits == 0}, nil
}

// averager makes the value of an entry from those of its exits.
type averager func(l *Layer, f *Fan, values []*big.Int) (Priced, error)

// upward gives each entry the value that mean makes of those of its exits.
func (s Sweep) upward(ctx context.Context, mean averager) (*Numbers, error) {
	values, err := s.newNumbers()
	if err != nil {
		return nil, err
	}
	values.Nums[1].Mul(values.Scale, big.NewInt(int64(s.Sense)))
	return values, climb(ctx, s.Layers, values, mean)
}

// climb is upward over some top layers, whose entries must have the value 0 so far.
func climb(ctx context.Context, layers []*Layer, values *Numbers, mean averager) error {
	var exits []*big.Int
	for _, l := range slices.Backward(layers) {
		for _, e := range l.Entries {
			exits = values.Gather(exits[:0], e.Exits)
			priced, err := mean(l, e.Fan, exits)
			if err != nil {
				return err
			}
			// The denominators come from a certificate, and each may lengthen every number.
			if bits := values.Scale.BitLen() + priced.Den.BitLen(); values.exact && tooLong(len(values.Nums), bits) != nil {
				return tooLong(len(values.Nums), bits)
			}
			values.add(e.Node, priced.Num, priced.Den)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// Total returns Sense times the quantity, given the values of the nodes.
func (s Sweep) Total(values *Numbers) *big.Rat {
	return number.Add(number.Mul(s.Constant, number.Int(int64(s.Sense))), s.atRoots(values))
}

// atRoots returns the weighted sum of the roots' values.
func (s Sweep) atRoots(values *Numbers) *big.Rat {
	total := new(big.Rat)
	for j, root := range s.Roots {
		total.Add(total, number.Mul(s.Weights[j], values.At(root)))
	}
	return total
}

// Downward lets the roots' weights flow to the leaves. Once the flows into a layer are complete,
// it asks how those of each fan divide; where the shares are nil, the fan must have no flow.
func (s Sweep) Downward(ctx context.Context, divide func(l *Layer, flows *Numbers) ([]Shares, error)) (*Numbers, error) {
	flows, err := s.newNumbers()
	if err != nil {
		return nil, err
	}
	var part big.Int
	for j, root := range s.Roots {
		flows.add(root, part.Mul(s.Weights[j].Num(), flows.Scale), s.Weights[j].Denom())
	}
	for _, l := range s.Layers {
		shares, err := divide(l, flows)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, e := range l.Entries {
			flow, fan := &flows.Nums[e.Node], shares[e.Fan.Index]
			for k := 0; flow.Sign() != 0 && k < len(fan.Nums); k++ {
				flows.add(e.Exits[k], part.Mul(flow, fan.Nums[k]), fan.Den)
			}
		}
	}
	return flows, nil
}

// Evaluate returns the values of the nodes if each group has the distribution with its excess.
func (s Sweep) Evaluate(ctx context.Context, excesses [][]problem.Mass) (*Numbers, error) {
	return s.upward(ctx, s.meanUnder(excesses))
}

func (s Sweep) meanUnder(excesses [][]problem.Mass) averager {
	var num, term big.Int
	var current *Layer
	var shares []Shares
	return func(l *Layer, f *Fan, values []*big.Int) (Priced, error) {
		if l != current {
			current, shares = l, s.SharesOf(l, excesses)
		}
		return Priced{Num: dot(&num, &term, shares[f.Index].Nums, values), Den: shares[f.Index].Den}, nil
	}
}

// SharesOf returns the shares of each fan of a layer, given the excess of each group.
func (s Sweep) SharesOf(l *Layer, excesses [][]problem.Mass) []Shares {
	var excess []problem.Mass
	if l.Factor < len(excesses) {
		excess = excesses[l.Factor]
	}
	shares := make([]Shares, len(l.Fans))
	for k, f := range l.Fans {
		shares[k] = s.Polytopes[l.Factor].Shares(f, excess)
	}
	return shares
}

// Attained returns Sense times the quantity under the groups' distributions, rounded up.
func (s Sweep) Attained(ctx context.Context, excesses [][]problem.Mass) (*big.Rat, error) {
	s.Sense = -s.Sense
	values, err := s.Evaluate(ctx, excesses)
	if err != nil {
		return nil, err
	}
	return number.Neg(s.Total(values)), nil
}
