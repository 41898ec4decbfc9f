package lpsolve

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

func TestAMissingLibrarySaysHowToInstallIt(t *testing.T) {
	t.Setenv(pathVariable, filepath.Join(t.TempDir(), "absent.so"))
	_, err := load()
	if !errors.Is(err, ErrMissing) || !strings.Contains(err.Error(), "apt-get install lp-solve") {
		t.Errorf("got %v", err)
	}
}

// The exact finish would mend a misread basis in silence, so each convention is pinned here.
func TestTheBasisIsReadAsLpSolveMeansIt(t *testing.T) {
	engine, err := Load()
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	// Each of the first four rows bounds a variable of its own; two more variables have own bounds.
	matrix, inf := new(simplex.Sparse), math.Inf(1)
	for j := range 6 {
		matrix.Set(j, []int32{int32(min(j, 4))}, nil)
	}
	const lower, upper, basic = simplex.AtLower, simplex.AtUpper, simplex.Basic
	want := []simplex.Status{upper, lower, lower, upper, basic, basic, basic, basic, basic, upper, lower}
	var duals []float64
	noColumns := func(y []float64, _ bool) ([]int, error) {
		duals = y
		return nil, nil
	}
	for _, generate := range []func([]float64, bool) ([]int, error){nil, noColumns} {
		basis := simplex.LogicalBasis(5, 6)
		err := engine.Solve(t.Context(), &simplex.Program{
			Rows: 5, Matrix: matrix, Generate: generate,
			Cost:  []float64{0, 0, 0, 0, 0, -1, 2, 3, -4, -1, 1},
			Lower: []float64{-inf, 1, 1, 1, -inf, 0, 0, 0, 0, 1, 1},
			Upper: []float64{2, inf, 2, 2, 9, inf, inf, inf, inf, 2, 2},
		}, basis)
		if err != nil || !slices.Equal(basis.Status, want) {
			t.Errorf("got %v and %v, want %v", basis.Status, err, want)
		}
	}
	if want := []float64{-1, 2, 3, -4, 0}; !slices.Equal(duals, want) {
		t.Errorf("duals %v, want %v", duals, want)
	}
}
