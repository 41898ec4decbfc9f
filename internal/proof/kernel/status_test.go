package kernel

import (
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
)

func TestOptimalNeedsBothSidesAttained(t *testing.T) {
	exact := &claim.Side{Bound: number.Int(1), Attained: number.Int(1)}
	for _, loose := range []*claim.Side{{Bound: number.Int(1)}, {Bound: number.Int(1), Attained: number.Int(0)}} {
		for _, c := range []claim.Certificate{{Min: exact, Max: loose}, {Min: loose, Max: exact}} {
			if got := Verdict(&c, nil); got != claim.Enclosed {
				t.Errorf("%+v and %+v are %s", c.Min, c.Max, got)
			}
		}
	}
}

func TestTightNeedsBothSidesWithinTheGap(t *testing.T) {
	side := func(bound, attained int64) *claim.Side {
		return &claim.Side{Bound: number.Int(bound), Attained: number.Int(attained), Grouped: new(claim.Grouped)}
	}
	for slack, want := range map[[2]int64]claim.Status{{1, 1}: claim.Tight, {2, 0}: claim.Enclosed, {0, 2}: claim.Enclosed} {
		if got := Verdict(&claim.Certificate{Min: side(-slack[0], 0), Max: side(100+slack[1], 100)}, nil); got != want {
			t.Errorf("%v beyond a width of 100 is %s", slack, got)
		}
	}
}
