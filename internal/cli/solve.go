package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/internal/task/modelled"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

type solveCommand struct {
	command.SolveFlags
	cert        string
	path, worth bool
}

// solution is all that solve has found out.
type solution struct {
	model    *model.Model
	result   *lp.Result
	worth    []gain.Part // with --worth
	evidence evidence

	modelled modelled.Value

	conflict    []lp.Constraint // of an infeasible model
	unexplained error           // the limit that ended the search for it

	paths     []witnessPath
	showPaths bool
	// unfinished is a limit that was reached after the bounds were found. They are printed all the same.
	unfinished error
}

func newSolveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Find the lowest and highest value, and prove both",
		Long: `Find the lowest and highest value of the model's quantity over all joint
distributions that fit the model, beside its value under independence. Both
bounds are verified in exact arithmetic before anything is printed.

` + command.ModelHelp,
		Example: `  relbound solve power.yaml --path
  relbound solve power.yaml --cert proof.json --format json
  relbound solve plant.xml --top CoreDamage --timeout 30s`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.Add(cmd)
	cmd.Flags().StringVar(&c.cert, "cert", "", "write the certificate to `FILE`")
	cmd.Flags().BoolVar(&c.path, "path", false, "print the θ-moves that lead from independence to each bound")
	cmd.Flags().BoolVar(&c.worth, "worth", false, "solve again without each known fact, to show what it is worth")
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, files []string) error {
	if c.path && c.Format == command.FormatCSV {
		return command.Usagef("bounds and moves do not fit in one CSV table; for the moves, use relbound path --format csv")
	}
	m, err := c.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	if c.worth && len(problem.Of(m).Facts) == 0 {
		return command.Usagef("--worth weighs the facts under the key known, and this model has none")
	}
	if err := command.CheckOutput(c.cert, problem.Of(m).Files); err != nil {
		return err
	}
	s, err := c.find(cmd, m)
	if err != nil {
		return err
	}
	// The certificate goes first, so that a reader who closes the pipe early does not lose it.
	// If it cannot be saved, the results are still worth printing.
	var unsaved error
	if c.cert != "" && c.cert != "-" {
		unsaved = outfile.Write(c.cert, s.writeCertificate)
	}
	switch w := cmd.OutOrStdout(); {
	case c.cert == "-":
		err = s.writeCertificate(w)
	case c.Format == command.FormatJSON:
		err = s.writeJSON(cmd.Context(), w)
	case c.Format == command.FormatCSV && c.worth:
		err = writePartsCSV(cmd, m, s.result, s.worth)
	case c.Format == command.FormatCSV:
		err = writeAnswer(w, c.Format, answer.New(m, s.result).WithModelled(s.modelled))
	default:
		err = s.writeTable(cmd.Context(), w)
	}
	return cmp.Or(err, unsaved, exitForAll(m, s.result, s.worth, s.unfinished))
}

func (c *solveCommand) find(cmd *cobra.Command, m *model.Model) (s *solution, err error) {
	progress := command.StartProgress(cmd)
	defer progress.Stop()
	ctx, options := cmd.Context(), c.Solver.Reporting(progress)
	s = &solution{model: m, showPaths: c.path}
	if s.result, err = lp.Solve(ctx, m, showingBoundsEarly(cmd, m, progress, options)); err != nil {
		return nil, err
	}
	if problem.Of(m).CommonCauses != nil {
		progress.Set("computing the modelled value")
	}
	if s.modelled, err = modelled.Of(ctx, problem.Of(m), options.Timeout); err != nil {
		return nil, err
	}
	if s.result.Status == lp.Infeasible && c.Format != command.FormatCSV && c.cert != "-" {
		if err := s.findConflict(ctx, options); err != nil {
			return nil, err
		}
	}
	if s.result.Status != lp.Infeasible && c.Format != command.FormatCSV && c.cert != "-" {
		progress.Set("picking out the scenarios")
		if s.evidence, err = findEvidence(ctx, m, s.result); err != nil {
			return nil, err
		}
	}
	if c.worth {
		if s.worth, err = gain.Facts(ctx, m, options); errors.Is(err, diag.ErrLimit) {
			s.unfinished = err
		} else if err != nil {
			return nil, err
		}
	}
	if c.path || problem.Of(m).Points() <= replayedPoints {
		progress.Set("building and replaying the θ-paths")
		switch err := s.findPaths(ctx, options.Timeout); {
		case command.ExitCode(err) != int(command.ExitLimit):
			return s, err
		case c.path:
			s.unfinished = fmt.Errorf("no θ-path: %w", err)
		}
	}
	return s, nil
}

// showingBoundsEarly has the bounds told on a terminal while the independent value is awaited.
func showingBoundsEarly(cmd *cobra.Command, m *model.Model, progress *command.Progress, options lp.Options) lp.Options {
	if terminal := cmd.ErrOrStderr(); output.TerminalWidth(terminal) > 0 {
		options.Early = func(r *lp.Result) {
			progress.Aside(func() {
				output.Line(terminal, "%s: lowest %s, highest %s, verified. The independent value follows.",
					answer.Label(m), answer.Proves(r.Certificate.Min, model.Min), answer.Proves(r.Certificate.Max, model.Max))
			})
		}
	}
	return options
}

func (s *solution) writeCertificate(w io.Writer) error {
	var text bytes.Buffer
	if err := verify.WriteCertificate(&text, s.model, s.result.Certificate); err != nil {
		return err
	}
	_, err := w.Write(output.SafeJSON(text.Bytes()))
	return err
}

func (s *solution) writeJSON(ctx context.Context, w io.Writer) error {
	paths, err := s.pathsJSON(ctx)
	if err != nil {
		return err
	}
	return output.JSON(w, struct {
		answer.Answer
		evidenceJSON
		Conflict []constraintJSON    `json:"conflict,omitempty"`
		Worth    []partJSON          `json:"worth,omitempty"`
		Paths    map[string]pathJSON `json:"paths,omitempty"`
	}{partsAnswer(s.model, s.result, s.worth).WithModelled(s.modelled), s.evidence.json(s.model), s.conflictJSON(), partsJSON(s.model, s.result, s.worth), paths})
}

func writeAnswer(w io.Writer, format string, a answer.Answer) error {
	if format == command.FormatJSON {
		return output.JSON(w, a)
	}
	return output.WriteCSV(w, append(answer.Columns(), answer.LastColumns()...), [][]string{append(a.Cells(), a.LastCells()...)})
}
