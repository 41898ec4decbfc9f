package cli

import (
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/internal/task/crosscheck"
	"github.com/relbound/relbound/model"
)

// judgeFlags are the flags of the commands that end in a verdict.
type judgeFlags struct {
	model  command.ModelFlags
	solver command.SolverFlags
	to     command.ToFlag
	format string
}

func (f *judgeFlags) add(cmd *cobra.Command) {
	f.to.Add(cmd)
	f.model.Add(cmd)
	f.solver.Add(cmd)
	command.AddFormatFlag(cmd, &f.format)
}

// judge solves the model and compares the candidate with its optimum.
func (f *judgeFlags) judge(cmd *cobra.Command, m *model.Model, c *candidate.Candidate, tolerance *big.Rat) (*judgement, error) {
	result, err := f.solver.Solve(cmd, m)
	if err != nil {
		return nil, err
	}
	ctx, done := f.solver.Stage(cmd, "checking the candidate")
	defer done()
	v, err := crosscheck.Judge(ctx, m, c, result, f.to.Sense(m), tolerance)
	if err != nil {
		return nil, err
	}
	return &judgement{Verdict: v, model: m, result: result, isPath: c.Path != nil, notices: slices.Concat(c.Notices, m.Notices())}, nil
}

type checkCommand struct {
	judgeFlags
	candidate candidateFlags
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	cmd := &cobra.Command{
		Use:   "check MODEL CANDIDATE",
		Short: "Judge someone's distribution or moves against the true optimum",
		Long: `Say whether a candidate fits the model, how far its value is from the proved
optimum, and whether a single θ-move improves it. The exit code is 0 only if
it is optimal.

` + candidateHelp + "\n\n" + command.ModelHelp,
		Example: `  relbound check diodes.yaml published.csv
  relbound check diodes.yaml table.xlsx --column best --to best --tolerance 1e-3`,
		Args: command.NeedArgs("MODEL", "CANDIDATE"),
		RunE: c.run,
	}
	c.add(cmd)
	c.candidate.add(cmd)
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, args []string) error {
	files, file := args[:len(args)-1], args[len(args)-1]
	m, err := c.model.Load(cmd, files)
	if err != nil {
		return err
	}
	given, err := c.candidate.read(cmd, m, file, files)
	if err != nil {
		return err
	}
	j, err := c.judge(cmd, m, given, c.candidate.tolerance.Rat)
	if err != nil {
		return err
	}
	return j.write(cmd, c.format)
}
