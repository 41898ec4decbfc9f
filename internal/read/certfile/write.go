package certfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

const certificateFormat = "relbound-certificate/1"

// Write writes a certificate of the model in JSON, one point of a witness on a line.
// The certificate must have both sides or prove infeasibility, and have been checked.
func Write(w io.Writer, p *problem.Problem, c *claim.Certificate) error {
	if c.Infeasible == nil && (c.Min == nil || c.Max == nil) {
		return claim.Rejectf("a certificate file needs both sides")
	}
	out := &certificateWriter{Writer: bufio.NewWriter(w), components: slices.Clone(p.Joint())}
	var lines []string
	for i := range out.components {
		component := &out.components[i]
		component.Name, component.States = quoteJSON(component.Name), slices.Clone(component.States)
		for s, state := range component.States {
			component.States[s] = quoteJSON(state)
		}
		lines = append(lines, fmt.Sprintf("\n  {\"name\": %s, \"states\": [%s]}", component.Name, strings.Join(component.States, ", ")))
	}
	out.printf("{\"format\": %q,\n \"components\": [%s],\n", certificateFormat, strings.Join(lines, ","))
	switch {
	case c.Infeasible == nil:
		out.side(problem.Min, c.Min)
		out.printf(",\n")
		out.side(problem.Max, c.Max)
	case c.Infeasible.Dual != nil:
		out.printf(" \"infeasible\": {\"dual\": %s}", out.dual(c.Infeasible.Dual))
	default:
		out.printf(" \"infeasible\": {\"point\": %s}", out.point(c.Infeasible.Point))
	}
	out.printf("}\n")
	return out.Flush()
}

type certificateWriter struct {
	*bufio.Writer
	components []problem.Component // with their names quoted
}

// printf leaves any error to Flush, which returns it.
func (w *certificateWriter) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(w, format, args...)
}

func quoteJSON(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}

func quoteNumber(r *big.Rat) string {
	if r == nil {
		return `"0"`
	}
	return `"` + r.RatString() + `"`
}

func (w *certificateWriter) side(sense problem.Sense, side *claim.Side) {
	w.printf(" %q: {\n", sense)
	if side.Exact() {
		w.printf("  \"value\": %s,\n", quoteNumber(side.Bound))
	} else if w.printf("  \"bound\": %s,\n", quoteNumber(side.Bound)); side.Attained != nil {
		w.printf("  \"attained\": %s,\n", quoteNumber(side.Attained))
	}
	if side.Attained != nil {
		w.printf("  \"witness\": [")
		for k, mass := range side.Witness {
			w.printf("%s\n   {\"at\": %s, \"p\": %s}", ","[:min(k, 1)], w.point(mass.At), quoteNumber(mass.P))
		}
		w.printf("],\n")
	}
	if len(side.Order) > 0 {
		var names []string
		for _, i := range side.Order {
			if 0 <= i && i < len(w.components) {
				names = append(names, w.components[i].Name)
			}
		}
		w.printf("  \"order\": [%s],\n", strings.Join(names, ", "))
	}
	w.printf("  \"dual\": %s}", w.dual(&side.Dual))
}

func (w *certificateWriter) point(x problem.Point) string {
	var entries []string
	for i, s := range x {
		if s != 0 {
			entries = append(entries, w.components[i].Name+": "+w.components[i].States[s])
		}
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

func (w *certificateWriter) dual(d *claim.Dual) string {
	var states, known []string
	for i, multipliers := range d.States {
		var entries []string
		for s, multiplier := range multipliers {
			if multiplier != nil && multiplier.Sign() != 0 {
				entries = append(entries, w.components[i].States[s]+": "+quoteNumber(multiplier))
			}
		}
		if entries != nil {
			states = append(states, "\n    "+w.components[i].Name+": {"+strings.Join(entries, ", ")+"}")
		}
	}
	for _, multiplier := range d.Known {
		known = append(known, quoteNumber(multiplier))
	}
	return fmt.Sprintf("{\n   \"constant\": %s,\n   \"states\": {%s},\n   \"known\": [%s]}",
		quoteNumber(d.Constant), strings.Join(states, ","), strings.Join(known, ", "))
}
