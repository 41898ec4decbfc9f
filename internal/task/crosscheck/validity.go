package crosscheck

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// maxProblems is how many faults are put into words. The rest are counted.
const maxProblems = 1000

// Validity says whether a candidate fits a model within a tolerance.
type Validity struct {
	// Assessment is the checker's. It is empty for a path that could not be followed to its end.
	verify.Assessment
	// Faults counts the violations beyond the tolerance, and Problems describes them.
	Faults   int
	Problems []string
	// Residual is the largest violation within the tolerance, or nil if there is none.
	Residual *verify.Violation
}

// Validate has the checker assess a candidate, and sorts its violations by the tolerance.
// The paths of groups get none.
func Validate(ctx context.Context, m *model.Model, c *candidate.Candidate, tolerance *big.Rat) (*Validity, error) {
	a, err := assess(ctx, m, c)
	if errors.Is(err, verify.ErrRejected) {
		return &Validity{Faults: 1, Problems: []string{strings.TrimPrefix(err.Error(), verify.ErrRejected.Error()+": ")}}, nil
	}
	if err != nil {
		return nil, err
	}
	v := &Validity{Assessment: *a}
	place := placer(c)
	var largest *big.Rat
	for j, violation := range a.Violations {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		switch share := violation.Relative(); {
		case share == nil || a.Groups != nil || share.Cmp(tolerance) > 0:
			if v.Faults++; v.Faults <= maxProblems {
				v.Problems = append(v.Problems, place(violation)+violation.String())
			}
		case largest == nil || share.Cmp(largest) > 0:
			largest, v.Residual = share, &a.Violations[j]
		}
	}
	if v.Faults > maxProblems {
		v.Problems = append(v.Problems, "and "+number.Count(v.Faults-maxProblems, "other problem"))
	}
	return v, nil
}

func assess(ctx context.Context, m *model.Model, c *candidate.Candidate) (*verify.Assessment, error) {
	if c.Path == nil {
		return verify.Assess(ctx, m, c.Masses)
	}
	a, err := verify.AssessPath(ctx, m, c.Path)
	if _, bad := errors.AsType[*diag.Error](err); bad {
		err = diag.At(diag.Pos{File: c.File}, err)
	}
	return a, err
}

// placer returns a function that says where in the file a violation stands, as in "row 5: ".
func placer(c *candidate.Candidate) func(verify.Violation) string {
	rows := sync.OnceValue(func() map[string]int {
		rows := make(map[string]int, len(c.Masses))
		for j, mass := range c.Masses {
			rows[problem.Key(mass.At)] = j + 1
		}
		return rows
	})
	return func(v verify.Violation) string {
		entry := v.Move
		if entry == 0 && v.At != nil {
			entry = rows()[problem.Key(v.At)]
		}
		if entry == 0 || c.Place(entry-1) == "" {
			return ""
		}
		return c.Place(entry-1) + ": "
	}
}
