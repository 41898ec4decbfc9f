//go:build linux && (amd64 || arm64)

package main

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// aralia returns the path of a file of the Aralia fault trees.
func aralia(name string) (string, error) {
	corpus := os.Getenv("RELBOUND_CORPUS")
	if corpus == "" {
		return "", errors.New("set RELBOUND_CORPUS to the folder that holds aralia/")
	}
	return filepath.Abs(filepath.Join(corpus, "aralia", name))
}

// trees sets relbound beside SCRAM, which finds the independent value alone. The trees with known
// bounds are summed, and the others shown one by one.
func (b *bench) trees() error {
	file, err := aralia("answers.tsv")
	if err != nil {
		return err
	}
	answers, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	printHeader("Trees", "relbound", "SCRAM")
	var ours, theirs measurement
	known := 0
	for _, line := range strings.Split(strings.TrimSpace(string(answers)), "\n")[1:] {
		fields := strings.Fields(line) // file, top, events, min, independent, max
		tree := filepath.Join(filepath.Dir(file), fields[0])
		lowest, _ := new(big.Rat).SetString(fields[3])
		highest, ok := new(big.Rat).SetString(fields[5])
		s, err := b.solve([2]*big.Rat{lowest, highest}, tree)
		if err != nil {
			return err
		}
		scram := b.measure([]string{"scram", "--bdd", "--probability", "true", "--limit-order", "1", "-o", os.DevNull, tree})
		if !ok {
			printRow(fmt.Sprintf("%s: %s to %s", fields[0], s.bounds[0].RatString(), s.bounds[1].RatString()), s.String(), scram.String())
			continue
		}
		known++
		ours.add(s.measurement)
		theirs.add(scram)
	}
	printRow("the "+strconv.Itoa(known)+" with known bounds: total time, largest peak", ours.String(), theirs.String())
	return b.treesWithMore()
}

func (m *measurement) add(other measurement) {
	m.time, m.memory, m.err = m.time+other.time, max(m.memory, other.memory), errors.Join(m.err, other.err)
}

// treesWithMore measures trees of which more is known than their marginals.
func (b *bench) treesWithMore() error {
	facts, group := "known:\n", "dependent:\n"
	for k := range 5 {
		facts += fmt.Sprintf("  - P(e%d=down and e%d=down) = 0.00%d\n", 1+4*k, 2+7*k, 1+k)
	}
	for k := range 16 {
		group += fmt.Sprintf("  - e%d\n", 1+33*k)
	}
	for _, c := range []struct{ tree, label, known string }{
		{"baobab1.xml", "five pair facts", facts}, {"jbd9601.xml", "a dependent group of 16 of its 533 events", group},
	} {
		tree, err := aralia(c.tree)
		if err != nil {
			return err
		}
		if err := os.WriteFile(b.path("more.yaml"), fmt.Appendf(nil, "import: %q\n%s", tree, c.known), 0o600); err != nil {
			return err
		}
		s, err := b.solveFile(b.path("more.yaml"))
		if err != nil {
			return err
		}
		printRow(c.tree+" with "+c.label, s.String(), "")
	}
	return nil
}
