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

// judgeFlags are the flags of the commands that concern one of the two bounds.
type judgeFlags struct {
	command.SolveFlags
	to command.ToFlag
}

func (f *judgeFlags) add(cmd *cobra.Command) {
	f.to.Add(cmd)
	f.Add(cmd)
}

// judge solves the model and compares the candidate with its optimum.
func (f *judgeFlags) judge(cmd *cobra.Command, m *model.Model, c *candidate.Candidate, tolerance *big.Rat) (*judgement, error) {
	result, err := f.Solver.Solve(cmd, m)
	if err != nil {
		return nil, err
	}
	ctx, done := f.Solver.Stage(cmd, "checking the candidate")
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
	command.PassOverTarget(cmd)
	c.candidate.add(cmd)
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, args []string) error {
	files, file := args[:len(args)-1], args[len(args)-1]
	m, err := c.Model.Load(cmd, files)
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
	return j.write(cmd, c.Format)
}
