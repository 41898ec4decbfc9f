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
	"syscall"
	"time"
)

// measurement is the cost and the output of some processes that ran one after another.
type measurement struct {
	time    time.Duration
	memory  int64 // the highest of their peaks, in KiB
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

// measure runs the commands in turn, as often as fits in a second, and returns the median run.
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
	var m measurement
	start := time.Now()
	for _, words := range commands {
		command := exec.CommandContext(ctx, words[0], words[1:]...)
		out, err := command.Output()
		if m.outputs, m.err = append(m.outputs, string(out)), err; err != nil {
			break
		}
		usage, _ := command.ProcessState.SysUsage().(*syscall.Rusage)
		m.memory = max(m.memory, usage.Maxrss)
	}
	m.time, m.stopped = time.Since(start), ctx.Err() != nil
	return m
}

// forgetPeak shrinks this process and resets its peak memory, from which Linux starts a child's.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // without it, small peaks read too high
}
