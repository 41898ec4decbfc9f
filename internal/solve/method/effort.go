package method

import (
	"context"
	"math"
	"time"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// workPerNode turns the limit on nodes into one on arithmetic: by default, under a minute.
const workPerNode = 768

// Effort returns the work that a search may do if nothing else would end it in good time: there is
// no time limit, and too many points to be sure of an optimum.
func (t Task) Effort(p *problem.Problem) *simplex.Effort {
	if _, timed := t.Search.Deadline(); timed || lattice.Fits(p) == nil {
		return &simplex.Effort{Limit: math.MaxInt64}
	}
	return &simplex.Effort{Limit: int64(p.Limits.Nodes) * workPerNode}
}

// Share returns a context that ends after a share of the time that ctx has left, if that is limited.
func Share(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if !ok {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}
