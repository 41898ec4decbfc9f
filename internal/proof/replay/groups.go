package replay

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// groupReplay follows the paths of the groups, one after the other. Each is replayed on the group's
// own problem, and the values are those of the whole one.
type groupReplay struct {
	Assessment
	ctx     context.Context
	problem *problem.Problem
	values  *Values // nil where they cost too much
	visit   func(claim.Move) error
	stopped bool // at a fault, before the end
}

func assessGroups(ctx context.Context, p *problem.Problem, paths []claim.Path, visit func(claim.Move) error) (*Assessment, error) {
	if len(paths) != p.GroupCount() {
		return nil, claim.Rejectf("the path is for %s, and the model has %d", number.Count(len(paths), "group"), p.GroupCount())
	}
	values, err := NewValues(ctx, p)
	if err != nil {
		return nil, err
	}
	r := &groupReplay{ctx: ctx, problem: p, values: values, visit: visit}
	for _, pass := range []func(int, claim.Path) error{r.start, r.follow} {
		for g := 0; g < len(paths) && !r.stopped; g++ {
			if err := pass(g, paths[g]); err != nil && p.Several() {
				return nil, fmt.Errorf("%w (in %s)", err, p.NameGroup(g))
			} else if err != nil {
				return nil, err
			}
		}
	}
	if values != nil {
		if r.Value = values.fraction(0).value(); r.Value == nil {
			r.Violations = append(r.Violations, Violation{subject: func() string { return "the condition does not occur at the end" }})
		}
	}
	return new(r.Assessment), nil
}

// in names a group at the start of a message.
func (r *groupReplay) in(g int) string {
	if !r.problem.Several() {
		return ""
	}
	return "in " + r.problem.NameGroup(g) + ", "
}

// start gives the values the product at which a group's path starts.
func (r *groupReplay) start(g int, path claim.Path) error {
	if path.Points != nil || path.Groups != nil {
		return claim.Rejectf("the path of a group must start from a product")
	}
	if r.values == nil {
		return nil
	}
	bare := r.problem.Local(g)
	bare.Facts, bare.Rules, bare.Given = nil, nil, nil
	a, err := AssessPath(r.ctx, bare, &claim.Path{Marginals: path.Marginals}, nil)
	if err == nil {
		r.values.Set(g, a.Masses)
	}
	return err
}

// follow replays the path of one group.
func (r *groupReplay) follow(g int, path claim.Path) error {
	e, err := newExcess(r.ctx, r.problem.Local(g))
	if err != nil {
		return err
	}
	// The ledger has no quantity, and may hold a share of the distribution, so it is given copies.
	before, current, copies := r.Moves, claim.Move{}, claim.Path{Marginals: path.Marginals}
	if path.Moves != nil {
		copies.Moves = func(yield func(claim.Move) bool) {
			for current = range path.Moves {
				if !yield(e.move(current)) {
					return
				}
			}
		}
	}
	var running *fraction
	// After a wrong block, a large lattice would be spread over more points than can be followed.
	large := e.problem.Points() > problem.MaxPathPoints
	a, err := assessMoves(r.ctx, e.problem, &copies, func(claim.Move) error {
		if r.Moves++; running == nil && r.values != nil {
			running = r.values.fraction(g)
		}
		return r.value(current, running, len(e.problem.Joint()))
	}, large)
	if err != nil {
		return err
	}
	if r.stopped = a.Value == nil; r.stopped {
		r.add(a, before, r.in(g)+e.part())
		return nil
	}
	if r.values != nil {
		r.values.Set(g, a.Masses)
	}
	if a.Masses, err = e.of(r.ctx, a.Masses); err != nil {
		return err
	}
	if path.End != nil && !sameMasses(a.Masses, path.End) {
		a.Violations = append(a.Violations, Violation{subject: func() string { return "the path does not reach the end that it claims" }})
	}
	r.add(a, before, r.in(g)+e.part())
	return nil
}

// value checks the value that a move states, and passes the move on with its true value.
func (r *groupReplay) value(move claim.Move, running *fraction, members int) error {
	stated := move.Value
	switch move.Value = nil; {
	case running == nil && stated != nil:
		return diag.Limitf("move %d states a value, which costs too much to check in this model; make it null", r.Moves)
	case running == nil:
	case len(move.From[0]) < members:
		return claim.Rejectf("move %d is a block, which needs a group of more than %d points", r.Moves, problem.MaxWholePoints)
	default:
		running.apply(move)
		move.Value = running.value()
	}
	if stated != nil && (move.Value == nil || stated.Cmp(move.Value) != 0) {
		v := Violation{Move: r.Moves, subject: func() string { return "the value stated is wrong" }}
		if move.Value != nil {
			v.Got, v.Want, v.subject = stated, move.Value, func() string { return "the value stated" }
			v.scale = number.Max(new(big.Rat).Abs(v.Want), new(big.Rat).Abs(v.Got))
		}
		r.Violations = append(r.Violations, v)
	}
	if r.visit == nil {
		return nil
	}
	return r.visit(move)
}

// add takes in the assessment of a group, whose moves come after so many others.
func (r *groupReplay) add(a *Assessment, before int, place string) {
	inWhole := func(v *Violation) *Violation {
		if v == nil {
			return nil
		}
		moved := *v
		if moved.subject = func() string { return place + v.subject() }; v.Move > 0 {
			moved.Move += before
		}
		return &moved
	}
	for _, v := range a.Violations {
		r.Violations = append(r.Violations, *inWhole(&v))
	}
	r.LeftBounds, r.LeftFacts = cmp.Or(r.LeftBounds, inWhole(a.LeftBounds)), cmp.Or(r.LeftFacts, inWhole(a.LeftFacts))
	a.Value, r.Blocks, r.Groups = nil, r.Blocks+a.Blocks, append(r.Groups, *a)
}

// EndsAt reports whether the paths of the groups end at a witness, given by its excess.
func EndsAt(a *Assessment, excess [][]problem.Mass) bool {
	return slices.EqualFunc(a.Groups, excess, func(own Assessment, masses []problem.Mass) bool { return sameMasses(own.Masses, masses) })
}

// sameMasses reports whether two lists give each point the same mass.
func sameMasses(a, b []problem.Mass) bool {
	sorted := func(masses []problem.Mass) []problem.Mass {
		masses = slices.DeleteFunc(slices.Clone(masses), func(m problem.Mass) bool { return m.P != nil && m.P.Sign() == 0 })
		slices.SortFunc(masses, func(x, y problem.Mass) int { return slices.Compare(x.At, y.At) })
		return masses
	}
	return slices.EqualFunc(sorted(a), sorted(b), func(x, y problem.Mass) bool {
		return slices.Equal(x.At, y.At) && x.P != nil && y.P != nil && x.P.Cmp(y.P) == 0
	})
}
