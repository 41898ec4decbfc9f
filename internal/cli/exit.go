package cli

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

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/verify"
)

// exitStatus is the error of a command whose output already says what happened:
// it sets the exit code and adds no message.
type exitStatus int

const (
	exitFailed      exitStatus = 1 // a check failed
	exitBadInput    exitStatus = 2
	exitInfeasible  exitStatus = 3
	exitLimit       exitStatus = 4
	exitInterrupted exitStatus = 130 // as shells report Ctrl-C
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// exitError gives an error's message an exit code of the command's choosing.
type exitError struct {
	error
	status exitStatus
}

func (e exitError) Unwrap() error { return e.error }

// exitf returns an error with this message and exit code.
func exitf(status exitStatus, format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), status}
}

// exitFor returns what a command returns after it has printed a result of this status.
func exitFor(status lp.Status) error {
	switch status {
	case lp.Infeasible:
		return exitInfeasible
	case lp.Enclosed:
		return exitLimit
	}
	return nil
}

// usageError is a wrong flag or argument. Its message points to the help text.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func exitCode(err error) int {
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if chosen, ok := errors.AsType[exitError](err); ok {
		return int(chosen.status)
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		return int(exitInterrupted)
	case errors.Is(err, verify.ErrRejected):
		return int(exitFailed)
	case errors.Is(err, diag.ErrLimit), errors.Is(err, context.DeadlineExceeded),
		errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		return int(exitLimit)
	}
	return int(exitBadInput)
}

// complain tells the user of an error. A reader that closed its pipe has seen enough.
func complain(w io.Writer, cmd *cobra.Command, err error) {
	if _, silent := errors.AsType[exitStatus](err); silent || err == nil || errors.Is(err, syscall.EPIPE) {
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

// interruptible returns a context that ends on Ctrl-C or a request to terminate.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		time.Sleep(interruptGrace)
		output.RemoveDrafts()
		complain(os.Stderr, nil, ctx.Err())
		os.Exit(int(exitInterrupted))
	}()
	return ctx
}
