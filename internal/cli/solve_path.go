package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/model"
)

// replayedPoints is the largest lattice on which solve builds the θ-paths unasked.
// Up to there they cost little, and are a second check that the witnesses are distributions.
const replayedPoints = problem.MaxWholePoints

// witnessPath is the replayed path from independence to the witness of one side.
type witnessPath struct {
	*pathprint.Verified
	sense model.Sense
}

// findPaths builds and replays the path to each witness, the worst case first.
// If that takes longer than a timeout that is not 0, there are none.
func (s *solution) findPaths(ctx context.Context, timeout time.Duration) error {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	var paths []witnessPath
	for _, sense := range []model.Sense{s.model.Worst(), -s.model.Worst()} {
		if side := s.result.Certificate.Side(sense); side != nil && side.Attained != nil {
			paths = append(paths, witnessPath{sense: sense})
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	for k := range paths {
		group.Go(func() (err error) {
			paths[k].Verified, err = pathprint.ToWitness(ctx, s.model, s.result.Certificate, paths[k].sense)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	s.paths = paths
	return nil
}

// pathJSON tells of one path. Path is the whole of it, as the path command writes it.
type pathJSON struct {
	Moves             int             `json:"moves"`
	Verified          bool            `json:"verified"`
	InsidePointBounds bool            `json:"inside_point_bounds"`
	Path              json.RawMessage `json:"path,omitempty"`
}

func (s *solution) pathsJSON(ctx context.Context) (map[string]pathJSON, error) {
	paths := map[string]pathJSON{}
	for _, path := range s.paths {
		var whole bytes.Buffer
		if s.showPaths {
			if err := path.WriteJSON(ctx, &whole); err != nil {
				return nil, err
			}
		}
		paths[path.sense.String()] = pathJSON{path.Moves, true, path.LeftBounds == nil, whole.Bytes()}
	}
	return paths, nil
}

func (s *solution) writePaths(ctx context.Context, w io.Writer) error {
	for _, path := range s.paths {
		output.Line(w, "The θ-path from %s to the %s case", path.Origin(), answer.Case(s.model, path.sense))
		if err := path.WriteTable(ctx, w); err != nil {
			return err
		}
		if err := path.WriteRemarks(ctx, w); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	return nil
}

// writeReplay says in one line that the paths were checked, and whether they keep the point bounds.
func (s *solution) writeReplay(w io.Writer) {
	// Someone who gave only a beta knows of no point bounds.
	rules, limits := problem.Of(s.model).Rules, "the point bounds"
	if !slices.ContainsFunc(rules, func(r problem.Rule) bool { return !r.IsBeta }) {
		limits = "the limits of beta"
	}
	var parts []string
	for _, path := range s.paths {
		part := fmt.Sprintf("%s to the %s case", pathprint.Length(path.Assessment), answer.Case(s.model, path.sense))
		switch {
		case path.LeftBounds != nil:
			part += " (not always inside " + limits + ")"
		case len(rules) > 0:
			part += " (inside " + limits + ")"
		}
		parts = append(parts, part)
	}
	if parts != nil {
		output.Line(w, "Replayed and verified: %s.", strings.Join(parts, ", "))
	}
}
