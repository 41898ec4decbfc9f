//go:build linux && (amd64 || arm64)

package main

import (
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// solved is a measured run of relbound solve.
type solved struct {
	measurement
	bounds [2]*big.Rat
}

// solve measures both bounds, the independent value and the proof. It is an error unless they
// were verified and, where they are given, are the expected ones.
func (b *bench) solve(expect [2]*big.Rat, arguments ...string) (solved, error) {
	s := solved{measurement: b.measure(append([]string{b.program, "solve", "--format", "json"}, arguments...))}
	var answer struct {
		Verified bool
		Min, Max struct{ Exact *big.Rat }
	}
	if s.err != nil || json.Unmarshal([]byte(s.outputs[0]), &answer) != nil || !answer.Verified {
		return s, fmt.Errorf("%v has no verified answer (%s)", arguments, s.measurement)
	}
	s.bounds = [2]*big.Rat{answer.Min.Exact, answer.Max.Exact}
	for k, want := range expect {
		if want != nil && want.Cmp(s.bounds[k]) != 0 {
			return s, fmt.Errorf("%v gives %v, not %v", arguments, s.bounds[k], want)
		}
	}
	return s, nil
}

// solveFile is solve against the model's own expect.
func (b *bench) solveFile(file string) (solved, error) {
	m, err := model.Load(file)
	if err != nil {
		return solved{}, err
	}
	var expect [2]*big.Rat
	if e := problem.Of(m).Expect; e != nil {
		expect = [2]*big.Rat{e.Min, e.Max}
	}
	return b.solve(expect, file)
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
	path := b.measure([]string{"sh", "-c", `"$0" path "$1" --format json >/dev/null`, b.program, sample("marginals-200")})
	printRow("the θ-path of marginals-200", path.String())
	return path.err
}
