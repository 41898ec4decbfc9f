package pathprint

import (
	"context"
	"sort"
	"strings"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// leg is the part of a path that moves one group. Most paths have just one.
type leg struct {
	name       string // as the model has it; may be empty
	title      string // for people
	components []model.Component
	path       *theta.Path
	first      int // how many moves come before it
	moves      int
}

func newLegs(m *model.Model, path *theta.Path, a *verify.Assessment) (legs []leg) {
	if path.Groups == nil {
		return []leg{{components: m.Components(), path: path, moves: a.Moves}}
	}
	p, first := problem.Of(m), 0
	for g, own := range a.Groups {
		if p.Several() && len(p.Groups[g].Members) == 0 {
			continue
		}
		l := leg{title: p.NameGroup(g), components: problem.Seal[model.Model](p.Local(g)).Components(), path: &path.Groups[g], first: first, moves: own.Moves}
		if p.Groups != nil {
			l.name = p.Groups[g].Name
		}
		legs, first = append(legs, l), first+own.Moves
	}
	return legs
}

// legOf returns the number of the leg that has a move, counted from 1.
func (v *Verified) legOf(move int) int {
	return sort.Search(len(v.legs), func(k int) bool { return v.legs[k].first+v.legs[k].moves >= move })
}

// eachByLeg is Each, but also tells the leg of each move, and the move's number in the whole path.
func (v *Verified) eachByLeg(ctx context.Context, visit func(leg, count int, move theta.Move) error) error {
	count := 0
	return v.Each(ctx, func(move theta.Move) error {
		count++
		return visit(v.legOf(count), count, move)
	})
}

// Group returns the components of the points of a move, counted from 1, and a name for them if the
// path has several groups.
func (v *Verified) Group(move int) (components []model.Component, label string) {
	l := &v.legs[v.legOf(move)]
	if len(v.legs) > 1 {
		label = l.label()
	}
	return l.components, label
}

// label names the group in one cell: by its name, or else by its members in the order of a point.
func (l *leg) label() string {
	if l.name != "" {
		return l.name
	}
	var words []string
	for _, c := range l.components {
		words = append(words, word(c.Name))
	}
	return strings.Join(words, " ")
}

// points returns the size of the leg's lattice.
func (l *leg) points() float64 {
	points := 1.0
	for _, c := range l.components {
		points *= float64(len(c.States))
	}
	return points
}
