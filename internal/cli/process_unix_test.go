//go:build unix

package cli

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

// process is a running relbound, for tests of what happens to it from outside.
type process struct {
	*exec.Cmd
	stderr bytes.Buffer
}

func newProcess(t *testing.T, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), "relbound", args...)}
	p.Stderr = &p.stderr
	return p
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	testmodel.NoError(t, err)
	return string(text)
}

// await polls until done reports true.
func await(t *testing.T, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(200 * time.Microsecond) {
		if time.Now().After(deadline) {
			t.Fatal("the process makes no progress")
		}
	}
}

func size(path string) int {
	if info, err := os.Stat(path); err == nil {
		return int(info.Size())
	}
	return 0
}

// endlessSweep is the arguments of a batch that runs until it is stopped.
func endlessSweep(more ...string) []string {
	return append([]string{"batch", testmodel.Path("power.yaml"), "--vary", "A=0:1:1e-7"}, more...)
}

func TestKilledBatchResumesToTheSameBytes(t *testing.T) {
	if testing.Short() {
		t.Skip("package batch tests resuming without a process")
	}
	folder := t.TempDir()
	for i := range 1000 {
		text := fmt.Sprintf("components: {A: 0.%d, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\n", i)
		testmodel.NoError(t, os.WriteFile(filepath.Join(folder, fmt.Sprintf("%d.yaml", i)), []byte(text), 0o666))
	}
	want, err := newProcess(t, "batch", folder, "--format", "json").Output()
	testmodel.NoError(t, err)
	out := filepath.Join(folder, "results.json")
	random, killed := rand.New(rand.NewPCG(5, 6)), 0
	for round := range 8 {
		p := newProcess(t, "batch", folder, "--out", out, "--resume")
		testmodel.NoError(t, p.Start())
		// Every other kill comes while the earlier rows are being set aside or copied back.
		if round%2 == 0 {
			await(t, func() bool { return size(out) > len(want)*round/10 })
		}
		time.Sleep(time.Duration(random.IntN(20_000)) * time.Microsecond)
		testmodel.NoError(t, p.Process.Kill())
		if p.Wait() != nil {
			killed++
		}
	}
	last := newProcess(t, "batch", folder, "--out", out, "--resume")
	testmodel.NoError(t, last.Run())
	if got := read(t, out); got != string(want) {
		t.Errorf("the resumed run wrote %d bytes that differ from the %d of an unbroken one", len(got), len(want))
	}
	if killed == 0 || !strings.Contains(last.stderr.String(), "kept from the earlier run") {
		t.Errorf("after %d kills: %s", killed, &last.stderr)
	}
}

func TestInterruptLeavesWholeRows(t *testing.T) {
	out := filepath.Join(t.TempDir(), "results.csv")
	p := newProcess(t, endlessSweep("--out", out)...)
	testmodel.NoError(t, p.Start())
	await(t, func() bool { return size(out) > 1000 })
	testmodel.NoError(t, p.Process.Signal(os.Interrupt))
	if err := p.Wait(); p.ProcessState.ExitCode() != int(command.ExitInterrupted) || !strings.Contains(p.stderr.String(), "--resume") {
		t.Errorf("got %v: %s", err, &p.stderr)
	}
	if text := read(t, out); !strings.HasSuffix(text, "\n") || strings.Count(text, ",optimal,") != strings.Count(text, "\n")-1 {
		t.Errorf("the file ends in %q", text[len(text)-300:])
	}
}

func TestInterruptEndsAWaitForInput(t *testing.T) {
	p := newProcess(t, "solve", "-")
	stdin, err := p.StdinPipe()
	testmodel.NoError(t, err)
	testmodel.NoError(t, p.Start())
	// This is more than a pipe holds, so the command is reading by the time that it is written.
	_, err = stdin.Write(bytes.Repeat([]byte("\n"), 1<<21))
	testmodel.NoError(t, err)
	testmodel.NoError(t, p.Process.Signal(os.Interrupt))
	if err := p.Wait(); p.ProcessState.ExitCode() != int(command.ExitInterrupted) || p.stderr.String() != "relbound: interrupted\n" {
		t.Errorf("got %v: %s", err, &p.stderr)
	}
}

func TestClosedPipeEndsTheRunQuietly(t *testing.T) {
	p := newProcess(t, endlessSweep()...)
	stdout, err := p.StdoutPipe()
	testmodel.NoError(t, err)
	testmodel.NoError(t, p.Start())
	_, err = io.ReadFull(stdout, make([]byte, 100))
	testmodel.NoError(t, err)
	testmodel.NoError(t, stdout.Close())
	err = p.Wait()
	if status, _ := p.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGPIPE || p.stderr.Len() > 0 {
		t.Errorf("got %v: %s", err, &p.stderr)
	}
}
