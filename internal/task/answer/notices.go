package answer

import (
	"math"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Notices returns the model's notices, and then what a script that reads the result should know.
func Notices(m *model.Model, r *lp.Result) []string {
	notices := append(m.Notices(), Causes(m, r)...)
	if Vacuous(m, r) {
		notices = append(notices, NoWitness)
	}
	values := []Named{{"min", r.Min}, {"independent", r.Independent}, {"max", r.Max}}
	if r.Status != lp.Optimal && r.Status != lp.Infeasible {
		values = append(values, Named{"attained min", r.Certificate.Min.Attained}, Named{"attained max", r.Certificate.Max.Attained})
	}
	return append(notices, OutOfRange(append(values, Named{"target", problem.Of(m).Target})...)...)
}

// NoWitness is what must be said of a result that is Vacuous.
const NoWitness = "No witness shows that any distribution fits the model; the bounds hold only if one does."

// Vacuous reports whether a result states bounds while nothing shows that the model is feasible.
// Marginals, beta and a lone min_ratio need no witness, since independence fits them.
func Vacuous(m *model.Model, r *lp.Result) bool {
	if r.Status != lp.Enclosed || r.Certificate.Min.Attained != nil || r.Certificate.Max.Attained != nil {
		return false
	}
	p := problem.Of(m)
	share, lone := p.LoneRatio()
	return len(p.Facts) > 0 || p.Given != nil || !lone || share.Cmp(number.Int(1)) > 0
}

// Named is a value of a result, which may be nil, and its name in JSON and CSV.
type Named struct {
	Name  string
	Value *big.Rat
}

// leastNormal is the smallest float64 that has all its digits.
const leastNormal = 0x1p-1022

// OutOfRange returns a notice if some of the values are too small or too large for their decimals
// in JSON and CSV, which are float64.
func OutOfRange(values ...Named) []string {
	var lost []string
	for _, v := range values {
		if v.Value == nil || v.Value.Sign() == 0 {
			continue
		}
		if size := math.Abs(number.Float(v.Value)); size < leastNormal || size > math.MaxFloat64 {
			lost = append(lost, v.Name+" is "+number.Decimal(v.Value))
		}
	}
	if lost == nil {
		return nil
	}
	return []string{"A decimal underflows or overflows a 64-bit float, so read the exact value: " + strings.Join(lost, ", ") + "."}
}
