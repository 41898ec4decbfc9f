package rank

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// Groups ranks the model's own groups, each with its facts, point rules and beta.
func Groups(ctx context.Context, m *model.Model, options Options) (*Ranking, error) {
	var stated []int
	for g, group := range problem.Of(m).Groups {
		if !group.Implied && len(group.Members) > 0 {
			stated = append(stated, g)
		}
	}
	if stated == nil {
		return nil, diag.Errorf(diag.Pos{}, "the model has no groups to rank").
			Advise("name some with \"dependent\", --groups or --group-by, or rank pairs")
	}
	r, err := start(ctx, m, options)
	if err != nil {
		return nil, err
	}
	defer r.stop()
	r.Candidates = big.NewInt(int64(len(stated)))
	return r.finish(r.rankGroups(stated))
}

func (r *ranker) rankGroups(stated []int) error {
	for k, g := range stated {
		r.tell(fmt.Sprintf("group %d of %d alone", k+1, len(stated)))
		worst, err := r.worst(keeping(r.problem, []int{g}))
		if err != nil {
			return err
		}
		group := r.problem.Groups[g]
		r.insert(Row{Members: group.Members, Worst: worst, Group: cmp.Or(group.Name, fmt.Sprint(g+1)), group: g})
	}
	r.Exhaustive = true
	r.tell("all groups together")
	whole, err := r.solve(keeping(r.problem, stated), r.sense)
	if err != nil {
		return err
	}
	r.Whole = &whole
	for k := range r.Rows {
		row := &r.Rows[k]
		r.tell(fmt.Sprintf("without group %d of %d", k+1, len(r.Rows)))
		without, err := r.solve(keeping(r.problem, slices.DeleteFunc(slices.Clone(stated), func(g int) bool { return g == row.group })), r.sense)
		if err != nil {
			return err
		}
		row.Without = &without
	}
	return nil
}

// keeping returns a copy of p with only these of its groups, and what is known of them.
func keeping(p *problem.Problem, kept []int) *problem.Problem {
	var groups []problem.Group
	var facts []problem.Fact
	var rules []problem.Rule
	for k, g := range kept {
		local := p.Local(g)
		for i := range local.Facts {
			local.Facts[i].Group = k
		}
		for i := range local.Rules {
			local.Rules[i].Group = k
		}
		groups, facts, rules = append(groups, p.Groups[g]), append(facts, local.Facts...), append(rules, local.Rules...)
	}
	return regrouped(p, groups, facts, rules)
}
