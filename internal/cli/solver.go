package cli

import (
	"errors"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// solverFlags are the flags of every command that solves a model.
type solverFlags struct {
	engine  string
	timeout time.Duration
}

func (f *solverFlags) add(cmd *cobra.Command) {
	addChoiceFlag(cmd, &f.engine, "engine", "solver that guesses the optimum", string(lp.Builtin), string(lp.LPSolve))
	cmd.Flags().Var((*timeLimit)(&f.timeout), "timeout", "settle for an enclosure after this long, such as 30s or 5m")
}

// options returns what the flags ask of lp.Solve.
func (f *solverFlags) options() lp.Options {
	return lp.Options{Engine: lp.Engine(f.engine), Timeout: f.timeout}
}

// reporting is options for work that tells its stages to a progress line.
func (f *solverFlags) reporting(progress *progressLine) lp.Options {
	options := f.options()
	options.Progress = progress.set
	return options
}

// solve solves a model, with a progress line if that takes a while.
func (f *solverFlags) solve(cmd *cobra.Command, m *model.Model) (*lp.Result, error) {
	progress := startProgress(cmd)
	defer progress.stop()
	return lp.Solve(cmd.Context(), m, f.reporting(progress))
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
