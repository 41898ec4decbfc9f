//go:build linux && (amd64 || arm64)

// Command bench measures relbound beside other solvers, as whole processes in one run, and prints
// Markdown tables. Run it from the root of the repository, on an idle machine:
//
//	go run ./internal/dev/bench [lp] [drawn] [trees] [large] [facts] [treefacts] [groups] [cutgroups] [decisions] [batch] [sequences]
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// bench holds what all suites share.
type bench struct {
	dir     string // for scratch files
	program string // relbound, freshly built
	limit   time.Duration
}

func main() {
	limit := flag.Duration("limit", 30*time.Second, "time after which a process is stopped")
	flag.Parse()
	if err := run(*limit, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(limit time.Duration, names []string) error {
	dir, err := os.MkdirTemp("", "relbound-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := &bench{dir: dir, program: filepath.Join(dir, "relbound"), limit: limit}
	build := exec.Command("go", "build", "-o", b.program, "./cmd/relbound")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building relbound: %w\n%s", err, out)
	}
	suites := map[string]func() error{
		"lp": b.programs, "drawn": b.drawn, "trees": b.trees, "large": b.large, "facts": b.facts,
		"treefacts": b.treeFacts, "groups": b.groups, "cutgroups": b.cutGroups, "decisions": b.decisions,
		"batch": b.batch, "sequences": b.sequences,
	}
	if len(names) == 0 {
		names = []string{"lp", "drawn", "trees", "large", "facts", "treefacts", "groups", "cutgroups", "decisions", "batch", "sequences"}
	}
	for _, name := range names {
		if suites[name] == nil {
			return fmt.Errorf("there is no suite %q", name)
		}
		fmt.Printf("\n## %s\n\n", name)
		if err := suites[name](); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func sample(name string) string { return filepath.Join("testdata", "bench", name+".yaml") }

func printHeader(columns ...string) {
	printRow(columns...)
	fmt.Println("|" + strings.Repeat("---|", len(columns)))
}

func printRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
