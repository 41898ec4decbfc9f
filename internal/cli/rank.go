package cli

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/rank"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

type rankCommand struct {
	command.SolveFlags
	by          string
	size, limit int
}

func newRankCommand() *cobra.Command {
	var c rankCommand
	cmd := &cobra.Command{
		Use:   "rank MODEL",
		Short: "Find which dependence can raise the risk most",
		Long: `List the pairs of components by the worst case if just those two depend on each
other and all else is independent. Every pair is looked at, and every row shown
is verified. The search for sets of 3 or 4 is not exhaustive. --by group lists
the model's own groups: the worst case with each alone, and without it.

` + command.ModelHelp,
		Example: `  relbound rank plant.xml
  relbound rank plant.xml --size 3 --limit 20 --format csv
  relbound rank plant.xml --groups ccf --by group`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	c.Add(cmd)
	command.AddChoiceFlag(cmd, &c.by, "by", "what to rank", "pair", "group")
	cmd.Flags().IntVar(&c.size, "size", rank.MinSize, "rank sets of `K` components: 2, 3 or 4")
	cmd.Flags().IntVar(&c.limit, "limit", rank.DefaultLimit, "show the worst `N` rows")
	return cmd
}

func (c *rankCommand) run(cmd *cobra.Command, files []string) error {
	find := rank.Sets
	switch {
	case c.size < rank.MinSize || c.size > rank.MaxSize:
		return command.Usagef("--size must be 2, 3 or 4; for a larger set, make it a group and use --by group")
	case c.limit < 1:
		return command.Usagef("--limit must be 1 or more")
	case c.by == "group" && cmd.Flags().Changed("size"):
		return command.Usagef("--size cannot be combined with --by group, which takes the groups as they are")
	case c.by == "group":
		find = rank.Groups
	}
	m, err := c.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	progress := command.StartProgress(cmd)
	r, err := find(cmd.Context(), m, rank.Options{Size: c.size, Limit: c.limit, Solver: c.Solver.Reporting(progress)})
	if progress.Stop(); errors.Is(err, rank.ErrInfeasible) {
		return command.Exitf(command.ExitInfeasible, "%w; 'relbound solve' shows what conflicts", err)
	}
	if err != nil {
		return err
	}
	switch w := cmd.OutOrStdout(); c.Format {
	case command.FormatJSON:
		err = output.JSON(w, c.document(m, r))
	case command.FormatCSV:
		err = writeRankCSV(cmd, c.document(m, r))
	default:
		c.writeTable(w, m, r)
	}
	if r.Limit != "" {
		return cmp.Or(err, error(command.ExitLimit))
	}
	return err
}

type rankJSON struct {
	Name        string         `json:"name"`
	Quantity    string         `json:"quantity"`
	Given       string         `json:"given,omitempty"`
	Independent *output.Number `json:"independent"`
	Baseline    *output.Number `json:"baseline,omitempty"` // with intervals: the worst case under independence
	Worst       *output.Number `json:"worst,omitempty"`    // with all the groups
	Candidates  *big.Int       `json:"candidates"`
	Exhaustive  bool           `json:"exhaustive"`
	Verified    bool           `json:"verified"`
	Engine      lp.Engine      `json:"engine"`
	Rows        []rankRowJSON  `json:"rows"`
	Limit       string         `json:"limit,omitempty"`
	Notices     []string       `json:"notices,omitempty"`
}

type rankRowJSON struct {
	Group           string         `json:"group,omitempty"`
	Members         []string       `json:"members"`
	Labels          []string       `json:"labels,omitempty"`
	Worst           *output.Number `json:"worst"`
	Attained        *output.Number `json:"attained,omitempty"` // unless the worst case is exact
	Factor          *output.Number `json:"factor"`
	Without         *output.Number `json:"without,omitempty"`
	WithoutAttained *output.Number `json:"without_attained,omitempty"`
}

// worstJSON gives a bound its fraction only where that is the worst case itself.
func worstJSON(w *rank.Worst) (bound, attained *output.Number) {
	switch {
	case w == nil:
		return nil, nil
	case w.Exact():
		return output.Exact(w.Bound), nil
	}
	return output.Approximate(w.Bound), output.Approximate(w.Attained)
}

func (c *rankCommand) document(m *model.Model, r *rank.Ranking) rankJSON {
	p := problem.Of(m)
	d := rankJSON{
		Name: m.Name(), Quantity: m.Quantity(), Given: answer.Condition(m), Independent: output.Exact(r.Baseline),
		Candidates: r.Candidates, Exhaustive: r.Exhaustive, Verified: true, Engine: r.Engine, Limit: r.Limit, Notices: r.Notices,
	}
	if r.Approximate {
		d.Independent = output.Approximate(r.Baseline)
	}
	if p.HasIntervals() {
		d.Independent, d.Baseline = nil, d.Independent
	}
	if !r.Exhaustive {
		d.Notices = append(d.Notices, c.coverage(r))
	}
	d.Notices = append(d.Notices, answer.OutOfRange(answer.Named{Name: "independent", Value: r.Baseline}, answer.Named{Name: "the first row", Value: r.Rows[0].Bound})...)
	d.Worst, _ = worstJSON(r.Whole)
	for _, row := range r.Rows {
		j := rankRowJSON{Group: row.Group, Factor: output.Approximate(row.Factor)}
		for _, i := range row.Members {
			j.Members, j.Labels = append(j.Members, p.Components[i].Name), append(j.Labels, p.Components[i].Label)
		}
		if strings.Join(j.Labels, "") == "" {
			j.Labels = nil
		}
		j.Worst, j.Attained = worstJSON(&row.Worst)
		j.Without, j.WithoutAttained = worstJSON(row.Without)
		d.Rows = append(d.Rows, j)
	}
	return d
}

func writeRankCSV(cmd *cobra.Command, d rankJSON) error {
	if output.Notes(cmd.ErrOrStderr(), d.Notices); d.Limit != "" {
		output.Line(cmd.ErrOrStderr(), "%s", d.Limit)
	}
	decimal := func(n *output.Number) string { return n.Cells()[1] }
	var rows [][]string
	for k, row := range d.Rows {
		rows = append(rows, slices.Concat(
			[]string{strconv.Itoa(k + 1), row.Group, strings.Join(row.Members, "; "), strings.Join(row.Labels, "; "), d.Quantity},
			row.Worst.Cells(), []string{decimal(row.Attained), decimal(row.Factor), decimal(d.Independent)},
			row.Without.Cells(), []string{decimal(row.WithoutAttained), string(d.Engine)}))
	}
	return output.WriteCSV(cmd.OutOrStdout(), []string{
		"rank", "group", "members", "labels", "quantity", "worst_exact", "worst_decimal", "attained_decimal", "factor_decimal",
		"independent_decimal", "without_exact", "without_decimal", "without_attained_decimal", "engine",
	}, rows)
}
