// Package rank orders pairs, larger sets or groups of components by the worst case that results if
// those alone depend on each other.
//
// Floats screen the candidates on one decision diagram. Every row that is returned has then been
// verified, so a fault in the screen could omit a row but not give a wrong number.
package rank

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/varorder"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// The sizes of set that can be ranked, and the number of rows unless more are asked for.
const (
	MinSize      = 2
	MaxSize      = 4
	DefaultLimit = 10
)

// ErrInfeasible says that no distribution fits the model, and that this is proved.
var ErrInfeasible = errors.New("the model is infeasible: no joint distribution fits it")

// Options adjust a ranking. The zero value asks for the ten worst pairs.
type Options struct {
	Size   int        // the members of a set; Groups has no use for it
	Limit  int        // the most rows
	Solver lp.Options // its Timeout is for the whole ranking
}

// Worst is a verified worst case.
type Worst struct {
	Bound    *big.Rat // no distribution passes it
	Attained *big.Rat // some distribution reaches it; nil if none was found
}

// Exact reports whether the bound is attained.
func (w Worst) Exact() bool { return w.Attained != nil && w.Attained.Cmp(w.Bound) == 0 }

// Row is the worst case if just its members are dependent.
type Row struct {
	Members []int // numbers of components, in increasing order
	Worst
	// Factor is how many times the risk is that of the baseline: see Ranking.Factor.
	Factor *big.Rat

	// Of a group: its name or else its number, and the model's worst case if only that group were made independent.
	Group   string
	Without *Worst // nil if the time ran out first

	group int
}

// Ranking is a list of rows, worst first.
type Ranking struct {
	Rows []Row
	// Baseline is the worst case with no dependence. That is the independent value, unless the model
	// has intervals. It is nil if it is out of reach.
	Baseline    *big.Rat
	Approximate bool      // the baseline has only about 12 right digits
	Whole       *Worst    // for groups: the worst case of the model as it is
	Candidates  *big.Int  // how many sets or groups there are
	Exhaustive  bool      // no candidate that is left out is worse than the last row
	Engine      lp.Engine // what found the bases of the rows
	Limit       string    // what limit cut the work short, if any did
	Notices     []string  // how the model's own knowledge was used

	complement bool // the risk is 1 minus the quantity
}

// Sets ranks the sets of Options.Size components, whatever groups the model has. The set takes the
// place of those groups, and keeps the facts that bear on it.
func Sets(ctx context.Context, m *model.Model, options Options) (*Ranking, error) {
	size, n := cmp.Or(options.Size, MinSize), len(problem.Of(m).Components)
	if size > n {
		return nil, diag.Errorf(diag.Pos{}, "the model has %s, which is too few for a set of %d", number.Count(n, "component"), size)
	}
	// A network that is too wide for the screen may still take long over its independent value.
	p := problem.Of(m)
	if _, err := varorder.Worth(p.Circuit, problem.Roots(p.Terms), p.Limits.Nodes); err != nil {
		return nil, needsDiagram(err)
	}
	r, err := start(ctx, m, options)
	if err != nil {
		return nil, err
	}
	defer r.stop()
	r.Candidates, r.Notices = new(big.Int).Binomial(int64(n), int64(size)), append(r.setNotices(), r.Notices...)
	found, err := r.screen(size)
	if err != nil {
		return nil, err
	}
	return r.finish(r.verify(found))
}

// verify proves candidates in turn, until none of the rest can enter the list.
func (r *ranker) verify(found shortlist) error {
	for k, c := range found.candidates {
		if len(r.Rows) == r.limit && !found.mayPass(c.score, r.Rows[r.limit-1].Bound) {
			r.Exhaustive = found.whole
			return nil
		}
		r.tell(fmt.Sprintf("verifying set %d", k+1))
		worst, err := r.worstOf(c.members)
		if err != nil {
			return err
		}
		r.insert(Row{Members: c.members, Worst: worst})
	}
	r.Exhaustive = found.whole && !found.cut
	return nil
}

// insert puts a row after those that are at least as bad.
func (r *ranker) insert(row Row) {
	at := len(r.Rows)
	for at > 0 && row.Bound.Cmp(r.Rows[at-1].Bound) == -int(r.sense) {
		at--
	}
	r.Rows = slices.Insert(r.Rows, at, row)
	r.Rows = r.Rows[:min(len(r.Rows), r.limit)]
}

// finish keeps the rows that were proved before the time ran out.
func (r *ranker) finish(err error) (*Ranking, error) {
	if errors.Is(err, context.DeadlineExceeded) && r.caller.Err() == nil && len(r.Rows) > 0 {
		r.Limit, err = diag.Limitf("the time limit of %v", r.options.Timeout).Error(), nil
	}
	if err != nil {
		return nil, err
	}
	for k := range r.Rows {
		r.Rows[k].Factor = r.Factor(r.Rows[k].Bound)
	}
	return &r.Ranking, nil
}

// Risk returns the probability of failure for that of a system working, and any other quantity as it is.
func (r *Ranking) Risk(x *big.Rat) *big.Rat {
	if r.complement {
		return number.Complement(x)
	}
	return x
}

// Factor returns the risk at x over that of the baseline, or nil unless the latter is positive.
func (r *Ranking) Factor(x *big.Rat) *big.Rat {
	if r.Baseline == nil || r.Risk(r.Baseline).Sign() <= 0 {
		return nil
	}
	return new(big.Rat).Quo(r.Risk(x), r.Risk(r.Baseline))
}
