package command

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/render/workbook"
)

// CheckOutput refuses, before any long work, an output file that is one of the inputs or lies in
// no folder. An empty name means that the flag was not given.
func CheckOutput(path string, inputs []string) error {
	if workbook.Named(path) {
		return Usagef("%s is the name of a workbook, and this output is no table; name another file to write", path)
	}
	return CheckTableOutput(path, inputs)
}

// CheckTableOutput is CheckOutput for a table, which may be written as a workbook.
func CheckTableOutput(path string, inputs []string) error {
	if slices.Contains([]string{".xls", ".xlsm", ".xlsb", ".ods"}, strings.ToLower(filepath.Ext(path))) {
		return Usagef("%s names a kind of spreadsheet that is not written; a table can go to .xlsx or .csv", path)
	}
	if path == "" || path == "-" {
		return nil
	}
	target, err := os.Stat(path)
	if err != nil {
		_, err = os.Stat(filepath.Dir(path))
		return outfile.CannotWrite(path, err)
	}
	if target.IsDir() {
		return Usagef("%s is a folder; name a file to write", path)
	}
	for _, input := range inputs {
		if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
			return Usagef("%s is an input, and would be overwritten; name another file to write", path)
		}
	}
	return nil
}

// WriteTo fills the file that --out names, or standard output if that is "-" or nothing.
func WriteTo(cmd *cobra.Command, out string, write func(io.Writer) error) error {
	if out == "" || out == "-" {
		return write(cmd.OutOrStdout())
	}
	return outfile.Write(out, write)
}
