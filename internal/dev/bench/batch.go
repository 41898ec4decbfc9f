//go:build linux && (amd64 || arm64)

package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// batch measures many small files, and a sweep over one tree.
func (b *bench) batch() error {
	printHeader("Job", "relbound")
	folder, written := b.path("models"), 0
	if err := os.Mkdir(folder, 0o700); err != nil {
		return err
	}
	for _, count := range []int{10_000, 100_000} {
		for ; written < count; written++ {
			text := fmt.Sprintf("components: {A: 0.%06d, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\n", 999_999-7*written)
			if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("%06d.yaml", written)), []byte(text), 0o600); err != nil {
				return err
			}
		}
		m := b.measure([]string{"sh", "-c", `exec "$0" batch "$1" --format csv >/dev/null`, b.program, folder})
		printRow(fmt.Sprintf("%d files of three components", count), m.String())
	}
	tree := corpus("aralia", "baobab1.xml")
	if _, err := os.Stat(tree); err != nil {
		return fmt.Errorf("set RELBOUND_CORPUS to the folder that holds aralia: %w", err)
	}
	printRow("one solve of baobab1", b.measure([]string{b.program, "solve", tree, "--format", "csv"}).String())
	printRow("a sweep of baobab1 over 100 marginals", b.measure([]string{b.program, "batch", tree, "--vary", "e1=0.9:0.999:0.001", "--format", "csv"}).String())
	return nil
}
