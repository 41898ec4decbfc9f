package cli

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/marginplot"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/margin"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

type marginCommand struct {
	command.SolveFlags
	plot string
}

func newMarginCommand() *cobra.Command {
	var c marginCommand
	cmd := &cobra.Command{
		Use:   "margin MODEL --target T",
		Short: "Find how much dependence the target can bear",
		Long: `Find the largest beta at which the worst case meets the target: exactly where
that can be done, and else to within 2%. Both sides are verified. Only betas that
the facts allow count, and a group with a beta of its own keeps it. The exit code
is 1 if no beta meets the target.

` + command.ModelHelp,
		Example: `  relbound margin power.yaml --target 0.85
  relbound margin plant.xml --groups ccf --target 1e-4 --plot margin.svg`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.Add(cmd)
	cmd.Flags().StringVar(&c.plot, "plot", "", "draw the worst case against beta in `FILE.svg`")
	return cmd
}

func (c *marginCommand) run(cmd *cobra.Command, files []string) error {
	if c.plot != "" && !strings.EqualFold(filepath.Ext(c.plot), ".svg") {
		return command.Usagef("--plot writes SVG; name a file that ends in .svg")
	}
	m, err := c.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	if err := command.CheckOutput(c.plot, problem.Of(m).Files); err != nil {
		return err
	}
	progress := command.StartProgress(cmd)
	found, err := margin.Find(cmd.Context(), m, c.Solver.Reporting(progress))
	if progress.Stop(); err != nil {
		return err
	}
	switch w := cmd.OutOrStdout(); c.Format {
	case command.FormatJSON:
		err = output.JSON(w, marginDocument(m, found))
	case command.FormatCSV:
		err = writeMarginCSV(w, marginDocument(m, found))
	default:
		writeMarginTable(w, m, found)
	}
	if err == nil && c.plot != "" && !found.Infeasible {
		err = c.draw(cmd, m, found)
	}
	return cmp.Or(err, exitForMargin(found))
}

// draw writes the plot. Its betas have the whole of --timeout again.
func (c *marginCommand) draw(cmd *cobra.Command, m *model.Model, found *margin.Margin) error {
	progress := command.StartProgress(cmd)
	points, err := margin.Curve(cmd.Context(), m, found.Betas(), c.Solver.Reporting(progress))
	if progress.Stop(); err != nil {
		return fmt.Errorf("the plot was not drawn: %w", err)
	}
	return outfile.Write(c.plot, marginplot.Chart(m, points).WriteSVG)
}

func exitForMargin(found *margin.Margin) error {
	switch {
	case found.Infeasible:
		return command.ExitInfeasible
	case found.Limit != "":
		return command.ExitLimit
	case found.Safe == nil:
		return command.ExitFailed
	}
	return nil
}

type marginJSON struct {
	Name     string         `json:"name"`
	Quantity string         `json:"quantity"`
	Given    string         `json:"given,omitempty"`
	Status   string         `json:"status"`
	Verified bool           `json:"verified"`
	Target   *output.Number `json:"target"`
	Safe     *output.Number `json:"safe"`
	Unsafe   *output.Number `json:"unsafe"`
	Least    *output.Number `json:"least,omitempty"` // the smallest beta that the facts allow, unless that is 0
	Engine   lp.Engine      `json:"engine"`
	Limit    string         `json:"limit,omitempty"`
	Notices  []string       `json:"notices,omitempty"`
}

func marginDocument(m *model.Model, found *margin.Margin) marginJSON {
	d := marginJSON{
		Name: m.Name(), Quantity: m.Quantity(), Given: answer.Condition(m), Status: string(found.Status()), Verified: true,
		Target: output.Exact(m.Target()), Safe: output.Exact(found.Safe), Unsafe: output.Exact(found.Unsafe),
		Engine: found.Engine, Limit: found.Limit, Notices: margin.Notices(m),
	}
	if found.Restricted() {
		d.Least = output.Exact(found.Least)
	}
	d.Notices = append(d.Notices, answer.OutOfRange(answer.Named{Name: "target", Value: m.Target()}, answer.Named{Name: "safe", Value: found.Safe},
		answer.Named{Name: "unsafe", Value: found.Unsafe}, answer.Named{Name: "least", Value: found.Least})...)
	return d
}

func writeMarginCSV(w io.Writer, d marginJSON) error {
	header := []string{"name", "quantity", "status"}
	for _, value := range []string{"target", "safe", "unsafe", "least"} {
		header = append(header, value+"_exact", value+"_decimal")
	}
	row := slices.Concat([]string{d.Name, d.Quantity, d.Status}, d.Target.Cells(), d.Safe.Cells(), d.Unsafe.Cells(), d.Least.Cells(),
		[]string{d.Limit, strings.Join(d.Notices, "; "), string(d.Engine)})
	return output.WriteCSV(w, append(header, "reason", "notices", "engine"), [][]string{row})
}

func writeMarginTable(w io.Writer, m *model.Model, found *margin.Margin) {
	output.Line(w, "Target %s %s", number.Decimal(m.Target()), marginSentence(found))
	if found.Restricted() {
		output.Line(w, "What is known rules out every beta below %s.", number.Value(found.Least))
	}
	fmt.Fprintln(w)
	writeHeading(w, margin.Unlimited(m))
	if found.Infeasible {
		output.Line(w, "'relbound solve' shows what conflicts.")
		return
	}
	output.Table(w, []string{"Beta", "Worst " + answer.Label(m), "Target"}, marginRows(m, found))
	fmt.Fprintln(w)
	output.Line(w, "Beta is the share of probability that dependence may rearrange.")
	output.Line(w, "%s", summary.Engine(found.Engine))
	output.Line(w, "Every row was verified in exact arithmetic.")
	if found.Limit != "" {
		output.Line(w, "Cut short: %s.", found.Limit)
	}
	output.Notes(w, margin.Notices(m))
}

func marginSentence(found *margin.Margin) string {
	const shortFraction = 9 // characters
	safe := func() string { return strings.TrimPrefix(number.Down.Decimal(found.Safe), "≈") }
	unsafe := func() string { return strings.TrimPrefix(number.Up.Decimal(found.Unsafe), "≈") }
	switch {
	case found.Infeasible:
		return "undecided: no distribution fits the model, at any beta."
	case found.Exact() && (safe() == unsafe() || len(found.Safe.RatString()) <= shortFraction): // any other is rounded to each side
		return fmt.Sprintf("met up to beta %s, and missed above it.", number.Value(found.Safe))
	case found.Safe != nil && found.Unsafe != nil:
		return fmt.Sprintf("met up to beta %s, and missed from %s.", safe(), unsafe())
	case found.Limit == "" && found.Safe != nil:
		return "met at every beta, up to 1."
	case found.Limit == "":
		return "missed at every beta."
	case found.Safe != nil:
		return fmt.Sprintf("met up to beta %s, and undecided above it.", safe())
	case found.Unsafe != nil:
		return fmt.Sprintf("missed from beta %s, and undecided below it.", unsafe())
	}
	return "undecided at every beta."
}

// marginRows lists the two ends, and the betas that prove the margin.
func marginRows(m *model.Model, found *margin.Margin) (rows [][]string) {
	betas := slices.DeleteFunc([]*big.Rat{found.Least, found.Safe, found.Unsafe, number.Int(1)}, func(beta *big.Rat) bool { return beta == nil })
	for _, beta := range slices.CompactFunc(betas, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
		decision, value := answer.Undecided, "not computed"
		switch {
		case found.Safe != nil && beta.Cmp(found.Safe) <= 0:
			decision = answer.Met
		case found.Unsafe != nil && beta.Cmp(found.Unsafe) >= 0:
			decision = answer.Missed
		}
		switch point := found.At(beta); {
		case point == nil:
		case point.Exact():
			value = number.Decimal(point.Bound)
		case decision == answer.Missed && point.Attained != nil:
			value = answer.Briefly(point.Attained, -m.Worst(), limitDigits)
		default:
			value = answer.Briefly(point.Bound, m.Worst(), limitDigits)
		}
		rows = append(rows, []string{number.Decimal(beta), value, string(decision)})
	}
	return rows
}
