// Package sequences bounds every sequence of a model's event trees.
package sequences

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"strconv"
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
	if len(p.Quantities) == 0 || p.Quantities[0].Sequence == "" {
		return nil, diag.Errorf(diag.Pos{}, "the model has no event tree, and so no sequence").Advise("name an Open-PSA file that has one, or use relbound solve")
	}
	rows, progress := make([]Row, len(p.Quantities)), options.Progress
	options.Progress = nil
	firsts, distinct := firstOfEqual(p.Quantities)
	var done atomic.Int64
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0)/2 + 1) // a solve takes up to two cores, and memory for each
	for k, q := range p.Quantities {
		if firsts[k] != k || running.Err() != nil {
			continue
		}
		group.Go(func() (err error) {
			if rows[k].Model = m; q.Apart {
				err = rows[k].solveAlone(running, q, alone, options)
			} else {
				err = rows[k].solve(running, problem.Seal[model.Model](narrow(p, q)), options)
			}
			if progress != nil {
				progress(fmt.Sprintf("solving the sequences: %d of %d", done.Add(1), distinct))
			}
			if _, bad := errors.AsType[*diag.Error](err); bad || errors.Is(err, diag.ErrLimit) {
				rows[k].Err, rows[k].Result = err, nil
			} else if err != nil {
				return fmt.Errorf("sequence %s: %w", q.Sequence, err)
			}
			return nil
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	for k, q := range p.Quantities {
		rows[k] = rows[firsts[k]]
		rows[k].Initiator, rows[k].Name, rows[k].Frequency = q.Initiator, q.Sequence, q.Frequency
	}
	return rows, nil
}

// firstOfEqual returns for each sequence the first that has the same terms, as happens when
// initiators share a tree, and how many sequences are the first.
func firstOfEqual(sequences []problem.NamedQuantity) (firsts []int, distinct int) {
	seen := map[string]int{}
	for k, q := range sequences {
		key := fmt.Sprint(q.Terms)
		if q.Apart {
			key = strconv.Itoa(k)
		}
		if _, ok := seen[key]; !ok {
			seen[key] = k
		}
		firsts = append(firsts, seen[key])
	}
	return firsts, len(seen)
}

func (row *Row) solveAlone(ctx context.Context, q problem.NamedQuantity, alone func(name string) (*model.Model, error), options lp.Options) error {
	m, err := alone(q.Initiator + "." + q.Sequence)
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
	kept.Memo = nil // the diagrams of thousands of sequences would fill the memory
	row.Model, row.Result = problem.Seal[model.Model](&kept), answer.Values(result)
	return err
}
