package margin

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/mixture"
)

// Facts that rule out independence rule out every beta below some least one. A proof that a beta is
// infeasible is a positive sum, which is convex and piecewise linear in beta. It stays positive
// up to where its tangent reaches 0, so that is the next beta to try. This is Newton's method, and it
// ends at the least beta exactly.

// maxNewtonSteps is far more than the few steps that are usual.
const maxNewtonSteps = 100

// findLeast returns the point at the least beta that the facts allow.
func (s *search) findLeast() (Point, error) {
	beta := new(big.Rat)
	for range maxNewtonSteps {
		point, err := s.try(beta)
		if err != nil {
			return point, err
		}
		if !point.Infeasible() {
			if point.fits {
				s.Least = beta
				return point, nil
			}
			return point, cmp.Or(s.tighten(point), diag.Limitf("no distribution was found at beta %s", number.Decimal(beta)))
		}
		if beta, err = s.endOf(point); err != nil {
			return point, err
		}
	}
	return Point{}, diag.Limitf("the least beta that the facts allow was not found in %d steps", maxNewtonSteps)
}

// endOf returns the beta up to which a point's proof of infeasibility holds, and has the checker
// confirm it just below there.
func (s *search) endOf(point Point) (*big.Rat, error) {
	local := s.problem.WithBeta(point.Beta).Local(point.conflict.Group)
	sum, slope, err := s.tangent(local, point)
	if err != nil {
		return nil, err
	}
	if sum.Sign() <= 0 || slope.Sign() >= 0 {
		return nil, errors.New("a proof of infeasibility does not end below beta 1, which is a bug in relbound")
	}
	step := new(big.Rat).Quo(sum, number.Neg(slope))
	end := number.Add(point.Beta, step)
	before := number.Sub(end, number.Mul(step, number.TenTo(-30)))
	if err := kernel.Bounds(s.ctx, s.problem.WithBeta(before), &claim.Certificate{Infeasible: point.conflict}); err != nil {
		return nil, fmt.Errorf("checking the least beta: %w", err)
	}
	return end, nil
}

// tangent returns the sum in the proof of one group's infeasibility, and its slope as beta grows.
func (s *search) tangent(p *problem.Problem, point Point) (sum, slope *big.Rat, err error) {
	dual := point.conflict.Dual
	if dual != nil && mixture.Applies(p) {
		return s.mixtureTangent(p, dual, point.Beta)
	}
	at, err := eval.New(s.ctx, p)
	if err != nil {
		return nil, nil, err
	}
	// bounds also gives the slope of lo(x), which is 0 where another rule holds it up.
	others, err := eval.New(s.ctx, s.problem.WithBeta(number.Int(1)).Local(point.conflict.Group))
	if err != nil {
		return nil, nil, err
	}
	bounds := func(x problem.Point) (lo, hi, slope *big.Rat) {
		lo, hi = at.Bounds(x)
		if floor, _ := others.Bounds(x); lo.Cmp(floor) > 0 {
			return lo, hi, number.Neg(p.Product(x))
		}
		return lo, hi, new(big.Rat)
	}
	if dual == nil {
		lo, hi, slope := bounds(point.conflict.Point)
		return number.Sub(lo, hi), slope, nil
	}
	sum, slope = number.Add(ofMarginals(p, dual), ofFacts(p, dual)), new(big.Rat)
	joint := p.Joint()
	for x, more := make(problem.Point, len(joint)), true; more && s.ctx.Err() == nil; more = advance(joint, x) {
		cost := reducedCost(at, dual, x)
		if lo, hi, rate := bounds(x); cost.Sign() > 0 {
			sum.Add(sum, number.Mul(cost, lo))
			slope.Add(slope, number.Mul(cost, rate))
		} else {
			sum.Add(sum, number.Mul(cost, hi))
		}
	}
	return sum, slope, s.ctx.Err()
}

// mixtureTangent needs no look at the points. The excess has beta times the marginals, and each fact
// is short of 1 − beta times its value under independence.
func (s *search) mixtureTangent(p *problem.Problem, dual *claim.Dual, beta *big.Rat) (sum, slope *big.Rat, err error) {
	residual, err := kernel.Residual(s.ctx, p, number.Int(1))
	if err != nil {
		return nil, nil, err
	}
	atZero := ofFacts(residual, dual)
	slope = number.Sub(number.Add(ofMarginals(p, dual), ofFacts(p, dual)), atZero)
	return number.Add(atZero, number.Mul(slope, beta)), slope, nil
}

func ofMarginals(p *problem.Problem, dual *claim.Dual) *big.Rat {
	sum, joint := new(big.Rat).Set(orZero(dual.Constant)), p.Joint()
	for i, states := range dual.States {
		for state, weight := range states {
			sum.Add(sum, number.Mul(orZero(weight), joint[i].Lo[state]))
		}
	}
	return sum
}

func ofFacts(p *problem.Problem, dual *claim.Dual) *big.Rat {
	sum := new(big.Rat)
	for k, weight := range dual.Known {
		sum.Add(sum, number.Mul(orZero(weight), p.Facts[k].Bound()))
	}
	return sum
}

func reducedCost(at *eval.Measure, dual *claim.Dual, x problem.Point) *big.Rat {
	cost := number.Neg(orZero(dual.Constant))
	for i, states := range dual.States {
		if int(x[i]) < len(states) {
			cost.Sub(cost, orZero(states[x[i]]))
		}
	}
	for k, weight := range dual.Known {
		cost.Sub(cost, number.Mul(orZero(weight), at.Fact(k, x)))
	}
	return cost
}

func orZero(x *big.Rat) *big.Rat { return cmp.Or(x, new(big.Rat)) }

// advance moves x to the next point, and reports whether there was one.
func advance(components []problem.Component, x problem.Point) bool {
	for i := range x {
		if x[i]++; int(x[i]) < len(components[i].States) {
			return true
		}
		x[i] = 0
	}
	return false
}
