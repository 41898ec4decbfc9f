package answer

import (
	"math/big"
	"strconv"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Decision says how the worst case stands to a target.
type Decision string

// The decisions.
const (
	Met       Decision = "met"    // a proved bound keeps every distribution within the target
	Missed    Decision = "missed" // a witness passes the target
	Undecided Decision = "undecided"
)

// Decide compares a verified result with the model's target, and returns "" if it has none.
// Where no distribution is known to fit the model, no target is met.
func Decide(m *model.Model, r *lp.Result) Decision {
	target := problem.Of(m).Target
	switch {
	case target == nil:
		return ""
	case r.Status == lp.Infeasible || Vacuous(m, r):
		return Undecided
	case !worse(m, Bound(r, m.Worst()), target):
		return Met
	}
	if found := WorstFound(m, r); found != nil && worse(m, found, target) {
		return Missed
	}
	return Undecided
}

// WorstFound returns the worst value that a witness of either side attains, or nil if there is none.
func WorstFound(m *model.Model, r *lp.Result) *big.Rat {
	found, other := r.Certificate.Side(m.Worst()).Attained, r.Certificate.Side(-m.Worst()).Attained
	if found == nil || other != nil && worse(m, other, found) {
		return other
	}
	return found
}

func worse(m *model.Model, a, b *big.Rat) bool { return a.Cmp(b) == -int(m.Worst()) }

// Target is a model's target and the decision on it, as JSON gives them.
type Target struct {
	Value *output.Number `json:"value"`
	Met   *bool          `json:"met"` // nil if undecided
}

// NewTarget returns nil for a model without a target.
func NewTarget(m *model.Model, r *lp.Result) *Target {
	decision := Decide(m, r)
	if decision == "" {
		return nil
	}
	t := &Target{Value: output.Exact(problem.Of(m).Target)}
	if decision != Undecided {
		t.Met = new(decision == Met)
	}
	return t
}

// Decision returns what Decide did, so "" if t is nil.
func (t *Target) Decision() Decision {
	switch {
	case t == nil:
		return ""
	case t.Met == nil:
		return Undecided
	case *t.Met:
		return Met
	}
	return Missed
}

func (t *Target) cells() []string {
	switch {
	case t == nil:
		return []string{"", "", ""}
	case t.Met == nil:
		return append(t.Value.Cells(), "")
	}
	return append(t.Value.Cells(), strconv.FormatBool(*t.Met))
}
