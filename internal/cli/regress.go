package cli

import (
	"cmp"
	"io"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/render/testprint"
	"github.com/relbound/relbound/internal/task/regress"
)

type testCommand struct {
	solver        command.SolverFlags
	model         command.ModelFlags
	format, junit string
	update        bool
	jobs          int
}

func newTestCommand() *cobra.Command {
	var c testCommand
	cmd := &cobra.Command{
		Use:   "test PATH...",
		Short: "Compare models with the answers that they expect",
		Long: `Solve each model and compare it, exactly, with its "expect" and its target. A
PATH is a file, a folder or a glob. A model with neither is skipped, but a folder
with nothing to test is a failure, as is a model that cannot be read or solved.

--update writes the answers into the models instead, and adds "expect" where
there is none. It keeps comments, layout and encoding.`,
		Example: `  relbound test models/
  relbound test models/ --junit results.xml
  relbound test trees/ --beta 0.05 --target 1e-3
  relbound test power.yaml --update`,
		Args: command.NeedArgs("PATH"),
		RunE: c.run,
	}
	c.solver.Add(cmd)
	c.model.Add(cmd)
	command.AddFormatFlag(cmd, &c.format)
	cmd.Flags().BoolVar(&c.update, "update", false, `rewrite each "expect" that does not hold`)
	cmd.Flags().StringVar(&c.junit, "junit", "", "also write the results to `FILE` as JUnit XML")
	cmd.Flags().IntVar(&c.jobs, "jobs", 0, "test `N` models at a time (default: one for each core)")
	return cmd
}

func (c *testCommand) run(cmd *cobra.Command, args []string) error {
	if min(c.jobs, c.model.MaxPoints, c.model.MaxNodes) < 0 {
		return command.Usagef("--jobs, --max-points and --max-nodes cannot be negative")
	}
	if err := command.CheckOutput(c.junit, append([]string{c.model.Groups}, args...)); err != nil {
		return err
	}
	if c.update && c.model.Event != "" {
		return command.Usagef(`"expect" is for the model's own quantity, so --update does not go with --event`)
	}
	read, err := c.model.Options(cmd)
	if err != nil {
		return err
	}
	options := regress.Options{Read: read, Solve: c.solver.Options(), Update: c.update}
	progress := command.StartProgress(cmd)
	outcomes, err := regress.Run(cmd.Context(), args, options, cmp.Or(c.jobs, runtime.GOMAXPROCS(0)), progress.Set)
	progress.Stop()
	if err != nil {
		return err
	}
	if err := c.write(cmd.OutOrStdout(), outcomes); err != nil {
		return err
	}
	switch count := regress.Count(outcomes); {
	case count[regress.Failed]+count[regress.Broken] > 0:
		return command.ExitFailed
	case count[regress.Undecided] > 0:
		return command.ExitLimit
	}
	return nil
}

func (c *testCommand) write(w io.Writer, outcomes []regress.Outcome) (err error) {
	switch {
	case c.junit == "-":
		return testprint.WriteJUnit(w, outcomes)
	case c.format == command.FormatJSON:
		err = testprint.WriteJSON(w, outcomes)
	case c.format == command.FormatCSV:
		err = testprint.WriteCSV(w, outcomes)
	default:
		testprint.WriteText(w, outcomes)
	}
	if err != nil || c.junit == "" {
		return err
	}
	return outfile.Write(c.junit, func(w io.Writer) error { return testprint.WriteJUnit(w, outcomes) })
}
