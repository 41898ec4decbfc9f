//go:build linux && (amd64 || arm64)

package main

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/relbound/relbound/internal/base/number"
)

// peer is another solver of linear programs.
type peer struct {
	name    string
	prepare func(mps string) []string // not timed; may be nil
	command func(mps string) []string
	answer  string // a pattern that captures the optimum
}

// solutionSuffix names the file for a peer that does not print its answer.
const solutionSuffix = ".solution"

// debianPython sees the packages of apt, which another python3 on the path may not.
const debianPython = "/usr/bin/python3"

func peers() []peer {
	script := filepath.Join("internal", "dev", "bench", "highs.py")
	return []peer{
		{name: "lp_solve", answer: `objective function: (\S+)`, command: func(mps string) []string {
			return []string{"lp_solve", "-S1", "-fmps", mps}
		}},
		{name: "CLP", answer: `Optimal objective (\S+)`, command: func(mps string) []string { return []string{"clp", mps, "-solve"} }},
		{
			name: "HiGHS", answer: `optimum (\S+)`,
			prepare: func(mps string) []string { return []string{debianPython, script, "convert", mps} },
			command: func(mps string) []string { return []string{debianPython, script, "solve", mps} },
		},
		{name: "QSopt_ex", answer: `Value = (\S+)`, command: func(mps string) []string {
			return []string{"esolver", "-O", mps + solutionSuffix, mps}
		}},
	}
}

func (b *bench) programs() error {
	var files []string
	for _, name := range []string{"marginals-16", "marginals-18", "pairs-14", "pairs-16", "boxed-14", "boxed-16"} {
		files = append(files, sample(name))
	}
	return b.compare(files)
}

// compare sets relbound beside each peer, which gets a process for each bound, both at once.
func (b *bench) compare(files []string) error {
	columns := []string{"Model", "relbound"}
	for _, p := range peers() {
		columns = append(columns, p.name)
	}
	printHeader(append(columns, "Fastest peer ÷ relbound")...)
	for _, file := range files {
		ours, err := b.solveFile(file)
		if err != nil {
			return err
		}
		exports := []string{b.path("min.mps"), b.path("max.mps")}
		for k, to := range []string{"min", "max"} {
			_ = os.Remove(exports[k]) // absent the first time
			if out, err := exec.Command(b.program, "export", file, "--format", "mps", "--to", to, "--out", exports[k]).CombinedOutput(); err != nil {
				return fmt.Errorf("exporting %s: %w\n%s", file, err, out)
			}
		}
		row, fastest := []string{strings.TrimSuffix(filepath.Base(file), ".yaml"), ours.String()}, b.limit
		for _, p := range peers() {
			cell, took := b.runPeer(p, exports, ours.bounds)
			row, fastest = append(row, cell), min(fastest, took)
		}
		printRow(append(row, fmt.Sprintf("%.0f", fastest.Seconds()/ours.time.Seconds()))...)
	}
	return nil
}

// runPeer returns a table cell, and the time taken, or the limit if there was no answer.
func (b *bench) runPeer(p peer, exports []string, bounds [2]*big.Rat) (string, time.Duration) {
	if p.prepare != nil {
		if m := b.once([][]string{p.prepare(exports[0]), p.prepare(exports[1])}); m.err != nil {
			return m.String(), b.limit
		}
	}
	m := b.measure(p.command(exports[0]), p.command(exports[1]))
	if m.err != nil {
		return m.String(), b.limit
	}
	worst := 0.0
	for k, want := range []*big.Rat{bounds[0], number.Neg(bounds[1])} { // MPS holds a maximum negated
		solution, _ := os.ReadFile(exports[k] + solutionSuffix) // most peers write none
		_ = os.Remove(exports[k] + solutionSuffix)
		match := regexp.MustCompile(p.answer).FindStringSubmatch(m.outputs[k] + string(solution))
		if match == nil {
			return m.String() + ", no answer", b.limit
		}
		got, ok := new(big.Rat).SetString(match[1])
		if !ok {
			return m.String() + ", no answer", b.limit
		}
		worst = max(worst, math.Abs(number.Float(number.Sub(got, want))))
	}
	const printedDigits = 1e-8 // lp_solve prints no more
	switch {
	case worst == 0:
		return m.String() + ", exact", m.time
	case worst <= printedDigits:
		return m.String() + ", right", m.time
	}
	return fmt.Sprintf("%s, off by %.0e", m, worst), m.time
}
