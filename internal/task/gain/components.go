package gain

import (
	"context"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Hold takes a component out of a system by keeping it in one state.
type Hold struct{ Component, State int }

// Holds says how to take out the named components, by default all. Each is held in the first of
// the states that it has, or else failed: down, or for a lifetime the earliest failure. For a
// component with neither, only the analyst knows which state means "absent", and that is an error.
func Holds(m *model.Model, components, states []string) ([]Hold, error) {
	p := problem.Of(m)
	chosen, err := choose(p, components)
	if err != nil {
		return nil, err
	}
	for _, state := range states {
		if !slices.ContainsFunc(p.Components, func(c problem.Component) bool { return findState(&c, state) >= 0 }) {
			return nil, diag.Errorf(diag.Pos{}, "no component has the state %s", diag.Quote(state)).
				Advise("give --state one of %s", names.List(allStates(p)))
		}
	}
	holds := make([]Hold, len(chosen))
	for k, i := range chosen {
		c := &p.Components[i]
		state := findState(c, append(slices.Clip(states), "down")...)
		if last := len(c.States) - 1; state < 0 && (last == 0 || strings.HasPrefix(c.States[last], "<=")) {
			state = last
		}
		if state < 0 {
			return nil, diag.Errorf(c.Source.Pos, "it is not clear in which state %s is absent", diag.Quote(c.Name)).
				Advise("give --state one of %s", names.List(c.States))
		}
		holds[k] = Hold{i, state}
	}
	return holds, nil
}

func choose(p *problem.Problem, wanted []string) ([]int, error) {
	var chosen []int
	all := make([]string, len(p.Components))
	for i := range all {
		if all[i] = p.Components[i].Name; len(wanted) == 0 {
			chosen = append(chosen, i)
		}
	}
	index := names.NewIndex(all)
	for _, name := range wanted {
		i, err := index.Resolve(diag.Pos{}, "component", name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(chosen, i) {
			chosen = append(chosen, i)
		}
	}
	return chosen, nil
}

// findState returns the number of the first of the states that c has, or -1.
func findState(c *problem.Component, states ...string) int {
	index := names.NewIndex(c.States)
	for _, name := range states {
		if state, ok := index.Find(name); ok {
			return state
		}
		if state, ok := names.BySide(c.States, name); ok {
			return state
		}
	}
	return -1
}

func allStates(p *problem.Problem) []string {
	var states []string
	for _, c := range p.Components {
		states = append(states, c.States...)
	}
	slices.Sort(states)
	return slices.Compact(states)
}

// Components solves the model under each hold in turn.
// At a limit, it returns those that it has solved along with the error.
//
// A hold changes the quantity alone. The component keeps its marginal, facts and point bounds,
// because they say something of the other components too; so a feasible model stays feasible.
func Components(ctx context.Context, m *model.Model, holds []Hold, options lp.Options) ([]Part, error) {
	p := problem.Of(m)
	parts := make([]Part, len(holds))
	for k, h := range holds {
		c := &p.Components[h.Component]
		parts[k] = Part{Name: c.Name, State: c.States[h.State]}
	}
	return solveEach(ctx, parts, options, func(k int) (*problem.Problem, any) {
		q := holds[k].apply(p)
		// In a fault tree, the events under one "or" gate often give the same tree.
		return q, q.Circuit.Digest(problem.Roots(q.Terms)...)
	})
}

func (h Hold) apply(p *problem.Problem) *problem.Problem {
	q := *p
	q.Circuit, q.Terms, q.Memo = p.Circuit.Clone(), slices.Clone(p.Terms), new(problem.Memo)
	roots := p.Circuit.Rewrite(q.Circuit, func(component, state int) logic.Ref {
		if component == h.Component {
			return logic.Constant(state == h.State)
		}
		return q.Circuit.Is(component, state)
	}, problem.Roots(p.Terms)...)
	for k, root := range roots {
		q.Terms[k].When = root
	}
	return &q
}
