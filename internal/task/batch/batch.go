// Package batch solves many models on all cores and writes one row for each, in input order.
//
// Every format gives a row one line, which holds a digest of the model that it answers.
// So a run can be resumed from its results file alone: however that run ended, each whole line
// holds for as long as its model stays the same.
package batch

import (
	"cmp"
	"context"
	"io"
	"math/big"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/modelled"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Source is a numbered list of models.
type Source interface {
	Len() int
	// Columns heads what tells the models apart besides their file.
	Columns() []Column
	// Label says which model is the i-th.
	Label(i int) Label
	// Load reads the i-th model. It is safe for concurrent use.
	Load(i int) (*model.Model, error)
}

// Column is a column that a sweep adds to the rows.
type Column struct {
	Name string
	Text bool // it names a scenario; the others hold numbers
}

// Label names one model of a batch.
type Label struct {
	Path     string
	Settings []string // for each of Source.Columns: a name, an exact number, or nothing
}

// Batch is one run.
type Batch struct {
	Source  Source
	Shard   Shard
	Format  Format
	Workers int
	Solver  lp.Options
	Observe func(Row) // if set, is told each row in order, as it is written

	earlier *earlier // set by Store
}

// Row is the line for one model.
type Row struct {
	Index int // in the source
	Outcome
	Notices []string
	Engine  lp.Engine // "" unless the row was solved in this run
	Kept    bool      // it was taken from an earlier run
	line    []byte
}

// Outcome is what a row says of its model, as far as it is read back from an earlier run.
type Outcome struct {
	Status   lp.Status
	Decision answer.Decision // "" without a target
	Band     Band
}

// Band holds a row's values as closely as its format does, for a plot. One that is absent is nil.
type Band struct{ Min, Independent, Max *big.Rat }

// Failed is the status of a model that could not be read or solved.
const Failed lp.Status = "error"

const (
	// window is how many rows may wait behind a slow one. It bounds the memory of a run.
	window = 2048
	// A finished row is written no later than flushInterval, so a killed run loses little.
	flushInterval = 100 * time.Millisecond
	flushBytes    = 32 << 10
)

// job is a row that a worker will send.
type job struct {
	index int
	row   chan Row
}

// Run solves the models of the shard and writes their rows. Each write to w ends with a whole line.
// A model that fails is a row; only a failed write or the end of the context is an error.
func (b *Batch) Run(ctx context.Context, w io.Writer) error {
	from, to := b.Shard.Range(b.Source.Len())
	group, ctx := errgroup.WithContext(ctx)
	// The writer takes jobs in the order in which they were handed out.
	work, order := make(chan job, window), make(chan job, window)
	group.Go(func() error {
		defer close(work)
		for i := from; i < to; i++ {
			j := job{i, make(chan Row, 1)}
			select {
			case order <- j:
				work <- j
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return nil
	})
	for range min(max(b.Workers, 1), to-from) {
		group.Go(func() error {
			var last solved
			for j := range work {
				if ctx.Err() != nil {
					continue
				}
				// A model that was interrupted has not failed, and gets no row.
				if row := b.solve(ctx, j.index, &last); ctx.Err() == nil {
					j.row <- row
				}
			}
			return nil
		})
	}
	group.Go(func() error { return b.write(ctx, w, order, to-from) })
	return group.Wait()
}

// solved is a worker's latest result. The next search starts from it if the two models share
// their circuit, as those of a sweep do.
type solved struct {
	circuit *logic.Circuit
	result  *lp.Result
}

// solve makes the i-th row.
func (b *Batch) solve(ctx context.Context, i int, last *solved) Row {
	label := b.Source.Label(i)
	m, err := b.Source.Load(i)
	if err != nil {
		return b.failed(i, label, answer.Answer{}, err)
	}
	inputs := digestInputs(b.Format, label, m, b.Solver)
	if row, ok := b.earlier.find(b.Format, inputs.key(lp.Optimal, m, b.Solver.Timeout), inputs.key(lp.Enclosed, m, b.Solver.Timeout)); ok {
		row.Index, row.Notices = i, m.Notices()
		return row
	}
	if circuit := problem.Of(m).Circuit; circuit != last.circuit {
		*last = solved{circuit: circuit}
	}
	options := b.Solver
	// Where the start can change a row, the row would depend on which worker got it.
	if !problem.Of(m).Several() && options.Engine != lp.LPSolve {
		options.Previous = last.result
	}
	result, err := lp.Solve(ctx, m, options)
	if err != nil {
		return b.failed(i, label, answer.Answer{Name: m.Name(), Quantity: m.Quantity(), Notices: m.Notices()}, err)
	}
	last.result = result
	own, err := modelled.Of(ctx, problem.Of(m), options.Timeout)
	if err != nil {
		return b.failed(i, label, answer.Answer{Name: m.Name(), Quantity: m.Quantity()}, err)
	}
	record := answer.New(m, result).WithModelled(own)
	line := b.Format.body(label, &record, result)
	// In a table that is not being stored, a digest has no use.
	if _, table := b.Format.(*tableFormat); !table || b.earlier != nil {
		line = seal(b.Format, line, b.Format.tail(&record), inputs.key(result.Status, m, b.Solver.Timeout))
	}
	outcome := Outcome{result.Status, record.Target.Decision(), Band{result.Min, result.Independent, result.Max}}
	return Row{Index: i, Outcome: outcome, Engine: result.Engine, Notices: record.Notices, line: line}
}

// failed makes the row of an error. It has no digest, so a later run tries the model again.
func (b *Batch) failed(i int, label Label, record answer.Answer, err error) Row {
	record.Status, record.Error = Failed, err.Error()
	line := end(b.Format, b.Format.body(label, &record, nil), "", b.Format.tail(&record))
	return Row{Index: i, Outcome: Outcome{Status: Failed}, Notices: record.Notices, line: line}
}

func (b *Batch) write(ctx context.Context, w io.Writer, order <-chan job, rows int) error {
	head, separator, foot := b.Format.frame()
	pending := []byte(head)
	flush := func() (err error) {
		if len(pending) > 0 {
			_, err = w.Write(pending)
			pending = pending[:0]
		}
		return err
	}
	ticker := time.NewTicker(flushInterval)
	defer ticker.Stop()
	// Of jobs and next, one is nil: the loop waits for a job, and then for its row.
	var next <-chan Row
	for jobs := order; rows > 0; {
		var err error
		select {
		case j := <-jobs:
			jobs, next = nil, j.row
		case row := <-next:
			jobs, next = order, nil
			if rows--; rows == 0 {
				separator = ""
			}
			pending = append(append(append(pending, row.line...), separator...), '\n')
			if b.Observe != nil {
				b.Observe(row)
			}
			if len(pending) >= flushBytes {
				err = flush()
			}
		case <-ticker.C:
			err = flush()
		case <-ctx.Done():
			err = cmp.Or(flush(), ctx.Err())
		}
		if err != nil {
			return err
		}
	}
	pending = append(pending, foot...)
	return flush()
}
