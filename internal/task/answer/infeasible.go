package answer

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Causes returns what may lie behind a result that is infeasible, and is not plain from the
// conflicting lines: a correlation that the marginals rule out, or rounding.
func Causes(m *model.Model, r *lp.Result) (causes []string) {
	if r.Status != lp.Infeasible {
		return nil
	}
	p := problem.Of(m)
	for k := range p.Facts {
		if cause := impossibleCorrelation(p, &p.Facts[k]); cause != "" {
			causes = append(causes, cause)
		}
	}
	if proof := r.Certificate.Infeasible; p.Rounding != nil && (proof == nil || !survivesRounding(p, proof)) {
		causes = append(causes, "Rounding may be the cause of this conflict: it is proved for the marginals as they were rounded, "+
			"and may not hold for the true ones. State an exact fact as a narrow range, like p <= P(e) <= q.")
	}
	return causes
}

// rangeDigits is the number of digits of a possible range. It is rounded inward, so that either
// end can be copied into the model.
const rangeDigits = 6

// impossibleCorrelation explains a fact that puts P(both down) outside Fréchet's limits.
func impossibleCorrelation(p *problem.Problem, f *problem.Fact) string {
	if f.Correlation == nil {
		return ""
	}
	a, b := p.PairDown(f)
	zero := new(big.Rat)
	least, most := number.Max(zero, number.Sub(a, number.Complement(b))), number.Min(a, b)
	if f.Relation == problem.AtMost && f.P.Cmp(least) >= 0 || f.Relation == problem.AtLeast && f.P.Cmp(most) <= 0 {
		return ""
	}
	correlation := func(both *big.Rat, rounding number.Rounding) string {
		exact := rounding.Surd(zero, number.Sub(both, number.Mul(a, b)), new(big.Rat).Inv(problem.Variances(a, b)), rangeDigits)
		text, _ := rounding.Digits(exact, rangeDigits)
		return text
	}
	return fmt.Sprintf("%s is impossible: the marginals allow a correlation from %s to %s.",
		f.Source.Text, correlation(least, number.Up), correlation(most, number.Down))
}

// survivesRounding reports whether a proof of infeasibility has so much room that it would hold
// for the marginals before rounding too. It judges only proofs without point bounds.
func survivesRounding(p *problem.Problem, proof *claim.Infeasibility) bool {
	local := p.Local(proof.Group)
	if proof.Dual == nil || len(local.Rules) > 0 {
		return proof.Dual == nil && !local.HasRatios()
	}
	room, weight := cmp.Or(proof.Dual.Constant, new(big.Rat)), new(big.Rat)
	add := func(multiplier, lo, hi *big.Rat) {
		if multiplier != nil {
			room = number.Add(room, number.Min(number.Mul(multiplier, lo), number.Mul(multiplier, hi)))
			weight.Add(weight, new(big.Rat).Abs(multiplier))
		}
	}
	joint := local.Joint()
	for i, states := range proof.Dual.States {
		for s, multiplier := range states {
			add(multiplier, joint[i].Lo[s], joint[i].Hi[s])
		}
	}
	for k, multiplier := range proof.Dual.Known {
		add(multiplier, local.Facts[k].Bound(), local.Facts[k].Bound())
	}
	// A row is an expectation, which moves by no more than all the marginals together.
	states := 0
	for _, size := range p.Circuit.Sizes() {
		states += size
	}
	return room.Cmp(number.Mul(weight, number.Mul(p.Rounding, number.Int(int64(states))))) > 0
}
