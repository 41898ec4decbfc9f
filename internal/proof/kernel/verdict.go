package kernel

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
)

// GapOr returns gap, or the default if that is nil.
func GapOr(gap *big.Rat) *big.Rat {
	if gap == nil {
		return big.NewRat(1, 100)
	}
	return gap
}

// Verdict says what a certificate of both sides, or of infeasibility, proves once Bounds accepts it.
// Sides in format 2 are tight if each bound lies within gap times the attained width of its attained
// value. A gap of nil stands for the default.
func Verdict(c *claim.Certificate, gap *big.Rat) claim.Status {
	switch {
	case c.Infeasible != nil:
		return claim.Infeasible
	case c.Min.Exact() && c.Max.Exact():
		return claim.Optimal
	case c.Min.Grouped == nil || c.Max.Grouped == nil || c.Min.Attained == nil || c.Max.Attained == nil:
		return claim.Enclosed
	}
	allowed := number.Mul(GapOr(gap), number.Sub(c.Max.Attained, c.Min.Attained))
	if number.Max(number.Sub(c.Min.Attained, c.Min.Bound), number.Sub(c.Max.Bound, c.Max.Attained)).Cmp(allowed) <= 0 {
		return claim.Tight
	}
	return claim.Enclosed
}
