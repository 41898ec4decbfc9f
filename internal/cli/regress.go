package cli

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/modelfile"
	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/internal/regress"
)

type testCommand struct {
	solver        command.SolverFlags
	limits        command.ModelFlags
	format, junit string
	update        bool
	jobs          int
}

func newTestCommand() *cobra.Command {
	var c testCommand
	cmd := &cobra.Command{
		Use:   "test PATH...",
		Short: "Compare models with the answers that they expect",
		Long: `Solve each model and compare it, exactly, with its "expect". A PATH is a file, a
folder or a glob. A model without "expect" is skipped, but a folder with nothing
to test is a failure, as is a model that cannot be read or solved.

--update writes the answers into the models instead, and adds "expect" where
there is none. It keeps comments, layout and encoding.`,
		Example: `  relbound test models/
  relbound test models/ --junit results.xml
  relbound test power.yaml --update`,
		Args: command.NeedArgs("PATH"),
		RunE: c.run,
	}
	c.solver.Add(cmd)
	c.limits.AddLimits(cmd)
	command.AddFormatFlag(cmd, &c.format)
	cmd.Flags().BoolVar(&c.update, "update", false, `rewrite each "expect" that does not hold`)
	cmd.Flags().StringVar(&c.junit, "junit", "", "also write the results to `FILE` as JUnit XML")
	cmd.Flags().IntVar(&c.jobs, "jobs", 0, "test `N` models at a time (default: one for each core)")
	return cmd
}

func (c *testCommand) run(cmd *cobra.Command, args []string) error {
	if min(c.jobs, c.limits.MaxPoints, c.limits.MaxNodes) < 0 {
		return command.Usagef("--jobs, --max-points and --max-nodes cannot be negative")
	}
	if err := command.CheckOutput(c.junit, args); err != nil {
		return err
	}
	options := regress.Options{
		Read:   modelfile.Options{Stdin: cmd.InOrStdin(), Limits: problem.Limits{Points: c.limits.MaxPoints, Nodes: c.limits.MaxNodes}},
		Solve:  c.solver.Options(),
		Update: c.update,
	}
	progress := command.StartProgress(cmd)
	outcomes, err := regress.Run(cmd.Context(), args, options, cmp.Or(c.jobs, runtime.GOMAXPROCS(0)), progress.Set)
	progress.Stop()
	if err != nil {
		return err
	}
	if err := c.write(cmd.OutOrStdout(), outcomes); err != nil {
		return err
	}
	if count := regress.Count(outcomes); count[regress.Failed]+count[regress.Broken] > 0 {
		return command.ExitFailed
	}
	return nil
}

func (c *testCommand) write(w io.Writer, outcomes []regress.Outcome) (err error) {
	switch {
	case c.junit == "-":
		return regress.WriteJUnit(w, outcomes)
	case c.format == command.FormatJSON:
		err = writeOutcomesJSON(w, outcomes)
	case c.format == command.FormatCSV:
		err = writeOutcomesCSV(w, outcomes)
	default:
		writeOutcomes(w, outcomes)
	}
	if err != nil || c.junit == "" {
		return err
	}
	return output.WriteFile(c.junit, func(w io.Writer) error { return regress.WriteJUnit(w, outcomes) })
}

func writeOutcomes(w io.Writer, outcomes []regress.Outcome) {
	labels := map[regress.Verdict]string{
		regress.Passed: "ok", regress.Failed: "FAIL", regress.Broken: "ERROR", regress.Updated: "updated", regress.Skipped: "skipped",
	}
	for _, o := range outcomes {
		output.Line(w, "%-7s %s", labels[o.Verdict], o.Path)
		for _, line := range o.Lines() {
			output.Line(w, "        %s", line)
		}
	}
	count := regress.Count(outcomes)
	totals := []string{fmt.Sprintf("%d passed", count[regress.Passed]), fmt.Sprintf("%d failed", count[regress.Failed]+count[regress.Broken])}
	for _, verdict := range []regress.Verdict{regress.Updated, regress.Skipped} {
		if count[verdict] > 0 {
			totals = append(totals, fmt.Sprintf("%d %s", count[verdict], verdict))
		}
	}
	output.Line(w, "%s", strings.Join(totals, ", "))
}

func writeOutcomesJSON(w io.Writer, outcomes []regress.Outcome) error {
	type difference struct {
		Key        string         `json:"key"`
		Expected   *output.Number `json:"expected"`
		Got        *output.Number `json:"got"`
		Difference *output.Number `json:"difference"`
	}
	type test struct {
		Model       string          `json:"model"`
		Status      regress.Verdict `json:"status"`
		Reason      string          `json:"reason,omitempty"`
		Differences []difference    `json:"differences,omitempty"`
	}
	tests := make([]test, len(outcomes))
	for k, o := range outcomes {
		tests[k] = test{Model: o.Path, Status: o.Verdict, Reason: o.Reason}
		for _, d := range o.Differences {
			tests[k].Differences = append(tests[k].Differences, difference{d.Key, output.Exact(d.Expected), output.Exact(d.Got), output.Exact(d.By())})
		}
	}
	return output.JSON(w, map[string][]test{"tests": tests})
}

// writeOutcomesCSV writes a row for each difference, and one for a model that has none.
func writeOutcomesCSV(w io.Writer, outcomes []regress.Outcome) error {
	var rows [][]string
	for _, o := range outcomes {
		differences := o.Differences
		if differences == nil {
			differences = []regress.Difference{{}}
		}
		for _, d := range differences {
			rows = append(rows, slices.Concat([]string{o.Path, string(o.Verdict), o.Reason, d.Key},
				output.Exact(d.Expected).Cells(), output.Exact(d.Got).Cells(), output.Exact(d.By()).Cells()))
		}
	}
	return output.WriteCSV(w, []string{
		"model", "status", "reason", "key", "expected_exact", "expected_decimal",
		"got_exact", "got_decimal", "difference_exact", "difference_decimal",
	}, rows)
}
