package cli

import (
	"os"
	"path/filepath"

	"github.com/relbound/relbound/internal/output"
)

// checkOutput refuses, before any long work, an output file that is one of the inputs or lies in
// no folder. An empty name means that the flag was not given.
func checkOutput(path string, inputs []string) error {
	if path == "" || path == "-" {
		return nil
	}
	target, err := os.Stat(path)
	if err != nil {
		_, err = os.Stat(filepath.Dir(path))
		return output.CannotWrite(path, err)
	}
	if target.IsDir() {
		return usagef("%s is a folder; name a file to write", path)
	}
	for _, input := range inputs {
		if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
			return usagef("%s is an input, and would be overwritten; name another file to write", path)
		}
	}
	return nil
}
