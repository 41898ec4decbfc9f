package classiccmd

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/task/classic"
)

type flehingerCommand struct {
	static                              staticFlags
	preset, subsystems, plotFile, scale string

	own                 classic.Switching // from the flags
	unreliabilities     []*big.Rat
	units, copies       []int
	target              *big.Rat
	maxUnits, maxCopies int
}

func newFlehingerCommand() *cobra.Command {
	var c flehingerCommand
	cmd := &cobra.Command{
		Use:   "flehinger",
		Short: "Redundancy at various levels, with imperfect detectors and switches",
		Long: `Flehinger (1958) splits a machine of unreliability F into P equally reliable
units in series, and gives each unit M copies, failure detectors and a switch.
This prints the unreliability of the result for each F, P and M. Each is a value
or a list, and the defaults are those of her tables.

With perfect switching it adds the bounds under any dependence. Otherwise it adds
the floor 1 − Sc^P that no redundancy gets below, and the best P.

With --subsystems, the units may all differ. The file is a table with the columns
subsystem, reliability or unreliability, copies, and any of Da, Db, Sa, Sb, Sc.`,
		Example: `  relbound classic flehinger --unreliability 0.8 --units 4 --copies 2
  relbound classic flehinger --unreliability 0.01 --switching paper --plot curves.svg
  relbound classic flehinger --unreliability 0.1 --sc 0.99999 --target 2e-4
  relbound classic flehinger --subsystems subsystems.csv`,
		Args: cobra.NoArgs,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.String("unreliability", "0.8,0.5,0.1,0.01", "probability `F` that the machine fails without redundancy")
	flags.StringP("reliability", "r", "", "probability `R` that it works, in place of --unreliability")
	flags.StringP("units", "p", "1,2,3,4,6,8,12,24", "number `P` of units that it is split into; 1-24 is a range")
	flags.StringP("copies", "m", "1,2,3,4", "number `M` of copies of each unit, the first included")
	command.AddChoiceFlag(cmd, &c.preset, "switching", "values of Da to Sc that are not given", "perfect", "paper")
	flags.String("da", "", "`PROBABILITY` that the machine's detector signals a failure")
	flags.String("db", "", "`PROBABILITY` that it gives no false alarm")
	flags.String("sa", "", "`PROBABILITY` that a switch steps when signalled")
	flags.String("sb", "", "`PROBABILITY` that a switch does not step by itself")
	flags.String("sc", "", "`PROBABILITY` that a switch keeps good contact")
	flags.String("target", "", "list the smallest designs with at most this `UNRELIABILITY`")
	flags.String("max-units", "1000", "most `UNITS` to try for --target and the best P")
	flags.String("max-copies", "100", "most `COPIES` to try for --target")
	flags.StringVar(&c.subsystems, "subsystems", "", "read unequal subsystems from this CSV, JSON or xlsx `FILE`")
	flags.StringVar(&c.plotFile, "plot", "", "draw the curves to this SVG `FILE`")
	command.AddChoiceFlag(cmd, &c.scale, "scale", "scale of both axes of --plot", "log", "linear")
	c.static.add(cmd)
	return cmd
}

func (c *flehingerCommand) run(cmd *cobra.Command, _ []string) error {
	r := &flagReader{flags: cmd.Flags()}
	for i, field := range c.own.Fields() {
		*field = r.probability(strings.ToLower(classic.SwitchingNames[i]))
	}
	if r.given("subsystems") {
		return c.runSubsystems(cmd, r)
	}
	if err := c.read(r); err != nil {
		return err
	}
	result := &flehingerResult{}
	for _, unreliability := range c.unreliabilities {
		m, err := classic.NewMachine(unreliability, c.switching(unreliability))
		if err != nil {
			return err
		}
		done, err := c.static.save(cmd, func() (*classic.Structure, error) { return m.Structure(c.units[0], c.copies[0]) })
		if done {
			return err
		}
		sheet, err := c.tabulate(cmd, m, unreliability)
		if err != nil {
			return err
		}
		result.Rows, result.Machines = append(result.Rows, sheet.rows...), append(result.Machines, sheet)
	}
	if c.plotFile != "" {
		if err := outfile.Write(c.plotFile, result.chart(c.scale == "linear").WriteSVG); err != nil {
			return err
		}
	}
	return c.static.finish(cmd, result)
}

// read reads the flags for a machine of equal units.
func (c *flehingerCommand) read(r *flagReader) error {
	c.unreliabilities = r.probabilities("unreliability")
	if r.given("reliability") {
		r.oneOf("reliability", "unreliability")
		c.unreliabilities = nil
		for _, reliability := range r.probabilities("reliability") {
			c.unreliabilities = append(c.unreliabilities, number.Complement(reliability))
		}
	}
	c.units, c.copies = r.counts("units", classic.MaxUnits), r.counts("copies", classic.MaxCopies)
	c.target = r.probability("target")
	c.maxUnits, c.maxCopies = r.count("max-units", 1, classic.MaxUnits), r.count("max-copies", 1, classic.MaxCopies)
	if r.err != nil {
		return r.err
	}
	if !r.given("max-units") {
		c.maxUnits = max(c.maxUnits, slices.Max(c.units))
	}
	if len(c.unreliabilities)*len(c.copies) > maxFlehingerRows/len(c.units) {
		return diag.Limitf("the lists make more than %s", number.Count(maxFlehingerRows, "row"))
	}
	searches := c.target != nil || !c.switching(c.unreliabilities[0]).Perfect()
	if searches && len(c.unreliabilities)*len(c.copies)*c.maxUnits > maxFlehingerTrials {
		return diag.Limitf("the search would try more than %s; shorten the lists or lower --max-units",
			number.Count(maxFlehingerTrials, "design"))
	}
	if c.static.model != "" {
		r.require(len(c.unreliabilities)*len(c.units)*len(c.copies) == 1, "--model needs one value each of --unreliability, --units and --copies")
		r.require(c.switching(c.unreliabilities[0]).Perfect(), needsPerfectSwitching)
	}
	r.require(c.plotFile != "-", "--plot needs the name of a file")
	return cmp.Or(r.err, command.CheckOutput(c.plotFile, nil))
}

const (
	maxFlehingerRows      = 10_000
	maxFlehingerTrials    = 200_000
	needsPerfectSwitching = "--model needs perfect switching; otherwise the order of events matters, and the structure is not static"
)

// switching returns the five probabilities for a machine or a chain of this unreliability.
func (c *flehingerCommand) switching(unreliability *big.Rat) classic.Switching {
	if c.preset == "paper" {
		return c.own.Or(classic.PaperSwitching(unreliability))
	}
	return c.own.Filled()
}

// tabulate works out all that is asked about one machine.
func (c *flehingerCommand) tabulate(cmd *cobra.Command, m *classic.Machine, unreliability *big.Rat) (*machineSheet, error) {
	switching := c.switching(unreliability)
	sheet := &machineSheet{
		Unreliability: exactFigure(unreliability), Switching: switchingFigures(switching),
		perfect: switching.Perfect(), columns: len(c.copies),
	}
	for _, units := range c.units {
		floor, err := m.Floor(units)
		if err != nil {
			return nil, err
		}
		for _, copies := range c.copies {
			design, err := m.Design(units, copies)
			row := flehingerRow{Unreliability: sheet.Unreliability, designRow: designRowOf(design), Floor: figure(floor)}
			if err == nil && sheet.perfect {
				row.Bounds, err = c.static.bounds(cmd, units*copies, func() (*classic.Structure, error) { return m.Structure(units, copies) })
			}
			if err := cmp.Or(err, cmd.Context().Err()); err != nil {
				return nil, err
			}
			sheet.rows = append(sheet.rows, row)
		}
	}
	return sheet, c.search(cmd.Context(), m, sheet)
}

// search adds the best number of units, and the designs that reach the target.
func (c *flehingerCommand) search(ctx context.Context, m *classic.Machine, sheet *machineSheet) error {
	if !sheet.perfect {
		optima, err := m.BestUnits(ctx, c.copies, c.maxUnits)
		if err != nil {
			return err
		}
		for _, o := range optima {
			sheet.Best = append(sheet.Best, bestRow{designRowOf(o.Design), o.Global})
		}
		sheet.MaxUnits = c.maxUnits
	}
	if c.target == nil {
		return nil
	}
	designs, err := m.Reaching(ctx, c.target, c.maxUnits, c.maxCopies)
	sheet.MaxUnits, sheet.Target = c.maxUnits, &targetSheet{exactFigure(c.target), c.maxCopies, []designRow{}}
	for _, design := range designs {
		sheet.Target.Designs = append(sheet.Target.Designs, designRowOf(design))
	}
	return err
}
