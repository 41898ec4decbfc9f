package classiccmd

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/task/classic"
)

// The values of --mode.
const (
	hotSpares  = "hot"
	coldSpares = "cold"
)

func newStandbyCommand() *cobra.Command {
	var static staticFlags
	var mode string
	cmd := &cobra.Command{
		Use:   "standby",
		Short: "Hot and cold standby, k of n: reliability and mean time to failure",
		Long: `Standby gives the reliability and the mean time to failure of N identical units
of which K must work. Hot spares age like working units, and cold spares do not
age. Cold standby and mean times assume exponential lifetimes.

With --rate or --mttf but no --time, it gives the mean times alone.`,
		Example: `  relbound classic standby --units 3 --need 2 --reliability 0.9
  relbound classic standby --spares 2 --rate 1e-4 --time 8760 --switch-rate 1e-6
  relbound classic standby --units 4 --need 2 --mttf 5000 --mode cold`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return runStandby(cmd, &static, mode) },
	}
	addGroupFlags(cmd)
	addUnitFlags(cmd, "")
	addGateFlags(cmd, "switch")
	command.AddChoiceFlag(cmd, &mode, "mode", "kind of spares", "both", hotSpares, coldSpares)
	static.add(cmd)
	return cmd
}

func runStandby(cmd *cobra.Command, static *staticFlags, mode string) error {
	r := flagReader{flags: cmd.Flags()}
	var s classic.Standby
	s.Units, s.Need = r.group()
	s.Unit = r.unit()
	s.Switch = r.gate("switch", s.Unit)
	r.require(static.model == "" || mode != coldSpares,
		"cold standby depends on the order of failures, so it has no model; leave out --model or --mode cold")
	r.require(static.model == "" || s.Unit.HasReliability(), "--model needs --time")
	if r.err != nil {
		return r.err
	}
	structure := func() (*classic.Structure, error) { return s.Structure("Hot standby", "switch") }
	if done, err := static.save(cmd, structure); done {
		return err
	}
	result := &standbyResult{Units: s.Units, Need: s.Need, standby: s}
	for _, kind := range []string{hotSpares, coldSpares} {
		if mode != "both" && mode != kind {
			continue
		}
		row, err := standbyRowOf(s, kind)
		if err == nil && kind == hotSpares && s.Unit.HasReliability() {
			row.Bounds, err = static.bounds(cmd, s.Units, structure)
		}
		if err != nil {
			return err
		}
		result.Rows = append(result.Rows, row)
	}
	return static.finish(cmd, result)
}

type standbyResult struct {
	Units   int          `json:"units"`
	Need    int          `json:"need"`
	Rows    []standbyRow `json:"rows"`
	standby classic.Standby
}

type standbyRow struct {
	Mode string `json:"mode"`
	textbook
	MTTF     figure `json:"mttf,omitzero"` // if the unit has a rate
	Relative figure `json:"relative_mttf"` // in mean lives of one unit
}

func standbyRowOf(s classic.Standby, mode string) (standbyRow, error) {
	reliability, life := s.Hot, s.HotLife
	if mode == coldSpares {
		reliability, life = s.Cold, s.ColdLife
	}
	mean, err := life()
	row := standbyRow{Mode: mode, MTTF: figure(mean.Time), Relative: figure(mean.Relative)}
	if err != nil || !s.Unit.HasReliability() {
		return row, err
	}
	chance, err := reliability()
	row.textbook = textbookOf(chance)
	return row, err
}

func (r *standbyResult) csv() (header []string, rows [][]string) {
	for _, row := range r.Rows {
		rows = append(rows, slices.Concat([]string{row.Mode}, row.cells(), figureCells(row.MTTF, row.Relative)))
	}
	return slices.Concat([]string{"mode"}, textbookHeader(), figureHeader("mttf", "relative_mttf")), rows
}

func (r *standbyResult) table(w io.Writer) {
	s := r.standby
	output.Line(w, "%s", describeGroup(s.Need, s.Units, s.Unit, "switch", s.Switch))
	var chances, lives [][]string
	for _, row := range r.Rows {
		chances = append(chances, row.lines(row.Mode)...)
		lives = append(lives, []string{row.Mode, row.Relative.String(), row.MTTF.String()})
	}
	if s.Unit.HasReliability() {
		nextTable(w, "", textbookColumns("Spares"), chances)
	}
	header := []string{"Spares", "MTTF / unit's MTTF", "MTTF"}
	if s.Unit.Rate == nil {
		header = header[:2]
		for i := range lives {
			lives[i] = lives[i][:2]
		}
	}
	nextTable(w, "", header, lives)
	remark(w, "Cold spares and mean times to failure assume independent, exponential lifetimes.")
	if s.Switch != nil && s.Switch.Rate == nil {
		output.Line(w, "The mean times take the switch to be good or bad from the start.")
	}
}
