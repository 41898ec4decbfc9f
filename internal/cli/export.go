package cli

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/opb"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/task/export"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

const formatOPB = "opb"

type exportCommand struct {
	model             command.ModelFlags
	to                command.ToFlag
	format, cert, out string
}

func newExportCommand() *cobra.Command {
	var c exportCommand
	cmd := &cobra.Command{
		Use:   "export MODEL",
		Short: "Write a bound's program, or its dual's test, for another solver",
		Long: `Write the linear program whose optimum is one bound of the model, with a
variable for every point of the lattice. The formats are lp (that of lp_solve),
cplex (CPLEX LP) and mps (free MPS). MPS can only minimise, so there a maximum
is written with its objective negated.

With --cert and --format opb, write a pseudo-Boolean formula that is satisfiable
exactly when some point refutes the certificate's dual for that bound.

` + command.ModelHelp,
		Example: `  relbound export power.yaml --format lp | lp_solve -S3
  relbound export power.yaml --to max --format cplex --out power.lp
  relbound export power.yaml --cert proof.json --format opb | clasp`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.model.Add(cmd)
	command.PassOverTarget(cmd)
	c.to.Add(cmd)
	command.AddChoiceFlag(cmd, &c.format, "format", "file format", string(export.LP), string(export.CPLEX), string(export.MPS), formatOPB)
	cmd.Flags().StringVar(&c.cert, "cert", "", "the certificate `FILE` whose dual --format opb tests")
	cmd.Flags().StringVar(&c.out, "out", "", "write to `FILE` instead of standard output")
	return cmd
}

func (c *exportCommand) run(cmd *cobra.Command, files []string) error {
	switch {
	case c.format == formatOPB && c.cert == "":
		return command.Usagef("--format opb needs --cert, a certificate that `relbound solve --cert` wrote")
	case c.format != formatOPB && c.cert != "":
		return command.Usagef("--cert needs --format opb; the linear program does not depend on a certificate")
	case c.cert == input.Stdin && slices.Contains(files, input.Stdin):
		return command.Usagef("only one of MODEL and --cert can come from standard input")
	}
	m, err := c.model.Load(cmd, files)
	if err != nil {
		return err
	}
	if err := command.NeedOneProgram(cmd, m); err != nil {
		return err
	}
	if err := command.CheckOutput(c.out, append([]string{c.cert}, problem.Of(m).Files...)); err != nil {
		return err
	}
	var notices []string
	if c.format == formatOPB {
		err = c.writeFormula(cmd, m)
	} else {
		err = command.WriteTo(cmd, c.out, func(w io.Writer) (err error) {
			notices, err = export.Write(cmd.Context(), w, m, c.to.Sense(m), export.Format(c.format))
			return err
		})
	}
	if err != nil {
		return err
	}
	output.Notes(cmd.ErrOrStderr(), append(m.Notices(), notices...))
	return nil
}

func (c *exportCommand) writeFormula(cmd *cobra.Command, m *model.Model) error {
	r, err := input.Open(c.cert, cmd.InOrStdin())
	if err != nil {
		return err
	}
	defer r.Close()
	certificate, err := verify.ReadCertificate(m, input.Label(c.cert), r)
	if err != nil {
		return err
	}
	formula, err := opb.Encode(problem.Of(m), certificate, c.to.Sense(m))
	if err != nil {
		return err
	}
	return command.WriteTo(cmd, c.out, formula.Write)
}
