package lattice_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/lattice"
)

func TestMomentsThatWereCutShortAreAnError(t *testing.T) {
	l, err := lattice.New(t.Context(), problem.Of(testmodel.Bench(t, "marginals-16")))
	testmodel.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := l.Moments(ctx, big.NewInt(1), func(int, *big.Int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
