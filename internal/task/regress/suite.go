package regress

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/read/modelfile"
)

// Run checks the models that files, folders and globs name, several at a time, and returns their
// outcomes in order. It tells progress of each one that is done.
//
// A suite that tests nothing must not pass, so a folder in which no model expects
// anything has a failed outcome of its own, and so has the whole run.
func Run(ctx context.Context, args []string, options Options, jobs int, progress func(string)) ([]Outcome, error) {
	paths, err := modelfile.FindModels(args)
	if errors.Is(err, modelfile.ErrNoModels) {
		return []Outcome{{Path: strings.Join(args, " "), Verdict: Failed, Reason: "nothing to test: " + err.Error()}}, nil
	}
	if err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(paths))
	var done atomic.Int64
	var group errgroup.Group
	group.SetLimit(jobs)
	for k := range paths {
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			outcomes[k] = Check(ctx, paths[k], options)
			progress(fmt.Sprintf("tested %d of %d", done.Add(1), len(paths)))
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return append(outcomes, untested(args, outcomes)...), nil
}

func untested(args []string, outcomes []Outcome) []Outcome {
	var failures []Outcome
	fail := func(path string) {
		failures = append(failures, Outcome{Path: path, Verdict: Failed, Reason: `nothing to test: no model has "expect" or a target; --update adds "expect"`})
	}
	for _, arg := range args {
		testedIn := func(o Outcome) bool {
			below, err := filepath.Rel(arg, o.Path)
			return o.Verdict != Skipped && err == nil && filepath.IsLocal(below)
		}
		if info, err := os.Stat(arg); err == nil && info.IsDir() && !slices.ContainsFunc(outcomes, testedIn) {
			fail(arg)
		}
	}
	if failures == nil && Count(outcomes)[Skipped] == len(outcomes) {
		fail(strings.Join(args, " "))
	}
	return failures
}

// Count returns how many outcomes have each verdict.
func Count(outcomes []Outcome) map[Verdict]int {
	count := map[Verdict]int{}
	for _, o := range outcomes {
		count[o.Verdict]++
	}
	return count
}

// Lines explains an outcome for people. The lines are safe to print.
func (o Outcome) Lines() []string {
	var lines []string
	if o.Reason != "" {
		lines = append(lines, output.Safe(o.Reason))
	}
	for _, d := range o.Differences {
		line := fmt.Sprintf("%s: expected %s, got %s", d.Key, spellValue(d.Expected), spellValue(d.Got))
		if d.Got != nil && d.Attained != nil {
			line = fmt.Sprintf("%s: expected %s, got between %s and %s", d.Key, spellValue(d.Expected),
				number.Down.Decimal(number.Min(d.Got, d.Attained)), number.Up.Decimal(number.Max(d.Got, d.Attained)))
		} else if by := d.By(); by != nil {
			line += ", difference " + number.Value(by)
		}
		lines = append(lines, line)
	}
	return lines
}

func spellValue(x *big.Rat) string {
	if x == nil {
		return "none"
	}
	return number.Value(x)
}
