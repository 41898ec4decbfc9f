package theta

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// bridge leads from one distribution to another with the same marginals, by moves between whole
// points, and without visiting more of the lattice than it must.
//
// The mass that the two do not have in common is cut into parcels, each with a point where it is
// and a point where it is wanted. The parcels are then put right one component at a time. As
// much mass wants to leave each state as wants to enter it, so parcels can swap states in pairs,
// and a swap is a θ-move. A parcel may change its state piece by piece, but its pieces meet
// again, so the parcels never multiply.
type bridge struct {
	joint   []problem.Component
	parcels []parcel
	den     *big.Int
}

type parcel struct {
	at, goal model.Point
	mass     *big.Int
}

// nearby is how many of the points that lack mass are searched for the nearest.
// Any of them would do; a near one takes fewer moves.
const nearby = 64

func newBridge(ctx context.Context, joint []problem.Component, from, to *weights) (*bridge, error) {
	b := &bridge{joint: joint, den: new(big.Int).Set(from.den)}
	number.ExtendLCM(b.den, to.den)
	spare, wanted := from.parcels(b.den), to.parcels(b.den)
	cancel(spare, wanted)
	wanted = slices.DeleteFunc(wanted, func(p parcel) bool { return p.mass.Sign() == 0 })
	for _, source := range spare {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for source.mass.Sign() > 0 {
			sink := nearest(source.at, wanted[:min(nearby, len(wanted))])
			b.parcels = append(b.parcels, parcel{source.at, sink.goal, takeCommon(source.mass, sink.mass)})
			if sink.mass.Sign() == 0 {
				*sink, wanted = wanted[0], wanted[1:]
			}
		}
	}
	return b, nil
}

// parcels returns each mass over den, bound for its own point.
func (w *weights) parcels(den *big.Int) []parcel {
	scale := new(big.Int).Quo(den, w.den)
	parcels := make([]parcel, len(w.points))
	for j, x := range w.points {
		parcels[j] = parcel{x, x, new(big.Int).Mul(w.nums[j], scale)}
	}
	return parcels
}

// cancel removes the mass that two sorted lists have at the same points.
func cancel(a, b []parcel) {
	for len(a) > 0 && len(b) > 0 {
		order := slices.Compare(a[0].at, b[0].at)
		if order == 0 {
			takeCommon(a[0].mass, b[0].mass)
		}
		if order <= 0 {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
}

// takeCommon subtracts the smaller of a and b from both, and returns it.
func takeCommon(a, b *big.Int) *big.Int {
	common := new(big.Int).Set(smallest(a, b))
	a.Sub(a, common)
	b.Sub(b, common)
	return common
}

func nearest(x model.Point, parcels []parcel) (best *parcel) {
	least := len(x) + 1
	for j := range parcels {
		if d := distance(x, parcels[j].at); d < least {
			best, least = &parcels[j], d
		}
	}
	return best
}

// distance counts the components in which two points differ.
func distance(x, y model.Point) (d int) {
	for i := range x {
		if x[i] != y[i] {
			d++
		}
	}
	return d
}

// size estimates the number of moves: one for each state that a parcel has to change.
func (b *bridge) size() (moves float64) {
	for _, p := range b.parcels {
		moves += float64(distance(p.at, p.goal))
	}
	return moves
}

func (b *bridge) moves(yield func(Move) bool) {
	parcels := slices.Clone(b.parcels)
	for j := range parcels {
		parcels[j].at = slices.Clone(parcels[j].at)
	}
	for k := range b.joint {
		t, rows := b.table(parcels, k)
		for e := range t.settle() {
			if !yield(e.move(rows[e.a], rows[e.b], k, number.Frac(e.theta, b.den))) {
				return
			}
		}
	}
}

// table gives the parcels their goal's state of component k, and returns the table that this
// leaves to settle. Points that differ only in k share a row, so parcels that would merely trade places
// cancel, and those that travel together move as one.
func (b *bridge) table(parcels []parcel, k int) (t *table, rows []model.Point) {
	t = newTable(0, len(b.joint[k].States))
	rowOf := problem.NewPointMap[int32](b.joint, len(parcels)) // counted from 1
	for _, p := range parcels {
		state, goal := p.at[k], p.goal[k]
		if state == goal {
			continue
		}
		p.at[k] = 0
		if rowOf.Get(p.at) == 0 {
			rows = append(rows, p.at)
			rowOf.Set(p.at, int32(len(rows)))
			t.addRow()
		}
		row := t.row(int(rowOf.Get(p.at)) - 1)
		p.at[k] = goal
		row[state].Add(&row[state], p.mass)
		row[goal].Sub(&row[goal], p.mass)
	}
	return t, rows
}
