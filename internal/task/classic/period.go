package classic

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
)

// period is the time from one chance of switching to the next.
// Both lists go by h, the number of hot units beyond those needed at its start.
type period struct {
	length *big.Rat       // nil if it never ends
	own    []odds         // the risk of failing within it, or for Life the mean time lived in it
	left   [][]*big.Float // left[h][j] is the probability that j of the h are left at its end
}

func (d Dynamic) period(ctx context.Context, length *big.Rat) (*period, error) {
	unit := sure().not()
	if length != nil {
		var err error
		if unit, err = (Unit{Rate: d.Rate, Time: length}).odds(); err != nil {
			return nil, err
		}
	}
	size := d.Units - d.Need + 1
	p := &period{length: length, own: make([]odds, size), left: make([][]*big.Float, size)}
	for h := range size {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		survivors := unit.survivors(d.Need + h)
		p.own[h] = odds{whole(0), total(survivors[:d.Need])}
		if d.Objective == Life {
			p.own[h] = odds{d.timeLived(survivors), whole(0)}
		}
		for _, probability := range survivors[d.Need:] {
			p.left[h] = append(p.left[h], probability.float())
		}
	}
	return p, nil
}

// timeLived returns the mean time for which the group works within a period, from the distribution
// of the hot units left at its end. The count leaves j at rate j·λ, so the mean time spent at j is
// the probability of having left it, divided by j·λ.
func (d Dynamic) timeLived(survivors []scalar) scalar {
	lived, fewer := whole(0), total(survivors[:d.Need])
	for j := d.Need; j < len(survivors); j++ {
		lived = lived.plus(fewer.over(whole(j)))
		fewer = fewer.plus(survivors[j])
	}
	return lived.over(exactly(d.Rate))
}

// precede returns Q for the period, given V at its end. A nil V is the end of the mission.
func (p *period) precede(ctx context.Context, next stage) (stage, error) {
	size := len(p.own)
	worth := make(stage, size)
	atEnd := slices.Repeat([]odds{{about(bigmath.Int(1)), about(bigmath.New())}}, size)
	product := bigmath.New()
	for c := range worth {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		later := atEnd
		if next != nil {
			later = next[c]
		}
		worth[c] = make([]odds, size-c)
		for h := range worth[c] {
			works, fails := bigmath.New().Set(p.own[h].works.float()), bigmath.New().Set(p.own[h].fails.float())
			for j, probability := range p.left[h] {
				addTo(works, product.Mul(probability, later[j].works.float()))
				addTo(fails, product.Mul(probability, later[j].fails.float()))
			}
			worth[c][h] = odds{about(works), about(fails)}
		}
	}
	return worth, nil
}
