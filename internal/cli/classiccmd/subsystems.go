package classiccmd

import (
	"cmp"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/task/classic"
)

// runSubsystems is flehinger for a file of unequal subsystems.
func (c *flehingerCommand) runSubsystems(cmd *cobra.Command, r *flagReader) error {
	all, err := c.readSubsystems(cmd, r)
	if err != nil {
		return err
	}
	if c.static.model != "" && !all.Perfect() {
		return command.Usagef(needsPerfectSwitching)
	}
	if done, err := c.static.save(cmd, all.Structure); done {
		return err
	}
	b, err := all.Reliability()
	if err != nil {
		return err
	}
	result := &subsystemsResult{textbook: textbookOf(b.System), Perfect: textbookOf(b.Perfect), perfect: all.Perfect()}
	for j, sub := range all {
		result.Subsystems = append(result.Subsystems, subsystemRow{
			Name: sub.Name, Chain: figure(sub.Chain.Works), Copies: sub.Copies,
			Switching: switchingFigures(sub.Switching), Step: figure(b.Steps[j]), textbook: textbookOf(b.Each[j]),
		})
	}
	if result.perfect {
		if result.Bounds, err = c.static.bounds(cmd, all.Components(), all.Structure); err != nil {
			return err
		}
	}
	return c.static.finish(cmd, result)
}

// readSubsystems reads the file, and fills in from the flags what it leaves open.
func (c *flehingerCommand) readSubsystems(cmd *cobra.Command, r *flagReader) (classic.Subsystems, error) {
	for _, name := range []string{"unreliability", "reliability", "units", "target", "max-units", "max-copies", "plot"} {
		r.require(!r.given(name), "--%s is for a machine of equal units, and does not go with --subsystems", name)
	}
	copies := 0
	if r.given("copies") {
		copies = r.count("copies", 1, classic.MaxCopies)
	}
	if err := cmp.Or(r.err, command.CheckOutput(c.static.model, []string{c.subsystems})); err != nil {
		return nil, err
	}
	data, err := input.Read(c.subsystems, cmd.InOrStdin())
	if err != nil {
		return nil, err
	}
	all, notices, err := classic.ReadSubsystems(cmd.Context(), input.Label(c.subsystems), data, copies)
	output.Notes(cmd.ErrOrStderr(), notices)
	for j, sub := range all {
		all[j].Switching = sub.Switching.Or(c.switching(sub.Chain.Fails.Rat))
	}
	return all, err
}

type subsystemsResult struct {
	textbook
	Perfect    textbook       `json:"perfect_switching"`
	Subsystems []subsystemRow `json:"subsystems"`
	perfect    bool
}

type subsystemRow struct {
	Name      string            `json:"name"`
	Chain     figure            `json:"chain"`
	Copies    int               `json:"copies"`
	Switching map[string]figure `json:"switching"`
	Step      figure            `json:"step"`
	textbook
}

// csv gives a row for each subsystem, and a last one without a name for the whole.
func (r *subsystemsResult) csv() (header []string, rows [][]string) {
	for _, sub := range r.Subsystems {
		rows = append(rows, slices.Concat([]string{sub.Name, strconv.Itoa(sub.Copies)}, figureCells(sub.Chain, sub.Step), sub.cells()))
	}
	rows = append(rows, slices.Concat([]string{"", ""}, figureCells(figure{}, figure{}), r.cells()))
	return slices.Concat([]string{"subsystem", "copies"}, figureHeader("chain", "step"), textbookHeader()), rows
}

func (r *subsystemsResult) table(w io.Writer) {
	var rows [][]string
	for _, sub := range r.Subsystems {
		rows = append(rows, []string{
			sub.Name, sub.Chain.String(), strconv.Itoa(sub.Copies),
			sub.Step.String(), sub.Reliability.String(), sub.Failure.String(),
		})
	}
	output.Table(w, []string{"Subsystem", "One chain", "Copies", "Switch steps", "Reliability", "Failure"}, rows)
	rows = r.lines("perfect")
	if !r.perfect {
		rows = slices.Concat(r.lines("as given"), r.Perfect.lines("perfect"))
	}
	nextTable(w, "All in series:", textbookColumns("Switching"), rows)
}
