package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/crosscheck"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// judgement is what check and climb print.
type judgement struct {
	*crosscheck.Verdict
	model   *model.Model
	result  *lp.Result
	isPath  bool
	notices []string
	climb   *climbJSON
}

// write prints the judgement, and returns its exit status.
func (j *judgement) write(cmd *cobra.Command, format string) (err error) {
	if format != command.FormatTable {
		j.notices = append(j.notices, answer.OutOfRange(
			answer.Named{Name: "value", Value: j.Value}, answer.Named{Name: "optimum", Value: j.Optimum}, answer.Named{Name: "gap", Value: j.Gap})...)
	}
	switch w := cmd.OutOrStdout(); format {
	case command.FormatJSON:
		err = output.JSON(w, j.json())
	case command.FormatCSV:
		output.Notes(cmd.ErrOrStderr(), j.notices)
		err = j.writeCSV(w)
	default:
		j.writeTable(w)
	}
	return cmp.Or(err, j.exit())
}

func (j *judgement) exit() error {
	switch {
	case j.result.Status == lp.Infeasible:
		return command.ExitInfeasible
	case j.Status == crosscheck.Undecided:
		return command.ExitLimit
	case j.Status != crosscheck.Optimal:
		return command.ExitFailed
	}
	return nil
}

type judgementJSON struct {
	Name      string            `json:"name"`
	Quantity  string            `json:"quantity"`
	To        string            `json:"to"`
	Status    crosscheck.Status `json:"status"`
	Value     *output.Number    `json:"value"`
	Optimum   *output.Number    `json:"optimum"`
	Gap       *output.Number    `json:"gap"`
	Stalled   *bool             `json:"stalled"`
	Problems  []string          `json:"problems"`
	Engine    lp.Engine         `json:"engine"`
	Enclosure *enclosureJSON    `json:"enclosure,omitempty"`
	Residual  *output.Number    `json:"residual,omitempty"`
	Tolerance *output.Number    `json:"passing_tolerance,omitempty"`
	Move      *moveJSON         `json:"improving_move,omitempty"`
	Moves     *int              `json:"moves,omitempty"`
	Climb     *climbJSON        `json:"climb,omitempty"`
	Advice    []string          `json:"advice,omitempty"`
	Notices   []string          `json:"notices,omitempty"`
}

type enclosureJSON struct {
	Bound    *output.Number `json:"bound"`
	Attained *output.Number `json:"attained"`
}

type moveJSON struct {
	From  [2][]string `json:"from"`
	To    [2][]string `json:"to"`
	Theta string      `json:"theta"`
	Value string      `json:"value"`
}

type climbJSON struct {
	Seed    uint64 `json:"seed"`
	Stopped string `json:"stopped"`
}

func (j *judgement) json() *judgementJSON {
	out := &judgementJSON{
		Name: j.model.Name(), Quantity: j.model.Quantity(), To: j.Sense.String(), Status: j.Status,
		Value: output.Exact(j.Value), Optimum: output.Exact(j.Optimum), Gap: output.Exact(j.Gap), Stalled: j.Stalled,
		Problems: append([]string{}, j.Problems...), Engine: j.result.Engine, Climb: j.climb, Advice: j.advice(), Notices: j.notices,
	}
	if j.Side != nil && j.Optimum == nil {
		out.Enclosure = &enclosureJSON{output.Exact(j.Side.Bound), output.Exact(j.Side.Attained)}
	}
	if j.Residual != nil {
		out.Residual = output.Exact(number.Sub(j.Residual.Got, j.Residual.Want))
	}
	if j.Advice != nil {
		out.Tolerance = output.Exact(j.Advice.Tolerance)
	}
	if move := j.Move; move != nil {
		components := j.model.Components()
		out.Move = &moveJSON{Theta: move.Theta.RatString(), Value: move.Value.RatString()}
		for k := range 2 {
			out.Move.From[k], out.Move.To[k] = pathprint.States(components, move.From[k]), pathprint.States(components, move.To[k])
		}
	}
	if j.isPath && j.Value != nil {
		out.Moves = &j.Moves
	}
	return out
}

func (j *judgement) writeCSV(w io.Writer) error {
	out, stalled := j.json(), ""
	if j.Stalled != nil {
		stalled = strconv.FormatBool(*j.Stalled)
	}
	header := []string{"name", "quantity", "to", "status"}
	for _, value := range []string{"value", "optimum", "gap"} {
		header = append(header, value+"_exact", value+"_decimal")
	}
	return output.WriteCSV(w, append(header, "stalled", "problems", "advice", "engine"), [][]string{slices.Concat(
		[]string{out.Name, out.Quantity, out.To, string(out.Status)}, out.Value.Cells(), out.Optimum.Cells(), out.Gap.Cells(),
		[]string{stalled, strings.Join(out.Problems, "; "), strings.Join(out.Advice, " "), string(out.Engine)})})
}

// advice says in whole sentences what to try next.
func (j *judgement) advice() (sentences []string) {
	if j.Advice != nil {
		passes := "valid"
		if j.Advice.Optimal {
			passes = "optimal"
		}
		sentences = append(sentences, fmt.Sprintf("The rounding of its printed digits would explain this: with --tolerance %s it passes as %s.",
			number.Decimal(j.Advice.Tolerance), passes))
	}
	if j.OtherSide {
		other := answer.Case(j.model, -j.Sense)
		sentences = append(sentences, fmt.Sprintf("Its value lies on the side of the %s case. If that was its aim, use --to %s.", other, other))
	}
	return sentences
}
