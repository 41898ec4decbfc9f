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
