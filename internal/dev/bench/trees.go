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

// corpus returns the path of a file in the corpus of industrial models.
func corpus(names ...string) string {
	path, _ := filepath.Abs(filepath.Join(os.Getenv("RELBOUND_CORPUS"), filepath.Join(names...))) // opening it will tell
	return path
}

// answers returns the cells of a folder's answers.tsv, without the header.
func answers(folder string) (rows [][]string, err error) {
	text, err := os.ReadFile(corpus(folder, "answers.tsv"))
	if err != nil {
		return nil, fmt.Errorf("set RELBOUND_CORPUS to the folder that holds %s: %w", folder, err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		rows = append(rows, strings.Fields(line))
	}
	return rows, nil
}

// trees sets relbound beside SCRAM, which finds the independent value alone. The trees with known
// bounds are summed, and the others shown one by one.
func (b *bench) trees() error {
	rows, err := answers("aralia")
	if err != nil {
		return err
	}
	printHeader("Trees", "relbound", "SCRAM")
	var ours, theirs measurement
	known := 0
	for _, fields := range rows { // file, top, events, min, independent, max
		tree := corpus("aralia", fields[0])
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
	return nil
}

func (m *measurement) add(other measurement) {
	m.time, m.memory, m.err = m.time+other.time, max(m.memory, other.memory), errors.Join(m.err, other.err)
}
