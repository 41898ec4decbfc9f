// Package command holds what relbound's commands share, so that each thing means the same to all of
// them: the flags of a model and of the solver, the exit codes, and the progress line.
package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Status is the error of a command whose output already says what happened:
// it sets the exit code and adds no message.
type Status int

// The exit codes other than 0.
const (
	ExitFailed      Status = 1 // a check failed
	ExitBadInput    Status = 2
	ExitInfeasible  Status = 3
	ExitLimit       Status = 4
	ExitInterrupted Status = 130 // as shells report Ctrl-C
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// exitError gives an error's message an exit code of the command's choosing.
type exitError struct {
	error
	status Status
}

func (e exitError) Unwrap() error { return e.error }

// Exitf returns an error with this message and exit code.
func Exitf(status Status, format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), status}
}

// ExitFor returns what a command returns after it has printed a result of this status.
func ExitFor(status lp.Status) error {
	switch status {
	case lp.Infeasible:
		return ExitInfeasible
	case lp.Enclosed:
		return ExitLimit
	}
	return nil
}

// ExitForResult is ExitFor, except that a target alone decides between 0, 1 and 4.
func ExitForResult(m *model.Model, r *lp.Result) error {
	if decision := answer.Decide(m, r); decision != "" && r.Status != lp.Infeasible {
		return ExitForDecision(decision)
	}
	return ExitFor(r.Status)
}

// ExitForDecision returns what a command returns after it has printed the decision on a target.
func ExitForDecision(decision answer.Decision) error {
	switch decision {
	case answer.Missed:
		return ExitFailed
	case answer.Undecided:
		return ExitLimit
	}
	return nil
}

// usageError is a wrong flag or argument. Its message points to the help text.
type usageError struct{ error }

// Usagef returns the error of a wrong flag or argument.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// ExitCode returns the exit code of a command that ended with this error.
func ExitCode(err error) int {
	if status, ok := errors.AsType[Status](err); ok {
		return int(status)
	}
	if chosen, ok := errors.AsType[exitError](err); ok {
		return int(chosen.status)
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		return int(ExitInterrupted)
	case errors.Is(err, verify.ErrRejected):
		return int(ExitFailed)
	case errors.Is(err, diag.ErrLimit), errors.Is(err, context.DeadlineExceeded),
		errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		return int(ExitLimit)
	}
	return int(ExitBadInput)
}

// Complain tells the user of an error. A pipe that its reader closed is not reported.
func Complain(w io.Writer, cmd *cobra.Command, err error) {
	if _, silent := errors.AsType[Status](err); silent || err == nil || errors.Is(err, syscall.EPIPE) {
		return
	}
	message := err.Error()
	switch {
	case errors.Is(err, context.Canceled):
		message = "interrupted"
	case errors.Is(err, context.DeadlineExceeded) && !errors.Is(err, diag.ErrLimit):
		message = diag.Limitf("the time ran out; allow more with --timeout").Error()
	}
	for line := range strings.SplitSeq("relbound: "+strings.TrimSpace(message), "\n") {
		output.Line(w, "%s", strings.ReplaceAll(line, "\t", "  "))
	}
	if _, ok := errors.AsType[usageError](err); ok {
		output.Line(w, "Run '%s --help' for usage.", cmd.CommandPath())
	}
}

// interruptGrace is how long a command has to stop by itself after Ctrl-C.
// One that waits for standard input, say, never sees its context end.
const interruptGrace = 500 * time.Millisecond

// Interruptible returns a context that ends on Ctrl-C or a request to terminate.
func Interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		time.Sleep(interruptGrace)
		outfile.RemoveDrafts()
		Complain(os.Stderr, nil, ctx.Err())
		os.Exit(int(ExitInterrupted))
	}()
	return ctx
}
