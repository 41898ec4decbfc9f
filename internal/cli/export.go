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
	write := func(w io.Writer) (err error) {
		notices, err = export.Write(cmd.Context(), w, m, c.to.sense(m), export.Format(c.format))
		return err
	}
	if c.out == "" || c.out == "-" {
		err = write(cmd.OutOrStdout())
	} else {
		err = output.WriteFile(c.out, write)
	}
	if err != nil {
		return err
	}
	for _, notice := range append(m.Notices(), notices...) {
		output.Line(cmd.ErrOrStderr(), "Note: %s", notice)
	}
	return nil
}
