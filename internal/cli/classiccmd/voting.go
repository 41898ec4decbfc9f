package classiccmd

import (
	"cmp"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/classic"
)

func newVotingCommand() *cobra.Command {
	var static staticFlags
	cmd := &cobra.Command{
		Use:   "voting",
		Short: "Majority voting, and k agreeing of n",
		Long: `Voting gives the probability that enough of N identical units agree on the right
output: a majority, or the number given with --need. A unit works if its output
is right. It also gives the probability that as many are wrong.`,
		Example: `  relbound classic voting --units 3 --reliability 0.99
  relbound classic voting --units 5 --need 2 --unreliability 1e-3 --voter 0.999999`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return runVoting(cmd, &static) },
	}
	cmd.Flags().StringP("units", "n", "3", "number `N` of units that vote")
	cmd.Flags().StringP("need", "k", "", "number `K` of units that must agree (default: a majority)")
	addUnitFlags(cmd, "")
	addGateFlags(cmd, "voter")
	static.add(cmd)
	return cmd
}

func runVoting(cmd *cobra.Command, static *staticFlags) error {
	r := flagReader{flags: cmd.Flags()}
	v := classic.Standby{Units: r.count("units", 1, classic.MaxUnits), Unit: r.unit()}
	v.Need = cmp.Or(r.count("need", 1, classic.MaxUnits), classic.Majority(v.Units))
	v.Switch = r.gate("voter", v.Unit)
	r.require(v.Need <= v.Units, "--need is %d, but there are only %d units", v.Need, v.Units)
	r.require(v.Unit.HasReliability(), "--rate and --mttf need --time")
	if r.err != nil {
		return r.err
	}
	structure := func() (*classic.Structure, error) { return v.Structure("Voting", "voter") }
	if done, err := static.save(cmd, structure); done {
		return err
	}
	right, errRight := v.Hot()
	wrong, err := v.Wrong()
	if err := cmp.Or(errRight, err); err != nil {
		return err
	}
	result := &votingResult{Units: v.Units, Need: v.Need, textbook: textbookOf(right), Wrong: figure(wrong), voting: v}
	if result.Bounds, err = static.bounds(cmd, v.Units, structure); err != nil {
		return err
	}
	return static.finish(cmd, result)
}

type votingResult struct {
	Units int `json:"units"`
	Need  int `json:"need"`
	textbook
	Wrong  figure `json:"wrong"`
	voting classic.Standby
}

func (r *votingResult) csv() (header []string, rows [][]string) {
	row := slices.Concat([]string{strconv.Itoa(r.Units), strconv.Itoa(r.Need)}, r.cells(), r.Wrong.cells())
	return slices.Concat([]string{"units", "need"}, textbookHeader(), figureHeader("wrong")), [][]string{row}
}

func (r *votingResult) table(w io.Writer) {
	title := describeGroup(r.Need, r.Units, r.voting.Unit, "voter", r.voting.Switch)
	titledTable(w, title, textbookColumns(), r.lines())
	remark(w, "If independent, %d or more are wrong with probability %s.", r.Need, r.Wrong)
	if r.Need < classic.Majority(r.Units) {
		output.Line(w, "That is not a majority, so the reliability holds only if wrong outputs never agree.")
	}
}
