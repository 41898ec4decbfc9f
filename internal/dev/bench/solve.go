//go:build linux && (amd64 || arm64)

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// solved is a measured run of relbound solve.
type solved struct {
	measurement
	status           string
	bounds, attained [2]*big.Rat // nil for a side without a witness
}

// exitLimit is relbound's exit code for an enclosure.
const exitLimit = 4

// enclose measures both bounds, the independent value and the proof. It is an error unless they
// were verified and enclose the expected ones, where those are given.
func (b *bench) enclose(expect [2]*big.Rat, arguments ...string) (solved, error) {
	s := solved{measurement: b.measure(append([]string{b.program, "solve", "--format", "json"}, arguments...))}
	if exit, ok := errors.AsType[*exec.ExitError](s.err); ok && exit.ExitCode() == exitLimit {
		s.err = nil
	}
	type sides struct{ Min, Max struct{ Exact *big.Rat } }
	var answer struct {
		sides
		Status   string
		Verified bool
		Attained sides
	}
	if s.err != nil || json.Unmarshal([]byte(s.outputs[0]), &answer) != nil || !answer.Verified {
		return s, fmt.Errorf("%v has no verified answer (%s)", arguments, s.measurement)
	}
	if s.status = answer.Status; s.status == "optimal" {
		answer.Attained = answer.sides
	}
	s.bounds = [2]*big.Rat{answer.Min.Exact, answer.Max.Exact}
	s.attained = [2]*big.Rat{answer.Attained.Min.Exact, answer.Attained.Max.Exact}
	for k, want := range expect {
		outward := 2*k - 1
		if want != nil && (want.Cmp(s.bounds[k]) == outward || s.attained[k] != nil && s.attained[k].Cmp(want) == outward) {
			return s, fmt.Errorf("%v proves %v and attains %v, against %v", arguments, s.bounds[k], s.attained[k], want)
		}
	}
	return s, nil
}

// solve is enclose for a model whose bounds must be exact.
func (b *bench) solve(expect [2]*big.Rat, arguments ...string) (solved, error) {
	s, err := b.enclose(expect, arguments...)
	if err == nil && s.status != "optimal" {
		err = fmt.Errorf("%v is %s, not optimal", arguments, s.status)
	}
	return s, err
}

// solveFile is solve against the model's own expect.
func (b *bench) solveFile(file string) (solved, error) {
	expect, err := expected(file)
	if err != nil {
		return solved{}, err
	}
	return b.solve(expect, file)
}

func expected(file string) (expect [2]*big.Rat, err error) {
	m, err := model.Load(file)
	if err == nil && problem.Of(m).Expect != nil {
		expect = [2]*big.Rat{problem.Of(m).Expect.Min, problem.Of(m).Expect.Max}
	}
	return expect, err
}

// result is the status, and for an enclosure the range in which each bound lies.
func (s solved) result() string {
	if s.status == "optimal" {
		return s.status
	}
	cell := func(x *big.Rat) string {
		if x == nil {
			return "no witness"
		}
		return fmt.Sprintf("%.4g", number.Float(x))
	}
	return fmt.Sprintf("%s: min ≈ %s to %s, max ≈ %s to %s", s.status, cell(s.bounds[0]), cell(s.attained[0]), cell(s.attained[1]), cell(s.bounds[1]))
}

// large measures the samples whose whole program no other solver can hold.
func (b *bench) large() error {
	printHeader("Model", "relbound")
	for _, name := range []string{
		"boxed-20", "pairs-20", "marginals-200", "complete-11-strong", "complete-19-weak",
		"complete-40-strong", "complete-40-weak", "mesh-90-strong", "mesh-90-weak",
	} {
		s, err := b.solveFile(sample(name))
		if err != nil {
			return err
		}
		printRow(name, s.String())
	}
	patient := *b
	patient.limit += time.Minute
	grid, err := patient.solveFile(filepath.Join("testdata", "grid-12.yaml"))
	if err != nil {
		return err
	}
	printRow("grid-12, with its independent value", grid.String())
	path := b.measure([]string{"sh", "-c", `"$0" path "$1" --format json >/dev/null`, b.program, sample("marginals-200")})
	printRow("the θ-path of marginals-200", path.String())
	return path.err
}
