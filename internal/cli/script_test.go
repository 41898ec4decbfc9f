package cli

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts and docs")

// TestMain puts the test binary on the PATH as relbound, so that tests run the real command.
func TestMain(m *testing.M) {
	// By default the race detector waits a second at every exit.
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"relbound": func() { os.Exit(Main()) }})
}

// TestScripts runs testdata/script. Beside the usual commands, a script may use
//
//	exits CODE PROGRAM ARG...   run a program, which must end with this exit code
//	[needs:PROGRAM]             true if the program is installed; in CI it has to be
//	$TESTDATA                   the repository's testdata folder
//	$RELBOUND_CORPUS            as set for the test; the condition [corpus] says if it is
func TestScripts(t *testing.T) {
	testdata, err := filepath.Abs("../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", testdata)
			for _, name := range []string{"RELBOUND_CORPUS", "RELBOUND_LPSOLVE"} {
				env.Setenv(name, os.Getenv(name))
			}
			return nil
		},
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Condition: condition,
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	err = ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit code %d, want %d", got, want)
	}
}

func condition(name string) (bool, error) {
	if program, ok := strings.CutPrefix(name, "needs:"); ok {
		return installed(program)
	}
	if name == "corpus" {
		return os.Getenv("RELBOUND_CORPUS") != "", nil
	}
	return false, fmt.Errorf("unknown condition %q", name)
}

// installed reports whether a program is on the PATH. In CI, a missing one is an error.
func installed(program string) (bool, error) {
	_, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") == "true" {
		return false, err
	}
	return err == nil, nil
}
