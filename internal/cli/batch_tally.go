package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/batch"
	"github.com/relbound/relbound/lp"
)

// shownNotices is how many different notices a batch repeats at its end.
const shownNotices = 5

// tally counts the rows of a batch. Only bar may be called while rows are being added.
type tally struct {
	total       int
	done        atomic.Int64
	kept        int
	byStatus    map[lp.Status]int
	byDecision  map[answer.Decision]int
	byEngine    map[lp.Engine]int // nil unless lp_solve was asked for
	unanswered  int               // errors, and enclosures with no target to judge them by
	notices     []string
	moreNotices bool
}

func newTally(total int, asked lp.Engine) *tally {
	t := &tally{total: total, byStatus: map[lp.Status]int{}, byDecision: map[answer.Decision]int{}}
	if asked == lp.LPSolve {
		t.byEngine = map[lp.Engine]int{}
	}
	return t
}

func (t *tally) add(row batch.Row) {
	t.done.Add(1)
	t.byStatus[row.Status]++
	t.byDecision[row.Decision]++
	if row.Status == batch.Failed || row.Status == lp.Enclosed && row.Decision == "" {
		t.unanswered++
	}
	if t.byEngine != nil && row.Engine != "" {
		t.byEngine[row.Engine]++
	}
	if row.Kept {
		t.kept++
	}
	for _, notice := range row.Notices {
		switch {
		case slices.Contains(t.notices, notice):
		case len(t.notices) < shownNotices:
			t.notices = append(t.notices, notice)
		default:
			t.moreNotices = true
		}
	}
}

// bar draws how far the batch has come.
func (t *tally) bar() string {
	const width = 30
	done := int(t.done.Load())
	filled := width * done / max(t.total, 1)
	return fmt.Sprintf("%s%s  %d of %d", strings.Repeat("█", filled), strings.Repeat("░", width-filled), done, t.total)
}

func (t *tally) write(w io.Writer) {
	output.Notes(w, t.notices)
	if t.moreNotices {
		output.Line(w, "There are more notes; in CSV and JSON, each row has its own.")
	}
	parts := []string{number.Count(t.total, "row")}
	for _, status := range []lp.Status{lp.Optimal, lp.Tight, lp.Infeasible, lp.Enclosed, batch.Failed} {
		if n := t.byStatus[status]; n > 0 {
			parts = append(parts, string(status)+" "+number.Grouped(n))
		}
	}
	for _, decision := range []answer.Decision{answer.Met, answer.Missed, answer.Undecided} {
		if n := t.byDecision[decision]; n > 0 {
			parts = append(parts, fmt.Sprintf("target %s %s", decision, number.Grouped(n)))
		}
	}
	for _, engine := range slices.Sorted(maps.Keys(t.byEngine)) {
		parts = append(parts, fmt.Sprintf("engine %s %s", engine, number.Grouped(t.byEngine[engine])))
	}
	if t.kept > 0 {
		parts = append(parts, "kept from the earlier run "+number.Grouped(t.kept))
	}
	output.Line(w, "%s", strings.Join(parts, "; "))
}

// exit fails a batch in which a model has no answer or misses its target. A proof of infeasibility
// is an answer, but meets no target.
func (t *tally) exit() error {
	switch {
	case t.unanswered+t.byDecision[answer.Missed] > 0:
		return command.ExitFailed
	case t.byDecision[answer.Undecided] > 0:
		return command.ExitLimit
	}
	return nil
}
