// Package classiccmd is the command "relbound classic": a subcommand for each family of textbook
// formulas, with its flags and its tables. The formulas themselves are in package classic.
package classiccmd

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/task/classic"
	"github.com/relbound/relbound/lp"
)

// New returns the command with its subcommands.
func New() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "classic",
		Short: "Textbook redundancy formulas, beside the bounds under any dependence",
		Long: `Classic evaluates the textbook formulas for redundancy, which assume that units
fail independently. Where the structure is static, it also proves how far
dependence could move the answer.

Results are exact fractions where a formula is rational, and otherwise have 40
significant digits, of which the table shows the first few after a ≈.`,
		Example: `  relbound classic standby --units 3 --need 2 --reliability 0.9
  relbound classic flehinger --unreliability 0.01 --switching paper`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			var known []string
			for _, sub := range cmd.Commands() {
				known = append(known, sub.Name())
			}
			return fmt.Errorf("unknown subcommand %s; choose one of %s", diag.Quote(args[0]), names.List(known))
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newFlehingerCommand(), newStandbyCommand(), newVotingCommand(),
		newDepthCommand(), newBoundsCommand(), newDynamicCommand())
	return cmd
}

// printable is what a subcommand of classic found. Its JSON form is the value itself.
type printable interface {
	table(w io.Writer)
	csv() (header []string, rows [][]string)
}

func writeResult(cmd *cobra.Command, format string, result printable) error {
	switch w := cmd.OutOrStdout(); format {
	case command.FormatJSON:
		return output.JSON(w, result)
	case command.FormatCSV:
		header, rows := result.csv()
		return output.WriteCSV(w, header, rows)
	default:
		result.table(w)
		return nil
	}
}

// A formula is quick, and its bounds should not delay it much. These limit the components of
// one structure that is solved, and of all together. Others can be written with --model.
const (
	maxSolvedEach  = 500
	maxSolvedTotal = 20_000
)

// staticFlags are the flags of a subcommand whose structure can be a model. They also keep what
// has to be said about the structures that were solved.
type staticFlags struct {
	solver        command.SolverFlags
	format, model string
	noBounds      bool

	solved    int   // components so far
	skipped   bool  // a structure was too large to solve
	shortfall error // if some range is only an enclosure
}

func (f *staticFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.model, "model", "", "write the structure to this model `FILE`; with -, print it in place of the results")
	cmd.Flags().BoolVar(&f.noBounds, "no-bounds", false, "leave out the bounds under any dependence")
	f.solver.Add(cmd)
	command.AddFormatFlag(cmd, &f.format)
	cmd.Flags().SortFlags = false
}

// structureFunc builds a structure when it is needed.
type structureFunc func() (*classic.Structure, error)

// save carries out --model. It reports whether the command is done, or has failed.
func (f *staticFlags) save(cmd *cobra.Command, build structureFunc) (done bool, err error) {
	if f.model == "" {
		return false, nil
	}
	structure, err := build()
	if err != nil {
		return true, err
	}
	err = command.WriteTo(cmd, f.model, func(w io.Writer) error {
		_, err := w.Write(structure.Text())
		return err
	})
	return err != nil || f.model == input.Stdin, err
}

// bounds solves a structure of so many components. It returns nil if that is unwanted or too costly.
func (f *staticFlags) bounds(cmd *cobra.Command, components int, build structureFunc) (*provedRange, error) {
	if f.noBounds {
		return nil, nil
	}
	if components > maxSolvedEach || f.solved+components > maxSolvedTotal {
		f.skipped = true
		return nil, nil
	}
	f.solved += components
	structure, err := build()
	if err != nil {
		return nil, err
	}
	progress := command.StartProgress(cmd)
	defer progress.Stop()
	bounds, err := structure.Bounds(cmd.Context(), f.solver.Reporting(progress))
	if err != nil {
		return nil, err
	}
	f.shortfall = cmp.Or(f.shortfall, enclosureError(bounds))
	return &provedRange{bounds.Status, chanceRangeOf(bounds.Range)}, nil
}

// finish writes the result, and says on standard error where its bounds fall short.
func (f *staticFlags) finish(cmd *cobra.Command, result printable) error {
	if err := writeResult(cmd, f.format, result); err != nil {
		return err
	}
	if f.skipped {
		output.Line(cmd.ErrOrStderr(), "Note: bounds are left out past %d components, or %s in all; write the model with --model and solve that.",
			maxSolvedEach, number.Count(maxSolvedTotal, "component"))
	}
	return f.shortfall
}

// enclosureError returns the error that ends a command if its bounds are only an enclosure.
func enclosureError(b *classic.Bounds) error {
	if b.Status != lp.Enclosed {
		return nil
	}
	return command.Exitf(command.ExitLimit, "only an enclosure: %s", b.Limit)
}
