package cli

import (
	"context"
	"io"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/internal/render/workbook"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

type climbCommand struct {
	judgeFlags
	options theta.ClimbOptions
	out     string
}

func newClimbCommand() *cobra.Command {
	var c climbCommand
	cmd := &cobra.Command{
		Use:   "climb MODEL",
		Short: "Run Becker's hill climb, and compare its end with the true optimum",
		Long: `Run Becker's hill climb in exact arithmetic: from independence, pick pairs of
points at random and make every θ-move that gains. The end is judged as
'relbound check' would judge it. A climb can stall short of the optimum, and
the exit code is then 1.

` + command.ModelHelp,
		Example: `  relbound climb power.yaml
  relbound climb diodes.yaml --seed 7 --out moves.csv`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.add(cmd)
	command.PassOverTarget(cmd)
	flags := cmd.Flags()
	flags.Uint64Var(&c.options.Seed, "seed", 1, "seed `N` of the random choices")
	flags.IntVar(&c.options.Patience, "patience", 0, "stop after `L` tries without gain (default: try every pair, or 10000 past 512 points)")
	flags.StringVar(&c.out, "out", "", "write the moves to `FILE`, as CSV unless it ends in .json or .xlsx")
	return cmd
}

func (c *climbCommand) run(cmd *cobra.Command, files []string) error {
	if cmd.Flags().Changed("patience") && c.options.Patience < 1 {
		return command.Usagef("--patience must be at least 1")
	}
	m, err := c.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	if err := command.NeedOneProgram(cmd, m); err != nil {
		return err
	}
	if err := command.CheckTableOutput(c.out, problem.Of(m).Files); err != nil {
		return err
	}
	ctx, done := c.Solver.Stage(cmd, "climbing")
	path, stop, err := theta.Climb(ctx, m, c.to.Sense(m), c.options)
	done()
	if err != nil {
		return err
	}
	if err := c.save(cmd, m, path); err != nil {
		return err
	}
	// The arithmetic is exact, so there is nothing to let pass.
	j, err := c.judge(cmd, m, &candidate.Candidate{Path: path}, new(big.Rat))
	if err != nil {
		return err
	}
	if c.out == "-" {
		return j.exit()
	}
	j.climb = &climbJSON{Seed: c.options.Seed, Stopped: stop}
	return j.write(cmd, c.Format)
}

// save writes the moves where --out says. On standard output they take the place of the verdict.
func (c *climbCommand) save(cmd *cobra.Command, m *model.Model, path *theta.Path) error {
	if c.out == "" {
		return nil
	}
	moves, err := pathprint.Verify(cmd.Context(), m, path, c.to.Sense(m))
	if err != nil {
		return err
	}
	write := moves.WriteCSV
	if workbook.Named(c.out) {
		write = func(ctx context.Context, w io.Writer) error {
			return workbook.FromCSV(w, func(w io.Writer) error { return moves.WriteCSV(ctx, w) })
		}
	}
	if strings.EqualFold(filepath.Ext(c.out), ".json") || c.out == "-" && c.Format == command.FormatJSON {
		write = moves.WriteJSON
	}
	return command.WriteTo(cmd, c.out, func(w io.Writer) error { return write(cmd.Context(), w) })
}
