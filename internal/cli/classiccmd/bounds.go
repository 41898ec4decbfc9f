package classiccmd

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/classic"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func newBoundsCommand() *cobra.Command {
	var flags command.SolveFlags
	cmd := &cobra.Command{
		Use:   "bounds MODEL",
		Short: "Minimal paths and cuts, and the Esary–Proschan and Litvak–Ushakov bounds",
		Long: `Bounds lists the minimal paths and cuts of a monotone system of two-state
components. It sets the Esary–Proschan and Litvak–Ushakov bounds, which assume
independence, beside the independent value and the proved bounds that do not.

` + command.ModelHelp,
		Example: `  relbound classic bounds bridge.yaml
  relbound classic bounds tree.xml --top TOP --max-sets 100000 --format json`,
		Args: command.NeedArgs("MODEL"),
		RunE: func(cmd *cobra.Command, files []string) error { return runBounds(cmd, files, &flags) },
	}
	cmd.Flags().String("max-sets", strconv.Itoa(classic.DefaultMaxSets), "refuse more than `N` minimal paths, or minimal cuts")
	flags.Add(cmd)
	command.PassOverTarget(cmd)
	return cmd
}

func runBounds(cmd *cobra.Command, files []string, flags *command.SolveFlags) error {
	r := flagReader{flags: cmd.Flags()}
	maxSets := r.count("max-sets", 1, classic.MaxSets)
	if r.err != nil {
		return r.err
	}
	m, err := flags.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	progress := command.StartProgress(cmd)
	c, err := classic.Compare(cmd.Context(), m, maxSets, flags.Solver.Reporting(progress))
	progress.Stop()
	if err != nil {
		return err
	}
	if err := writeResult(cmd, flags.Format, comparisonOf(m, c)); err != nil {
		return err
	}
	output.Notes(cmd.ErrOrStderr(), m.Notices())
	if c.Proved == nil {
		return command.ExitInfeasible
	}
	return enclosureError(c.Proved)
}

type comparisonResult struct {
	Name     string          `json:"name"`
	Quantity string          `json:"quantity"`
	Status   lp.Status       `json:"status"`
	Rows     []comparisonRow `json:"rows"`
	Paths    minimalSets     `json:"paths"`
	Cuts     minimalSets     `json:"cuts"`
}

type comparisonRow struct {
	Method  string `json:"method"`
	Assumes string `json:"assumes"`
	chanceRange
	label string
}

type minimalSets struct {
	Minimal  [][]string `json:"minimal"`
	Disjoint [][]string `json:"disjoint"`
	Best     bool       `json:"disjoint_is_best"`
}

func comparisonOf(m *model.Model, c *classic.Comparison) *comparisonResult {
	result := &comparisonResult{
		Name: m.Name(), Quantity: m.Quantity(), Status: lp.Infeasible,
		Paths: minimalSetsOf(c.Paths), Cuts: minimalSetsOf(c.Cuts),
	}
	add := func(method, label, assumes string, r classic.Range) {
		result.Rows = append(result.Rows, comparisonRow{method, assumes, chanceRangeOf(r), label})
	}
	add("esary-proschan", "Esary–Proschan", "independence", c.EsaryProschan)
	add("litvak-ushakov", "Litvak–Ushakov", "independence", c.LitvakUshakov)
	if c.Independent != nil {
		add("independent", "Independent value", "independence", classic.Range{Worst: *c.Independent, Best: *c.Independent})
	}
	if c.Proved != nil {
		result.Status = c.Proved.Status
		assumes := "only the marginals"
		if p := problem.Of(m); len(p.Facts)+len(p.Rules) > 0 || p.Dependent() != nil {
			assumes = "all that the model states"
		}
		label := "Proved bounds"
		if result.Status == lp.Enclosed {
			label = "Proved enclosure"
		}
		add("proved", label, assumes, c.Proved.Range)
	}
	return result
}

func minimalSetsOf(s classic.Sets) minimalSets {
	sets := minimalSets{Minimal: append([][]string{}, s.All...), Disjoint: [][]string{}, Best: s.Best}
	for _, k := range slices.Sorted(slices.Values(s.Disjoint)) {
		sets.Disjoint = append(sets.Disjoint, s.All[k])
	}
	return sets
}

func (r *comparisonResult) csv() (header []string, rows [][]string) {
	for _, row := range r.Rows {
		rows = append(rows, slices.Concat([]string{row.Method, row.Assumes}, row.cells()))
	}
	return slices.Concat([]string{"method", "assumes"}, chanceRangeHeader()), rows
}

func (r *comparisonResult) table(w io.Writer) {
	var rows [][]string
	for _, row := range r.Rows {
		rows = append(rows, []string{row.label, row.Assumes, row.Reliability.String(), row.Failure.String()})
	}
	titledTable(w, r.Name, []string{"Method", "Assumes", "Reliability", "Failure"}, rows)
	if r.Status == lp.Infeasible {
		remark(w, "No distribution fits the model; relbound solve says what conflicts.")
	}
	r.Paths.write(w, "minimal path")
	r.Cuts.write(w, "minimal cut")
}

func (s minimalSets) write(w io.Writer, noun string) {
	remark(w, "%s:%s", number.Count(len(s.Minimal), noun), abridgedSets(s.Minimal))
	if len(s.Disjoint) > 0 {
		output.Line(w, "Litvak–Ushakov uses%s", abridgedSets(s.Disjoint))
	}
	if !s.Best {
		output.Line(w, "The search for disjoint sets was cut short: that bound holds, but may not be the tightest.")
	}
}

// abridgedSets writes as much of the sets as fits on a line or two.
func abridgedSets(sets [][]string) string {
	const width = 140
	var text strings.Builder
	for _, set := range sets {
		text.WriteString(" {")
		for i, name := range set {
			if i > 0 {
				text.WriteString(", ")
			}
			if text.Len() > width {
				return text.String() + "… (in full with --format json)"
			}
			text.WriteString(name)
		}
		text.WriteString("}")
	}
	return text.String()
}
