package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

type gainCommand struct {
	command.SolveFlags
	states, only []string
}

func newGainCommand() *cobra.Command {
	var c gainCommand
	cmd := &cobra.Command{
		Use:   "gain MODEL",
		Short: "Find what each component buys: the bounds without it",
		Long: `Solve the model again without each component in turn, to see whether a redundant
unit buys anything in the worst case. A component is taken out by holding it
down; for one with named states, --state says which state means "absent".

` + command.ModelHelp,
		Example: `  relbound gain power.yaml
  relbound gain diodes.yaml --state open
  relbound gain plant.xml --only pump1,pump2 --format csv`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.Add(cmd)
	cmd.Flags().StringSliceVar(&c.states, "state", nil, "hold each component that has the state `S` in it; may be a list")
	cmd.Flags().StringSliceVar(&c.only, "only", nil, "take out only these `COMPONENTS`")
	c.Model.CompleteStates(cmd, "state")
	c.Model.CompleteComponents(cmd, "only")
	return cmd
}

func (c *gainCommand) run(cmd *cobra.Command, files []string) error {
	m, err := c.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	holds, err := gain.Holds(m, c.only, c.states)
	if err != nil {
		return err
	}
	whole, err := c.Solver.Solve(cmd, m)
	if err != nil {
		return err
	}
	parts, unfinished := c.parts(cmd, m, whole, holds)
	if unfinished != nil && !errors.Is(unfinished, diag.ErrLimit) {
		return unfinished
	}
	switch w := cmd.OutOrStdout(); c.Format {
	case command.FormatJSON:
		err = output.JSON(w, struct {
			answer.Answer
			Components []partJSON `json:"components"`
		}{partsAnswer(m, whole, parts), partsJSON(m, whole, parts)})
	case command.FormatCSV:
		err = writePartsCSV(cmd, m, whole, parts)
	default:
		writeGainTable(w, m, whole, parts)
	}
	return cmp.Or(err, exitForAll(m, whole, parts, unfinished))
}

// parts solves the model under the holds. An infeasible one has no parts, and is still a result.
func (c *gainCommand) parts(cmd *cobra.Command, m *model.Model, whole *lp.Result, holds []gain.Hold) ([]gain.Part, error) {
	if whole.Status == lp.Infeasible {
		return nil, nil
	}
	progress := command.StartProgress(cmd)
	defer progress.Stop()
	return gain.Components(cmd.Context(), m, holds, c.Solver.Reporting(progress))
}

func writeGainTable(w io.Writer, m *model.Model, whole *lp.Result, parts []gain.Part) {
	writeDecision(w, m, whole)
	writeHeading(w, m)
	if whole.Status == lp.Infeasible {
		output.Line(w, "%s", summary.Verdict(m, whole))
		output.Line(w, "'relbound solve' shows what conflicts.")
		return
	}
	writePartsTable(w, m, whole, parts)
	fmt.Fprintln(w)
	writeGroups(w, m)
	output.Line(w, "Gain: how much better the worst case is with the component than with it held failed.")
	output.Line(w, "All bounds were verified in exact arithmetic.")
	output.Line(w, "%s", summary.Engine(gain.Engine(whole, parts)))
	writeNotes(w, m)
}

// exitForAll is command.ExitForResult where an enclosure among the parts, or the limit that left
// some work unfinished, is a limit reached as well. A target still decides alone.
func exitForAll(m *model.Model, whole *lp.Result, parts []gain.Part, unfinished error) error {
	exit := command.ExitForResult(m, whole)
	switch {
	case unfinished != nil && answer.Decide(m, whole) != "":
		return command.Exitf(command.Status(command.ExitCode(exit)), "%w", unfinished)
	case unfinished != nil:
		return unfinished
	case exit == nil && answer.Decide(m, whole) == "" && slices.ContainsFunc(parts, enclosed):
		return command.ExitLimit
	}
	return exit
}

func enclosed(part gain.Part) bool { return part.Without.Status == lp.Enclosed }

// partsAnswer is the answer for the whole model, with a notice on the first part whose decimals are
// out of range.
func partsAnswer(m *model.Model, whole *lp.Result, parts []gain.Part) answer.Answer {
	a := answer.New(m, whole)
	for _, part := range parts {
		without := " without " + part.Name
		if notice := answer.OutOfRange(
			answer.Named{Name: "min" + without, Value: part.Without.Min},
			answer.Named{Name: "independent" + without, Value: part.Without.Independent},
			answer.Named{Name: "max" + without, Value: part.Without.Max},
			answer.Named{Name: "the gain of " + part.Name, Value: part.Gain(m, whole, m.Worst())},
		); notice != nil {
			a.Notices = append(a.Notices, notice...)
			break
		}
	}
	return a
}

// partJSON is a component or a fact, and the bounds without it.
type partJSON struct {
	Name    string         `json:"name"`
	State   string         `json:"state,omitempty"`
	Without answer.Bounds  `json:"without"`
	Gain    *output.Number `json:"gain"`
	// GainRange encloses a gain that is not known exactly.
	GainRange []*output.Number `json:"gain_range,omitempty"`
}

func partsJSON(m *model.Model, whole *lp.Result, parts []gain.Part) []partJSON {
	list := make([]partJSON, len(parts))
	for k, part := range parts {
		list[k] = partJSON{part.Name, part.State, answer.NewBounds(part.Without), output.Exact(part.Gain(m, whole, m.Worst())), nil}
		if lo, hi := part.GainRange(m, whole, m.Worst()); lo != nil && list[k].Gain == nil {
			list[k].GainRange = []*output.Number{output.Exact(lo), output.Exact(hi)}
		}
	}
	return list
}

// writePartsCSV writes the whole model as a first row, which leaves out nothing.
func writePartsCSV(cmd *cobra.Command, m *model.Model, whole *lp.Result, parts []gain.Part) error {
	output.Notes(cmd.ErrOrStderr(), partsAnswer(m, whole, parts).Notices)
	var rows [][]string
	for _, part := range append([]partJSON{{Without: answer.NewBounds(whole)}}, partsJSON(m, whole, parts)...) {
		rows = append(rows, slices.Concat([]string{part.Name, part.State, m.Quantity()}, part.Without.Cells(), part.Gain.Cells(), []string{string(part.Without.Engine)}))
	}
	header := slices.Concat([]string{"without", "state", "quantity"}, answer.BoundsColumns(), []string{"gain_exact", "gain_decimal", "engine"})
	return output.WriteCSV(cmd.OutOrStdout(), header, rows)
}

func writePartsTable(w io.Writer, m *model.Model, whole *lp.Result, parts []gain.Part) {
	header, rows := summary.Gains(m, whole, gain.Ranked(m, whole, parts))
	output.Table(w, header, rows)
	if whole.Status == lp.Enclosed || slices.ContainsFunc(parts, enclosed) {
		output.Line(w, "A limit was reached: a bound marked ≥ or ≤ is proved, but may not be attained.")
	} else if whole.Status == lp.Tight || slices.ContainsFunc(parts, func(p gain.Part) bool { return p.Without.Status == lp.Tight }) {
		output.Line(w, "A bound marked ≥ or ≤ is proved, and tight: a distribution comes within --gap of it.")
	}
}
