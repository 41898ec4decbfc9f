package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/crosscheck"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

type pathCommand struct {
	judgeFlags
	candidate candidateFlags
	from      string
}

// destination is where a path leads.
type destination struct {
	certificate *verify.Certificate
	name        string // as in "the worst case (min)"
	notices     []string
	engine      lp.Engine
	enclosed    bool // a limit kept the solver from the bound
}

func newPathCommand() *cobra.Command {
	var c pathCommand
	cmd := &cobra.Command{
		Use:   "path MODEL",
		Short: "Show θ-moves that lead from independence to a bound",
		Long: `Show θ-moves that lead from independence, or from a candidate, to the joint
distribution that attains a bound. A θ-move takes the probability θ from two
points and gives it to two others, and changes no marginal. The whole path is
replayed in exact arithmetic before anything is printed.

` + candidateHelp + "\n\n" + command.ModelHelp,
		Example: `  relbound path power.yaml
  relbound path power.yaml --to best --format json
  relbound path diodes.yaml --from published.csv`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	cmd.Flags().StringVar(&c.from, "from", "", "start from this `CANDIDATE`")
	c.candidate.add(cmd)
	c.add(cmd)
	command.PassOverTarget(cmd)
	return cmd
}

func (c *pathCommand) run(cmd *cobra.Command, files []string) error {
	m, err := c.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	start, err := c.start(cmd, m, files)
	if err != nil {
		return err
	}
	end, err := c.destination(cmd, m, start)
	if err != nil {
		return err
	}
	path, err := c.build(cmd, m, start, end)
	if err != nil {
		return err
	}
	if start != nil {
		path.Notices = start.Notices
	}
	path.Notices, path.Engine = slices.Concat(path.Notices, end.notices, m.Notices()), end.engine
	switch w := cmd.OutOrStdout(); c.Format {
	case command.FormatJSON:
		err = path.WriteJSON(cmd.Context(), w)
	case command.FormatCSV:
		if output.Notes(cmd.ErrOrStderr(), path.Notices); c.Solver.Options().Engine == lp.LPSolve {
			output.Line(cmd.ErrOrStderr(), "%s", summary.Engine(end.engine))
		}
		err = path.WriteCSV(cmd.Context(), w)
	default:
		err = writePathTable(cmd, m, path, end)
	}
	if err == nil && end.enclosed {
		return command.ExitLimit
	}
	return err
}

// start returns the candidate to start from, or nil for independence.
func (c *pathCommand) start(cmd *cobra.Command, m *model.Model, files []string) (*crosscheck.Start, error) {
	if !cmd.Flags().Changed("from") {
		if cmd.Flags().Changed("column") || cmd.Flags().Changed("tolerance") {
			return nil, command.Usagef("--column and --tolerance concern a candidate; name it with --from")
		}
		return nil, nil
	}
	given, err := c.candidate.read(cmd, m, c.from, files)
	if err != nil {
		return nil, err
	}
	if given.Path != nil && given.Path.Groups != nil {
		return nil, command.Usagef("--from takes one distribution, and %s has a path for each group", given.File)
	}
	ctx, done := c.Solver.Stage(cmd, "checking the candidate")
	defer done()
	return crosscheck.StartFrom(ctx, m, given, c.candidate.tolerance.Rat)
}

func (c *pathCommand) destination(cmd *cobra.Command, m *model.Model, start *crosscheck.Start) (*destination, error) {
	sense := c.to.Sense(m)
	result, err := c.Solver.Solve(cmd, m)
	if err != nil {
		return nil, err
	}
	if result.Status == lp.Infeasible {
		return nil, command.Exitf(command.ExitInfeasible, "the model is infeasible, so there is nothing for a path to lead to; 'relbound solve' tells why")
	}
	end := &destination{name: boundName(m, sense)}
	if overall := answer.Bound(result, sense); start != nil && problem.Of(m).HasIntervals() {
		if result, err = c.Solver.Solve(cmd, start.Pinned(m)); err != nil {
			return nil, err
		}
		if result.Status == lp.Infeasible {
			return nil, command.Exitf(command.ExitFailed, "no distribution with the candidate's marginals fits the model, and θ-moves cannot change them")
		}
		if answer.Bound(result, sense).Cmp(overall) != 0 {
			end.name += " for the candidate's marginals"
			end.notices = append(end.notices, fmt.Sprintf("The path cannot reach the bound over the whole intervals, %s: "+
				"that takes other marginals than the candidate's, and θ-moves do not change them.", number.Value(overall)))
		}
	}
	end.engine = result.Engine
	side := result.Certificate.Side(sense)
	if side.Attained == nil {
		return nil, command.Exitf(command.ExitLimit, "no distribution was found for a path to lead to (%s)", result.Limit)
	}
	if end.certificate = result.Certificate; !side.Exact() {
		end.enclosed = result.Status == lp.Enclosed
		end.name = "the nearest distribution found to " + end.name
		end.notices = append(end.notices, fmt.Sprintf("The bound itself is only known to lie between the end of the path and %s: %s.",
			number.Value(side.Bound), whyInexact(result)))
	}
	return end, nil
}

func (c *pathCommand) build(cmd *cobra.Command, m *model.Model, start *crosscheck.Start, end *destination) (*pathprint.Verified, error) {
	ctx, done := c.Solver.Stage(cmd, "building and replaying the path")
	defer done()
	if start == nil {
		return pathprint.ToWitness(ctx, m, end.certificate, c.to.Sense(m))
	}
	path, err := start.To(ctx, m, end.certificate, c.to.Sense(m))
	if err != nil {
		return nil, err
	}
	return pathprint.Verify(ctx, m, path, c.to.Sense(m))
}

func writePathTable(cmd *cobra.Command, m *model.Model, path *pathprint.Verified, end *destination) error {
	w := cmd.OutOrStdout()
	writeHeading(w, m)
	output.Line(w, "%s from %s to %s, %s", pathprint.Length(path.Assessment), path.Origin(), end.name, number.Value(path.Value))
	if err := path.WriteTable(cmd.Context(), w); err != nil {
		return err
	}
	fmt.Fprintln(w)
	if err := path.WriteRemarks(cmd.Context(), w); err != nil {
		return err
	}
	output.Line(w, "%s", summary.Engine(end.engine))
	output.Line(w, "Verified: every step is a θ-move, no probability goes negative, and the end fits the model.")
	output.Notes(w, path.Notices)
	return nil
}

// whyInexact says why a bound of a result is not attained.
func whyInexact(result *lp.Result) string {
	return cmp.Or(result.Limit, "that is within --gap, and --gap 0 insists on the optimum")
}

// boundName says which bound is meant, as in "the worst case (min)".
func boundName(m *model.Model, sense model.Sense) string {
	return fmt.Sprintf("the %s case (%s)", answer.Case(m, sense), sense)
}
