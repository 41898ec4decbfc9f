package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/export"
	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/internal/problem"
)

type exportCommand struct {
	model       modelFlags
	to          toFlag
	format, out string
}

func newExportCommand() *cobra.Command {
	var c exportCommand
	cmd := &cobra.Command{
		Use:   "export MODEL",
		Short: "Write the linear program of one bound for another solver",
		Long: `Write the linear program whose optimum is one bound of the model, with a
variable for every point of the lattice. The formats are lp (that of lp_solve),
cplex (CPLEX LP) and mps (free MPS). MPS can only minimise, so there a maximum
is written with its objective negated.

` + modelHelp,
		Example: `  relbound export power.yaml --format lp | lp_solve -S3
  relbound export power.yaml --to max --format cplex --out power.lp`,
		Args: needArgs("MODEL"),
		RunE: c.run,
	}
	c.model.add(cmd)
	c.to.add(cmd)
	addChoiceFlag(cmd, &c.format, "format", "file format", string(export.LP), string(export.CPLEX), string(export.MPS))
	cmd.Flags().StringVar(&c.out, "out", "", "write to `FILE` instead of standard output")
	return cmd
}

func (c *exportCommand) run(cmd *cobra.Command, files []string) error {
	m, err := c.model.load(cmd, files)
	if err != nil {
		return err
	}
	if err := checkOutput(c.out, problem.Of(m).Files); err != nil {
		return err
	}
	var notices []string
	err = writeTo(cmd, c.out, func(w io.Writer) (err error) {
		notices, err = export.Write(cmd.Context(), w, m, c.to.sense(m), export.Format(c.format))
		return err
	})
	if err != nil {
		return err
	}
	writeNotes(cmd.ErrOrStderr(), append(m.Notices(), notices...))
	return nil
}

// writeTo fills the file that --out names, or standard output if that is "-" or nothing.
func writeTo(cmd *cobra.Command, out string, write func(io.Writer) error) error {
	if out == "" || out == "-" {
		return write(cmd.OutOrStdout())
	}
	return output.WriteFile(out, write)
}
