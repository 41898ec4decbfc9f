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
	if v.Origin() != fromIndependence {
		header, start = append(header, "start"), []string{v.Origin()}
	}
	if len(v.legs) > 1 {
		header = append(header, "group")
	}
	table := output.NewCSV(w)
	if err := table.Row(header...); err != nil {
		return err
	}
	texts := v.stateTexts(word)
	var text []byte
	err := v.eachByLeg(ctx, func(k, _ int, move theta.Move) error {
		words, cells := texts[k], make([]string, 0, len(header))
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
		if cells = append(append(cells, move.Theta.RatString(), value), start...); len(v.legs) > 1 {
			cells = append(cells, v.legs[k].label())
		}
		return table.Row(cells...)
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
