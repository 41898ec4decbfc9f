package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/export"
)

type exportCommand struct {
	model       command.ModelFlags
	to          command.ToFlag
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

` + command.ModelHelp,
		Example: `  relbound export power.yaml --format lp | lp_solve -S3
  relbound export power.yaml --to max --format cplex --out power.lp`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.model.Add(cmd)
	c.to.Add(cmd)
	command.AddChoiceFlag(cmd, &c.format, "format", "file format", string(export.LP), string(export.CPLEX), string(export.MPS))
	cmd.Flags().StringVar(&c.out, "out", "", "write to `FILE` instead of standard output")
	return cmd
}

func (c *exportCommand) run(cmd *cobra.Command, files []string) error {
	m, err := c.model.Load(cmd, files)
	if err != nil {
		return err
	}
	if err := command.CheckOutput(c.out, problem.Of(m).Files); err != nil {
		return err
	}
	var notices []string
	err = command.WriteTo(cmd, c.out, func(w io.Writer) (err error) {
		notices, err = export.Write(cmd.Context(), w, m, c.to.Sense(m), export.Format(c.format))
		return err
	})
	if err != nil {
		return err
	}
	output.Notes(cmd.ErrOrStderr(), append(m.Notices(), notices...))
	return nil
}
