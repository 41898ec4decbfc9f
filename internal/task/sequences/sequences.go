// Package sequences bounds every sequence of a model's event trees.
package sequences

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/modelled"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Row is one sequence and its verified result, or else the error that it has in place of one.
type Row struct {
	Initiator, Name string
	Frequency       *big.Rat // of the initiator, or nil
	Model           *model.Model
	Result          *lp.Result // its certificate keeps only the values
	Modelled        modelled.Value
	Err             error
}

// Solve returns a row for each quantity of a model that was read with all its sequences, in their
// order. Alone reads the model of one sequence, for those that cannot share the components.
func Solve(ctx context.Context, m *model.Model, alone func(name string) (*model.Model, error), options lp.Options) ([]Row, error) {
	p := problem.Of(m)
	rows, progress := make([]Row, len(p.Quantities)), options.Progress
	options.Progress = nil
	var done atomic.Int64
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0)/2 + 1) // a solve takes up to two cores, and memory for each
	for k, q := range p.Quantities {
		row := &rows[k]
		group.Go(func() (err error) {
			*row = Row{Initiator: q.Initiator, Name: q.Sequence, Frequency: q.Frequency, Model: m}
			if q.Apart {
				err = row.solveAlone(running, alone, options)
			} else {
				err = row.solve(running, problem.Seal[model.Model](ownProblem(p, q)), options)
			}
			if progress != nil {
				progress(fmt.Sprintf("solving the sequences: %d of %d", done.Add(1), len(rows)))
			}
			if _, bad := errors.AsType[*diag.Error](err); bad || errors.Is(err, diag.ErrLimit) {
				row.Err, row.Result = err, nil
			} else if err != nil {
				return fmt.Errorf("sequence %s: %w", q.Sequence, err)
			}
			return nil
		})
	}
	return rows, group.Wait()
}

// ownProblem gives a sequence a memo of its own, so that its diagrams go when it is solved.
func ownProblem(p *problem.Problem, q problem.NamedQuantity) *problem.Problem {
	own := p.WithQuantity(q)
	own.Memo = new(problem.Memo)
	return own
}

func (row *Row) solveAlone(ctx context.Context, alone func(name string) (*model.Model, error), options lp.Options) error {
	m, err := alone(row.Initiator + "." + row.Name)
	if err != nil {
		return err
	}
	return row.solve(ctx, m, options)
}

func (row *Row) solve(ctx context.Context, m *model.Model, options lp.Options) error {
	result, err := lp.Solve(ctx, m, options)
	if err != nil {
		return err
	}
	row.Modelled, err = modelled.Of(ctx, problem.Of(m), options.Timeout)
	kept := *problem.Of(m)
	kept.Memo = nil
	row.Model, row.Result = problem.Seal[model.Model](&kept), answer.Values(result)
	return err
}
