package pathprint

import (
	"bytes"
	"context"
	"io"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

// stateTexts holds the text of each state of each component, ready to be copied.
type stateTexts [][]string

func (v *Verified) stateTexts(text func(state string) string) stateTexts {
	var texts stateTexts
	for _, c := range v.model.Components() {
		for s, state := range c.States {
			c.States[s] = text(state)
		}
		texts = append(texts, c.States)
	}
	return texts
}

func (t stateTexts) append(text []byte, x model.Point, separator byte) []byte {
	for i, s := range x {
		if i > 0 {
			text = append(text, separator)
		}
		text = append(text, t[i][s]...)
	}
	return text
}

// WriteJSON writes the path with a line for each step. What a reader needs in order to follow
// the steps comes before them.
func (v *Verified) WriteJSON(ctx context.Context, w io.Writer) error {
	states := v.stateTexts(func(state string) string { return string(compact(state)) })
	text := member([]byte("{"), "format", candidate.PathFormat)
	text = member(text, "name", v.model.Name())
	text = member(text, "quantity", v.model.Quantity())
	text = member(text, "components", v.model.Components())
	text = member(text, "start", v.start())
	text = append(text, "\n  \"steps\": ["...)
	separator := "\n    "
	err := v.Each(ctx, func(move theta.Move) error {
		text = states.appendStep(append(text, separator...), move)
		_, err := w.Write(text)
		text, separator = text[:0], ",\n    "
		return err
	})
	if err != nil {
		return err
	}
	text = member(append(text, "\n  ],"...), "value", output.Exact(v.Value))
	var climbs any
	if v.trend.known {
		climbs = v.trend.losses == 0
	}
	if text = member(text, "climbs", climbs); climbs == false {
		text = member(text, "loss", v.loss(ctx))
	}
	text = member(text, "inside_point_bounds", v.LeftBounds == nil)
	var insideFacts any = v.LeftFacts == nil
	if v.LeftFacts == nil && v.Blocks > 0 && len(problem.Of(v.model).Facts) > 0 {
		insideFacts = nil
	}
	text = member(text, "inside_facts", insideFacts)
	if len(v.Notices) > 0 {
		text = member(text, "notices", v.Notices)
	}
	_, err = w.Write(append(text, "\n  \"verified\": true\n}\n"...))
	return err
}

func (t stateTexts) appendStep(text []byte, move theta.Move) []byte {
	before := [...]string{`{"from": [[`, `], [`, `]], "to": [[`, `], [`}
	for j, x := range points(move) {
		text = t.append(append(text, before[j]...), x, ',')
	}
	text = append(append(text, `]], "theta": "`...), move.Theta.RatString()...)
	if move.Value == nil {
		return append(text, `", "value": null}`...)
	}
	return append(append(append(text, `", "value": "`...), move.Value.RatString()...), `"}`...)
}

func (v *Verified) start() any {
	components := v.model.Components()
	switch {
	case v.path.Points != nil:
		type mass struct {
			At []string `json:"at"`
			P  string   `json:"p"`
		}
		var masses []mass
		for _, m := range v.path.Points {
			masses = append(masses, mass{States(components, m.At), m.P.RatString()})
		}
		return map[string]any{"points": masses}
	case v.path.Marginals != nil:
		marginals := map[string]map[string]string{}
		for i, c := range components {
			marginals[c.Name] = map[string]string{}
			for s, state := range c.States {
				marginals[c.Name][state] = v.path.Marginals[i][s].RatString()
			}
		}
		return map[string]any{"marginals": marginals}
	}
	return "independent"
}

// member appends a line with one member of the outer object, and the comma after it.
func member(text []byte, key string, value any) []byte {
	text = append(append(append(text, "\n  \""...), key...), "\": "...)
	return append(append(text, compact(value)...), ',')
}

// compact returns JSON on one line. Strings, finite numbers and what is made of them always encode.
func compact(value any) []byte {
	line, _ := output.JSONLine(value)
	return bytes.TrimSuffix(line, []byte("\n"))
}
