package pathprint

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

// stateTexts holds the text of each state of each component, ready to be copied.
type stateTexts [][]string

// stateTexts returns the texts of each leg.
func (v *Verified) stateTexts(text func(state string) string) []stateTexts {
	texts := make([]stateTexts, len(v.legs))
	for k, l := range v.legs {
		for _, c := range l.components {
			states := make([]string, len(c.States))
			for s, state := range c.States {
				states[s] = text(state)
			}
			texts[k] = append(texts[k], states)
		}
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
	format, indent := candidate.PathFormat, "\n    "
	if v.path.Groups != nil {
		format, indent = candidate.GroupsFormat, "\n      "
	}
	text := member([]byte("{"), "format", format)
	text = member(text, "name", v.model.Name())
	text = member(text, "quantity", v.model.Quantity())
	opened := 0
	err := v.eachByLeg(ctx, func(k, count int, move theta.Move) error {
		if count > v.legs[k].first+1 {
			text = append(text, ',')
		}
		for ; opened <= k; opened++ {
			text = v.appendOpening(text, opened)
		}
		text = states[k].appendStep(append(text, indent...), move)
		_, err := w.Write(text)
		text = text[:0]
		return err
	})
	if err != nil {
		return err
	}
	for ; opened < len(v.legs); opened++ {
		text = v.appendOpening(text, opened)
	}
	if v.path.Groups != nil {
		text = append(text, "\n    ]}"...)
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
	if v.LeftFacts == nil && factsUnfollowed(problem.Of(v.model), v.Assessment) {
		insideFacts = nil
	}
	text = member(text, "inside_facts", insideFacts)
	if v.Engine != "" {
		text = member(text, "engine", v.Engine)
	}
	if len(v.Notices) > 0 {
		text = member(text, "notices", v.Notices)
	}
	_, err = w.Write(append(text, "\n  \"verified\": true\n}\n"...))
	return err
}

// appendOpening closes the leg before this one, and appends all that comes before its steps.
func (v *Verified) appendOpening(text []byte, k int) []byte {
	l := &v.legs[k]
	switch {
	case v.path.Groups == nil:
		return append(member(member(text, "components", l.components), "start", l.start()), "\n  \"steps\": ["...)
	case k == 0:
		text = append(text, "\n  \"groups\": ["...)
	default:
		text = append(text, "\n    ]},"...)
	}
	return fmt.Appendf(text, "\n    {\"name\": %s, \"components\": %s, \"start\": %s, \"steps\": [", compact(l.name), compact(l.components), compact(l.start()))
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

func (l *leg) start() any {
	components := l.components
	switch {
	case l.path.Points != nil:
		type mass struct {
			At []string `json:"at"`
			P  string   `json:"p"`
		}
		var masses []mass
		for _, m := range l.path.Points {
			masses = append(masses, mass{States(components, m.At), m.P.RatString()})
		}
		return map[string]any{"points": masses}
	case l.path.Marginals != nil:
		marginals := map[string]map[string]string{}
		for i, c := range components {
			marginals[c.Name] = map[string]string{}
			for s, state := range c.States {
				marginals[c.Name][state] = l.path.Marginals[i][s].RatString()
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
