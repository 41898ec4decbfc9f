package pathprint

import (
	"context"
	"io"
	"strings"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/theta"
)

// WriteCSV writes a list of moves. Such a list is read as starting from f_p, so one that starts
// elsewhere gets a column that says so.
func (v *Verified) WriteCSV(ctx context.Context, w io.Writer) error {
	header := []string{"from1", "from2", "to1", "to2", "theta", "value"}
	var start []string
	if v.path.Points != nil || v.path.Marginals != nil {
		header, start = append(header, "start"), []string{v.Origin()}
	}
	table := output.NewCSV(w)
	if err := table.Row(header...); err != nil {
		return err
	}
	words := v.stateTexts(word)
	var text []byte
	err := v.Each(ctx, func(move theta.Move) error {
		cells := make([]string, 0, len(header))
		for _, x := range points(move) {
			if text = words.append(text[:0], x, ' '); len(x) < len(words) {
				text = append(text, " "+candidate.BlockMark...)
			}
			cells = append(cells, string(text))
		}
		value := ""
		if move.Value != nil {
			value = move.Value.RatString()
		}
		return table.Row(append(append(cells, move.Theta.RatString(), value), start...)...)
	})
	if err != nil {
		return err
	}
	return table.Flush()
}

// word puts a state in backticks if it would not read back as one word.
func word(state string) string {
	if state == candidate.BlockMark || strings.ContainsFunc(state, candidate.SeparatesStates) {
		return "`" + state + "`"
	}
	return state
}
