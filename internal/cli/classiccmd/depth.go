package classiccmd

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/task/classic"
)

func newDepthCommand() *cobra.Command {
	var static staticFlags
	var level string
	cmd := &cobra.Command{
		Use:   "depth",
		Short: "System-level against unit-level redundancy",
		Long: `Depth compares two ways to use M hot copies of each unit of a series system:
whole copies of the system in parallel, or each unit in parallel with its own
copies. Give a list with a value for each unit, or one value and --units.`,
		Example: `  relbound classic depth --reliability 0.9,0.95,0.99 --copies 2
  relbound classic depth --units 10 --rate 1e-5 --time 8760 --model system.yaml --level system`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return runDepth(cmd, &static, classic.Level(level)) },
	}
	cmd.Flags().StringP("units", "n", "", "number `N` of identical units in series")
	cmd.Flags().StringP("copies", "m", "2", "number `M` of copies of each unit, the first included")
	addUnitFlags(cmd, ", or a list")
	command.AddChoiceFlag(cmd, &level, "level", "the arrangement that --model writes", string(classic.UnitLevel), string(classic.SystemLevel))
	static.add(cmd)
	return cmd
}

func readDepth(cmd *cobra.Command) (classic.Depth, error) {
	r := flagReader{flags: cmd.Flags()}
	d := classic.Depth{Units: r.units(true), Copies: r.count("copies", 1, classic.MaxCopies)}
	count := r.count("units", 1, classic.MaxUnits)
	if r.err != nil {
		return d, r.err
	}
	if len(d.Units) > classic.MaxUnits {
		return d, diag.Limitf("a series may have %s", number.Count(classic.MaxUnits, "unit"))
	}
	r.require(d.Units[0].HasReliability(), "--rate and --mttf need --time")
	if len(d.Units) == 1 {
		r.require(count > 0, "give the number of units in series with --units, or a list with a value for each")
		d.Units = slices.Repeat(d.Units, count)
	}
	r.require(count == 0 || count == len(d.Units), "--units is %d, but the list has %d values", count, len(d.Units))
	return d, r.err
}

func runDepth(cmd *cobra.Command, static *staticFlags, saved classic.Level) error {
	d, err := readDepth(cmd)
	if err != nil {
		return err
	}
	structure := func(level classic.Level) structureFunc {
		return func() (*classic.Structure, error) { return d.Structure(level) }
	}
	if done, err := static.save(cmd, structure(saved)); done {
		return err
	}
	result := &depthResult{Units: len(d.Units), Copies: d.Copies}
	for _, level := range []classic.Level{classic.NoRedundancy, classic.SystemLevel, classic.UnitLevel} {
		chance, err := d.Reliability(level)
		if err != nil {
			return err
		}
		row := depthRow{Level: level, textbook: textbookOf(chance)}
		if row.Bounds, err = static.bounds(cmd, len(d.Units)*d.Copies, structure(level)); err != nil {
			return err
		}
		result.Rows = append(result.Rows, row)
	}
	return static.finish(cmd, result)
}

type depthResult struct {
	Units  int        `json:"units"`
	Copies int        `json:"copies"`
	Rows   []depthRow `json:"rows"`
}

type depthRow struct {
	Level classic.Level `json:"level"`
	textbook
}

func (r *depthResult) csv() (header []string, rows [][]string) {
	for _, row := range r.Rows {
		rows = append(rows, slices.Concat([]string{string(row.Level)}, row.cells()))
	}
	return slices.Concat([]string{"level"}, textbookHeader()), rows
}

func (r *depthResult) table(w io.Writer) {
	var rows [][]string
	for _, row := range r.Rows {
		rows = append(rows, row.lines(string(row.Level))...)
	}
	title := fmt.Sprintf("%s in series, with %d of each.", number.Count(r.Units, "unit"), r.Copies)
	titledTable(w, title, textbookColumns("Redundancy"), rows)
}
