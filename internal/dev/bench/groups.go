//go:build linux && (amd64 || arm64)

package main

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
)

// groups measures industrial trees with many small groups, and one with a large group.
func (b *bench) groups() error {
	rows, err := answers("groups/trees")
	if err != nil {
		return err
	}
	printHeader("Tree", "beta", "relbound", "Result", "With `--gap 0.001`")
	for _, fields := range rows { // tree, top, groups, beta, …
		arguments := []string{corpus(fields[0]), "--groups", corpus("groups/trees", fields[2]), "--beta", fields[3]}
		if fields[1] != "-" {
			arguments = append(arguments, "--top", fields[1])
		}
		s, err := b.enclose([2]*big.Rat{}, arguments...)
		if err != nil {
			return err
		}
		near, err := b.enclose([2]*big.Rat{}, append(arguments, "--gap", "0.001")...)
		if err != nil {
			return err
		}
		printRow(filepath.Base(fields[0]), fields[3], s.String(), s.status, near.String()+", "+near.status)
	}
	text := fmt.Sprintf("import: %q\ndependent:\n", corpus("aralia", "jbd9601.xml"))
	for k := range 16 {
		text += fmt.Sprintf("  - e%d\n", 1+33*k)
	}
	if err := os.WriteFile(b.path("group.yaml"), []byte(text), 0o600); err != nil {
		return err
	}
	s, err := b.solveFile(b.path("group.yaml"))
	if err == nil {
		printRow("jbd9601.xml, one group of 16", "1", s.String(), s.status, "")
	}
	return err
}
