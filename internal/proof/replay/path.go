package replay

import (
	"context"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// Path replays a path, and rejects it unless every step is a θ-move, no mass is ever negative,
// every value that it states is right, and it ends where it claims to, at a distribution that
// fits the model.
//
// If visit is not nil, it is given each move once that has been made, with its Value filled in
// unless it is a block. An error from visit ends the replay.
func Path(ctx context.Context, p *problem.Problem, path *claim.Path, visit func(claim.Move) error) (*Assessment, error) {
	a, err := AssessPath(ctx, p, path, visit)
	if err != nil {
		return nil, err
	}
	if len(a.Violations) > 0 {
		return nil, claim.Rejectf("%s", a.Violations[0])
	}
	return a, nil
}

// replay is a ledger and the sums that are followed along a path.
type replay struct {
	*ledger
	Assessment
	running running
}

// AssessPath is Path for moves that may be wrong: it makes each one as it is written, and lists
// the violations instead of rejecting the path for the first.
func AssessPath(ctx context.Context, p *problem.Problem, path *claim.Path, visit func(claim.Move) error) (*Assessment, error) {
	if path.Groups != nil {
		return assessGroups(ctx, p, path.Groups, visit)
	}
	return assessMoves(ctx, p, path, visit, false)
}

// assessMoves assesses a path on one lattice. With untilFault it ends at the first move that has a
// violation, and the assessment then has neither masses nor a value.
func assessMoves(ctx context.Context, p *problem.Problem, path *claim.Path, visit func(claim.Move) error, untilFault bool) (*Assessment, error) {
	l, err := newLedger(ctx, p)
	if err != nil {
		return nil, err
	}
	r := &replay{ledger: l}
	if err := r.start(path); err != nil {
		return nil, err
	}
	if path.Moves != nil {
		for move := range path.Moves {
			if err := r.step(move, visit); err != nil {
				return nil, err
			}
			if untilFault && len(r.Violations) > 0 {
				return new(r.Assessment), nil
			}
		}
	}
	if err := r.finish(path.End); err != nil {
		return nil, err
	}
	return new(r.Assessment), nil // a copy does not keep the ledger alive
}

func (r *replay) report(v *Violation) {
	if v != nil && len(r.Violations) < problem.MaxPathPoints {
		r.Violations = append(r.Violations, *v)
	}
}

// atMove returns v, which may be nil, as a violation by the present move.
func (r *replay) atMove(v *Violation) *Violation {
	if v != nil {
		v.Move = r.Moves
	}
	return v
}

// start opens the ledger. That its marginals are the model's is checked at the end:
// θ-moves keep them.
func (r *replay) start(path *claim.Path) error {
	if path.Points != nil {
		if err := r.load(path.Points); err != nil {
			return err
		}
		for _, c := range r.cells {
			r.report(r.judgeSign(c))
		}
		r.judgePoints(func(v *Violation) bool {
			r.LeftBounds = v
			return v == nil
		})
		return nil
	}
	if err := r.setMarginals(path.Marginals); err != nil {
		return err
	}
	r.reindex(1)
	whole := r.cell(nil)
	whole.mass.SetInt64(1)
	if r.judgeCell(whole) != nil {
		r.LeftBounds = &Violation{subject: func() string { return "the product of the marginals breaks the point bounds" }}
	}
	return nil
}

func (r *replay) setMarginals(given [][]*big.Rat) error {
	if given == nil {
		for _, c := range r.joint {
			if !c.Exact() {
				return diag.Errorf(diag.Pos{}, "the path starts from independence, but the marginal of %s is an interval", diag.Quote(c.Name)).
					Advise("give the path its starting marginals, or give a distribution")
			}
			r.marginals = append(r.marginals, c.Lo)
		}
		return nil
	}
	if len(given) != len(r.joint) {
		return claim.Rejectf("the path does not start with one marginal for each component")
	}
	for i, c := range r.joint {
		if !isMarginal(given[i], len(c.States)) {
			return claim.Rejectf("the path's starting marginal of %s is not %d probabilities that sum to 1", diag.Quote(c.Name), len(c.States))
		}
	}
	r.marginals = given
	return nil
}

func isMarginal(marginal []*big.Rat, states int) bool {
	sum := new(big.Rat)
	for _, p := range marginal {
		if p == nil || p.Sign() < 0 {
			return false
		}
		sum.Add(sum, p)
	}
	return len(marginal) == states && sum.Cmp(number.Int(1)) == 0
}

func (r *replay) step(move claim.Move, visit func(claim.Move) error) error {
	r.Moves++
	if err := r.checkShape(move); err != nil {
		return err
	}
	r.checkMove(move)
	if err := r.lengthen(len(move.From[0])); err != nil {
		return err
	}
	if r.length < len(r.joint) {
		r.Blocks++
	}
	if err := r.follow(move, visit != nil); err != nil {
		return err
	}
	if err := r.transfer(move); err != nil {
		return err
	}
	if visit == nil {
		return nil
	}
	move.Value = r.running.value
	return visit(move)
}

// checkShape makes sure that the ledger can make the move at all.
func (r *replay) checkShape(move claim.Move) error {
	length := len(move.From[0])
	for _, x := range [...]problem.Point{move.From[0], move.From[1], move.To[0], move.To[1]} {
		if move.Theta == nil || len(x) != length || !problem.IsPrefix(r.joint, x) {
			return claim.Rejectf("move %d is not a θ and four points of the model, or four prefixes of one length", r.Moves)
		}
	}
	if length < r.length {
		return claim.Rejectf("move %d is a block of %d components, after the distribution has been told apart in %d: "+
			"blocks start from a product, and their lengths never decrease", r.Moves, length, r.length)
	}
	return r.afford(len(r.cells))
}

// checkMove reports a step that is no θ-move.
func (r *replay) checkMove(move claim.Move) {
	fault := func(format string, args ...any) {
		r.report(&Violation{Move: r.Moves, subject: func() string { return fmt.Sprintf(format, args...) }})
	}
	if move.Theta.Sign() < 0 {
		fault("θ is negative, %s; swap the points that give with those that receive", number.Brief(move.Theta))
	}
	for i, a := range move.From[0] {
		b, c, d := move.From[1][i], move.To[0][i], move.To[1][i]
		if min(a, b) != min(c, d) || max(a, b) != max(c, d) {
			states := r.joint[i].States
			fault("not a θ-move: it takes %s from %s and %s, but gives to %s and %s, which changes the marginal of %s",
				number.Brief(move.Theta), states[a], states[b], states[c], states[d], r.joint[i].Name)
			return
		}
	}
}

// transfer makes the move. It takes before it gives, so a point cannot lend to itself.
func (r *replay) transfer(move claim.Move) error {
	amount, err := r.scaled(move.Theta)
	if err != nil {
		return err
	}
	cells := [...]*cell{r.cell(move.From[0]), r.cell(move.From[1]), r.cell(move.To[0]), r.cell(move.To[1])}
	for _, c := range cells[:2] {
		c.mass.Sub(&c.mass, amount)
		r.report(r.atMove(r.judgeSign(c)))
	}
	for _, c := range cells[2:] {
		c.mass.Add(&c.mass, amount)
	}
	for _, c := range cells {
		if c.given = nil; r.LeftBounds == nil {
			r.LeftBounds = r.atMove(r.judgeCell(c))
		}
	}
	return nil
}

// finish judges the end of the path, and compares it with the one that is claimed.
func (r *replay) finish(claimed []problem.Mass) error {
	if err := r.lengthen(len(r.joint)); err != nil {
		return err
	}
	if err := r.judge(&r.Assessment); err != nil {
		return err
	}
	if claimed != nil {
		faults := len(r.Violations)
		if err := r.compare(claimed); err != nil {
			return err
		}
		if len(r.Violations) == faults {
			r.Masses = claimed
			return nil
		}
	}
	r.Masses = r.masses()
	return nil
}

// compare reports each point at which the ledger differs from the claimed end.
func (r *replay) compare(claimed []problem.Mass) error {
	want := &ledger{ctx: r.ctx, problem: r.problem, joint: r.joint, den: new(big.Int).Set(r.den)}
	if err := want.load(claimed); err != nil {
		return err
	}
	for _, c := range r.cells {
		if c.mass.Sign() != 0 {
			want.cell(c.at)
		}
	}
	for _, w := range want.cells {
		c := r.cell(w.at)
		if got, should := (quotient{&c.mass, r.den}), (quotient{&w.mass, want.den}); r.less(got, should) || r.less(should, got) {
			v := r.massOutside(c, should.rat(), should.rat())
			subject := v.subject
			v.subject = func() string { return "the path does not reach the end that it claims: " + subject() }
			r.report(v)
		}
	}
	return nil
}
