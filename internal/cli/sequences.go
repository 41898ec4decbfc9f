package cli

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/internal/task/sequences"
	"github.com/relbound/relbound/model"
)

type sequencesCommand struct{ command.SolveFlags }

func newSequencesCommand() *cobra.Command {
	var c sequencesCommand
	cmd := &cobra.Command{
		Use:   "sequences MODEL",
		Short: "Find the bounds of every sequence of the event trees",
		Long: `Solve each sequence of a model's event trees. The values are probabilities given
the initiator; where that has a frequency, the table also gives the highest
frequency of the sequence. A target and a timeout apply to each sequence. The
exit code is the first of 2, 3, 1 and 4 that any sequence has.

MODEL is one or more Open-PSA files, or a YAML file that imports them.`,
		Example: `  relbound sequences plant.xml
  relbound sequences plant.xml --groups ccf --beta 0.05 --format csv
  relbound solve plant.xml --sequence S4 --sequence S7`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.Add(cmd)
	// These go with any model, and can only be refused here.
	for _, name := range []string{"top", "event", "sequence", "terminals", "up", "down", "node-up", "node-down"} {
		cmd.Flags().Lookup(name).Hidden = true
	}
	return cmd
}

func (c *sequencesCommand) run(cmd *cobra.Command, files []string) error {
	if c.Model.Top != "" || c.Model.Event != "" || c.Model.Sequences != nil {
		return command.Usagef("--top, --event and --sequence choose one quantity; for that, use relbound solve")
	}
	read, err := c.reader(cmd, files)
	if err != nil {
		return err
	}
	m, err := read("")
	if err != nil {
		return err
	}
	progress := command.StartProgress(cmd)
	rows, err := sequences.Solve(cmd.Context(), m, read, c.Solver.Reporting(progress))
	if progress.Stop(); err != nil {
		return err
	}
	switch w := cmd.OutOrStdout(); c.Format {
	case command.FormatJSON:
		err = output.JSON(w, struct {
			Sequences []sequenceJSON `json:"sequences"`
		}{sequencesJSON(rows)})
	case command.FormatCSV:
		err = writeSequencesCSV(w, rows)
	default:
		writeSequencesTable(w, m, rows)
	}
	return cmp.Or(err, exitForSequences(rows))
}

// reader returns a function that reads the model of one sequence, or of all for "".
func (c *sequencesCommand) reader(cmd *cobra.Command, files []string) (func(sequence string) (*model.Model, error), error) {
	options, err := c.Model.Options(cmd)
	var stdin []byte
	if err == nil && slices.Contains(files, input.Stdin) {
		stdin, err = input.Read(input.Stdin, options.Stdin)
	}
	return func(sequence string) (*model.Model, error) {
		own := options
		if stdin != nil {
			own.Stdin = bytes.NewReader(stdin)
		}
		if own.AllSequences = sequence == ""; sequence != "" {
			own.Sequences = []string{sequence}
		}
		return load.Model(own, files...)
	}, err
}

func exitForSequences(rows []sequences.Row) error {
	seen := map[int]bool{}
	for _, row := range rows {
		if row.Err != nil {
			seen[command.ExitCode(row.Err)] = true
		} else {
			seen[command.ExitCode(command.ExitForResult(row.Model, row.Result))] = true
		}
	}
	for _, status := range []command.Status{command.ExitBadInput, command.ExitInfeasible, command.ExitFailed, command.ExitLimit} {
		if seen[int(status)] {
			return status
		}
	}
	return nil
}

type sequenceJSON struct {
	Initiator string         `json:"initiator"`
	Frequency *output.Number `json:"frequency"`
	answer.Answer
}

func sequencesJSON(rows []sequences.Row) []sequenceJSON {
	list := make([]sequenceJSON, len(rows))
	for k, row := range rows {
		var a answer.Answer
		if row.Err != nil {
			a.Quantity, a.Status, a.Error = row.Model.Quantity(), "error", row.Err.Error()
		} else {
			a = answer.New(row.Model, row.Result).WithModelled(row.Modelled)
		}
		a.Name = row.Name
		list[k] = sequenceJSON{row.Initiator, output.Exact(row.Frequency), a}
	}
	return list
}

func writeSequencesCSV(w io.Writer, rows []sequences.Row) error {
	var cells [][]string
	for _, s := range sequencesJSON(rows) {
		cells = append(cells, slices.Concat([]string{s.Initiator}, s.Frequency.Cells(), s.Cells(), s.LastCells()))
	}
	return output.WriteCSV(w, slices.Concat([]string{"initiator", "frequency_exact", "frequency_decimal"}, answer.Columns(), answer.LastColumns()), cells)
}
