package command

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// SolveFlags are the flags of a command that reads a model, solves it and prints a result.
type SolveFlags struct {
	Model  ModelFlags
	Solver SolverFlags
	Format string
}

// Add gives a command the flags. Its --format also takes any further words given.
func (f *SolveFlags) Add(cmd *cobra.Command, moreFormats ...string) {
	f.Model.Add(cmd)
	f.Solver.Add(cmd)
	AddFormatFlag(cmd, &f.Format, moreFormats...)
}

// SolverFlags are the flags of every command that solves a model.
type SolverFlags struct {
	engine  string
	gap     Share
	Timeout time.Duration
}

// Add gives a command the flags.
func (f *SolverFlags) Add(cmd *cobra.Command) {
	AddChoiceFlag(cmd, &f.engine, "engine", "solver that guesses the optimum", string(lp.Builtin), string(lp.LPSolve))
	cmd.Flags().Var((*timeLimit)(&f.Timeout), "timeout", "settle for an enclosure after this long, such as 30s or 5m")
	AddGapFlag(cmd, &f.gap)
}

// AddGapFlag adds --gap.
func AddGapFlag(cmd *cobra.Command, gap *Share) {
	gap.Rat = kernel.GapOr(nil)
	cmd.Flags().Var(gap, "gap", "with groups or beta, a bound is tight if a witness comes within this share of the width; 0 insists on optimal")
}

// Options returns what the flags ask of lp.Solve.
func (f *SolverFlags) Options() lp.Options {
	return lp.Options{Engine: lp.Engine(f.engine), Timeout: f.Timeout, Gap: f.gap.Rat}
}

// Reporting is Options for work that tells its stages to a progress line.
func (f *SolverFlags) Reporting(progress *Progress) lp.Options {
	options := f.Options()
	options.Progress = progress.Set
	return options
}

// Solve solves a model, with a progress line if that takes a while.
func (f *SolverFlags) Solve(cmd *cobra.Command, m *model.Model) (*lp.Result, error) {
	progress := StartProgress(cmd)
	defer progress.Stop()
	return lp.Solve(cmd.Context(), m, f.Reporting(progress))
}

// timeLimit is a flag that takes a duration, or a bare number of seconds. Zero means no limit.
type timeLimit time.Duration

func (t *timeLimit) Type() string { return "duration" }

func (t *timeLimit) String() string {
	if *t == 0 {
		return "0"
	}
	return time.Duration(*t).String()
}

func (t *timeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return errors.New("write a time such as 500ms, 30s, 5m or 1h30m")
	}
	*t = timeLimit(d)
	return nil
}

// Stage returns the context for a stage of work beside solving. Each has the whole of --timeout,
// since the solver may use all of it to find an enclosure.
func (f *SolverFlags) Stage(cmd *cobra.Command, name string) (ctx context.Context, done func()) {
	progress := StartProgress(cmd)
	progress.Set(name)
	if f.Timeout == 0 {
		return cmd.Context(), progress.Stop
	}
	ctx, cancel := context.WithTimeout(cmd.Context(), f.Timeout)
	return ctx, func() {
		cancel()
		progress.Stop()
	}
}
