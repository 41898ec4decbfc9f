package summary

import (
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Verdict says what an accepted certificate proves.
func Verdict(m *model.Model, r *lp.Result) string {
	const verified = "Verified in exact arithmetic: "
	switch {
	case r.Status == lp.Infeasible && r.Certificate.Infeasible == nil:
		return verified + "the model is infeasible, since the certificate's bounds leave no possible value."
	case r.Status == lp.Infeasible && problem.Of(m).Given != nil:
		return verified + "the model is infeasible, no joint distribution both fits it and makes the condition possible."
	case r.Status == lp.Infeasible:
		return verified + "the model is infeasible, no joint distribution fits it."
	case r.Status == lp.Optimal:
		return verified + "each bound is attained, and no distribution passes it."
	case answer.Vacuous(m, r):
		return answer.NoWitness + " That much was checked in exact arithmetic."
	case r.Status == lp.Enclosed:
		return verified + "both bounds hold, but one marked ≥ or ≤ may not be attained."
	}
	return verified + "both bounds hold. They are tight: each true extreme lies between its bound and the value found, which differ by at most " +
		gapReached(r.Certificate) + " of the range found."
}

// gapReached returns the least --gap under which a certificate is tight, as a percentage rounded up.
func gapReached(c *verify.Certificate) string {
	gap := number.Max(number.Sub(c.Min.Attained, c.Min.Bound), number.Sub(c.Max.Bound, c.Max.Attained))
	share := new(big.Rat).Quo(gap, number.Sub(c.Max.Attained, c.Min.Attained))
	percent, _ := number.Up.Digits(number.Mul(share, number.Int(100)), 2)
	return percent + "%"
}

// Engine says what found the optimal bases.
func Engine(engine lp.Engine) string {
	switch engine {
	case lp.LPSolve:
		return "Engine: lpsolve (lp_solve found the optimum)."
	case lp.LPSolveHelped:
		return "Engine: lpsolve+builtin (the built-in engine finished what lp_solve began)."
	case lp.NoEngine:
		return "Engine: none (no linear program was solved)."
	}
	return "Engine: builtin."
}

// Decision says whether the target is met, missed or undecided, and why. It is "" without a target.
func Decision(m *model.Model, r *lp.Result) string {
	decision, target := answer.Decide(m, r), problem.Of(m).Target
	if decision == "" {
		return ""
	}
	opening := fmt.Sprintf("Target %s %s: ", beside(target, target, number.Nearest), decision)
	limit, outward := "at most", number.Up
	if m.Worst() == model.Min {
		limit, outward = "at least", number.Down
	}
	switch {
	case r.Status == lp.Infeasible:
		return opening + "no distribution fits the model."
	case answer.Vacuous(m, r):
		return opening + "no distribution is known to fit the model."
	case decision == answer.Missed:
		return opening + fmt.Sprintf("%s can be %s.", answer.Label(m), beside(answer.WorstFound(m, r), target, number.Nearest))
	}
	proved := fmt.Sprintf("%s is %s %s", answer.Label(m), limit, beside(answer.Bound(r, m.Worst()), target, outward))
	if decision == answer.Met {
		return opening + proved + "."
	}
	return opening + proved + ", but no witness passes the target."
}

// beside writes x with enough digits to show on which side of the target it lies.
// A value that was rounded to the nearest is marked.
func beside(x, target *big.Rat, rounding number.Rounding) string {
	const fewest, most = 7, 56 // digits
	text, exact := number.Digits(x, 2*fewest)
	if exact {
		return text
	}
	if x.Cmp(target) == 0 && len(x.RatString()) <= most {
		return x.RatString()
	}
	digits := fewest
	for digits < most && rounding.Round(x, digits).Cmp(target) != x.Cmp(target) {
		digits *= 2
	}
	if text, exact = rounding.Digits(x, digits); rounding == number.Nearest && !exact {
		return "≈" + text
	}
	return text
}
