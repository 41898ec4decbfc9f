//go:build linux && (amd64 || arm64)

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"sync"
	"syscall"
	"time"
)

// measurement is the cost and the output of some processes that ran side by side.
type measurement struct {
	time    time.Duration
	memory  int64 // the sum of their peaks, in KiB
	outputs []string
	stopped bool // at the time limit
	err     error
}

func (m measurement) String() string {
	switch {
	case m.stopped:
		return fmt.Sprintf("over %.0f s", m.time.Seconds())
	case errors.Is(m.err, exec.ErrNotFound):
		return "not installed"
	case m.err != nil:
		return "failed"
	}
	return fmt.Sprintf("%s, %d MiB", seconds(m.time), m.memory>>10)
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3g s", d.Seconds()) }

// measure runs the commands side by side, as often as fits in a second, and returns the median run.
func (b *bench) measure(commands ...[]string) measurement {
	const mostRuns = 21
	var runs []measurement
	for spent := time.Duration(0); spent < time.Second && len(runs) < mostRuns; {
		m := b.once(commands)
		if m.err != nil {
			return m
		}
		runs, spent = append(runs, m), spent+m.time
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.time, b.time) })
	return runs[len(runs)/2]
}

func (b *bench) once(commands [][]string) measurement {
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	forgetPeak()
	m := measurement{outputs: make([]string, len(commands))}
	errs, peaks := make([]error, len(commands)), make([]int64, len(commands))
	var running sync.WaitGroup
	start := time.Now()
	for k, words := range commands {
		running.Go(func() { m.outputs[k], peaks[k], errs[k] = execute(ctx, words) })
	}
	running.Wait()
	for _, peak := range peaks {
		m.memory += peak
	}
	m.err = cmp.Or(errs...)
	m.time, m.stopped = time.Since(start), ctx.Err() != nil
	return m
}

// execute returns the output of a process, and its peak memory in KiB.
func execute(ctx context.Context, words []string) (string, int64, error) {
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	out, err := command.Output()
	if command.ProcessState == nil {
		return "", 0, err
	}
	usage, _ := command.ProcessState.SysUsage().(*syscall.Rusage)
	return string(out), usage.Maxrss, err
}

// forgetPeak shrinks this process and resets its peak memory, from which Linux starts a child's.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // without it, small peaks read too high
}
