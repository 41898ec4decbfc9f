// Package pathprint writes a θ-path as a table, as JSON or as CSV, and words what it shows.
//
// A path is replayed once before anything is written, so that no output is ever cut short by a
// fault, and again as it is written, which gives each move its value and keeps none in memory.
package pathprint

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/proof/replay"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// Verified is a path that the checker has accepted.
type Verified struct {
	*verify.Assessment
	// Notices are told along with the path, in JSON.
	Notices []string
	// Engine is what found the end of the path. JSON names it unless it is "".
	Engine lp.Engine

	model  *model.Model
	path   *theta.Path
	legs   []leg
	valued bool // the replay has found the value of the end
	sense  model.Sense
	trend  *trend // nil until Each has gone through the moves
}

// Verify replays a path that leads to one of the bounds.
func Verify(ctx context.Context, m *model.Model, path *theta.Path, sense model.Sense) (*Verified, error) {
	a, err := verify.Path(ctx, m, path, nil)
	if err != nil {
		return nil, err
	}
	return &Verified{Assessment: a, model: m, path: path, legs: newLegs(m, path, a), sense: sense, valued: a.Value != nil}, nil
}

// ToWitness builds and replays the path from f_p to the witness of one side of a true certificate.
// Where the value of its end costs too much, it is the one that the certificate proves.
func ToWitness(ctx context.Context, m *model.Model, c *verify.Certificate, sense model.Sense) (*Verified, error) {
	path, err := theta.ToWitness(ctx, m, c, sense)
	if err != nil {
		return nil, err
	}
	v, err := Verify(ctx, m, path, sense)
	if err != nil || path.Groups == nil {
		return v, err
	}
	excess, err := kernel.Excess(ctx, problem.Of(m), c.Side(sense), sense)
	if err != nil {
		return nil, err
	}
	if !replay.EndsAt(v.Assessment, excess) {
		return nil, fmt.Errorf("%w: the paths of the groups do not end at the witness", verify.ErrRejected)
	}
	side := c.Side(sense)
	if v.Value = cmp.Or(v.Value, side.Attained); !v.valued && side.Grouped != nil && side.Grouped.Digits > 0 {
		v.Notices = []string{"The value at the end is the certificate's, which is rounded away from the bound."}
	}
	return v, nil
}

// Each calls visit with every move in turn. The Value of a block is nil, as is one that costs too much.
func (v *Verified) Each(ctx context.Context, visit func(theta.Move) error) error {
	start, err := v.StartValue(ctx)
	if err != nil {
		return err
	}
	t := &trend{sense: v.sense, start: start, last: start, farthest: start, known: start != nil, milestones: map[int]*big.Rat{0: start}}
	_, err = verify.Path(ctx, v.model, v.path, func(move theta.Move) error {
		t.add(move.Value)
		if l := &v.legs[v.legOf(t.moves)]; t.moves == l.first+l.moves {
			t.milestones[t.moves] = move.Value
		}
		return visit(move)
	})
	if err == nil {
		v.trend = t
	}
	return err
}

// StartValue returns the quantity before the first move,
// or nil where that is a product over too many points to be worth listing.
func (v *Verified) StartValue(ctx context.Context) (*big.Rat, error) {
	start := theta.Path{Points: v.path.Points, Marginals: v.path.Marginals}
	for _, own := range v.path.Groups {
		start.Groups = append(start.Groups, theta.Path{Marginals: own.Marginals})
	}
	if !v.valued || start.Points == nil && start.Groups == nil && problem.Of(v.model).Points() > problem.MaxWholePoints {
		return nil, nil
	}
	a, err := verify.AssessPath(ctx, v.model, &start)
	if err != nil {
		return nil, err
	}
	return a.Value, nil
}

// Origin names the start of the path, to follow the word "from".
func (v *Verified) Origin() string {
	switch {
	case v.path.Points != nil:
		return candidate.FromPoints
	case slices.ContainsFunc(v.legs, func(l leg) bool { return l.path.Marginals != nil }):
		return candidate.FromMarginals
	}
	return fromIndependence
}

const fromIndependence = "independence"

// Length counts the moves of a path in words, as in "4 θ-moves".
func Length(a *verify.Assessment) string {
	text := number.Count(a.Moves, "θ-move")
	if a.Blocks > 0 {
		text += fmt.Sprintf(" (%s)", number.Count(a.Blocks, "block"))
	}
	return text
}

const (
	mostListed = 6 // components of a model whose points are shown state by state
	mostNamed  = 3 // components named in the short form of a point
)

// States returns the names of the states of a point or a prefix.
func States(components []model.Component, x model.Point) []string {
	states := make([]string, len(x))
	for i, s := range x {
		states[i] = components[i].States[s]
	}
	return states
}

// Point writes a point or a prefix for people: state by state in a small model, and otherwise by
// the components that are not in their first state.
func Point(components []model.Component, x model.Point) string {
	if len(components) <= mostListed {
		return strings.Join(States(components, x), " ")
	}
	var parts []string
	others := 0
	for i, s := range x {
		switch c := components[i]; {
		case s == 0:
		case len(parts) == mostNamed:
			others++
		case len(c.States) == 2:
			parts = append(parts, c.Name)
		default:
			parts = append(parts, c.Name+"="+c.States[s])
		}
	}
	if others > 0 {
		parts = append(parts, fmt.Sprintf("+%d", others))
	}
	return "{" + strings.Join(parts, " ") + "}"
}

// Pair writes the two points that a move takes from, or gives to.
func Pair(components []model.Component, points [2]model.Point) string {
	return "(" + Point(components, points[0]) + ") and (" + Point(components, points[1]) + ")"
}

// Legend says how to read what Point writes.
func Legend(components []model.Component) string {
	if len(components) > mostListed {
		return "A point is shown by the components that are not in their first state."
	}
	var names []string
	for _, c := range components {
		names = append(names, c.Name)
	}
	return "A point lists the states of " + strings.Join(names, ", ") + "."
}
