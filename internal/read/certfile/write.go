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

// The formats. The second is written only for what the first cannot express.
const (
	firstFormat  = "relbound-certificate/1"
	secondFormat = "relbound-certificate/2"
)

// Write writes a certificate of the model in JSON, one point of a witness on a line.
// The certificate must have both sides or prove infeasibility, and have been checked.
func Write(w io.Writer, p *problem.Problem, c *claim.Certificate) error {
	if c.Infeasible == nil && (c.Min == nil || c.Max == nil) {
		return claim.Rejectf("a certificate file needs both sides")
	}
	format, components := firstFormat, p.Joint()
	if p.Several() || c.Infeasible == nil && (c.Min.Grouped != nil || c.Max.Grouped != nil) {
		format, components = secondFormat, p.Components
	}
	out := &certificateWriter{Writer: bufio.NewWriter(w), components: slices.Clone(components)}
	var lines []string
	for i := range out.components {
		component := &out.components[i]
		component.Name, component.States = quoteJSON(component.Name), slices.Clone(component.States)
		for s, state := range component.States {
			component.States[s] = quoteJSON(state)
		}
		lines = append(lines, fmt.Sprintf("\n  {\"name\": %s, \"states\": [%s]}", component.Name, strings.Join(component.States, ", ")))
	}
	out.printf("{\"format\": %q,\n \"components\": [%s],\n", format, strings.Join(lines, ","))
	joint := out
	if format == secondFormat {
		out.listGroups(p)
		joint = out.groups[0]
	}
	if c.Infeasible != nil {
		out.infeasibility(c.Infeasible)
	} else {
		out.side(problem.Min, c.Min, joint)
		out.printf(",\n")
		out.side(problem.Max, c.Max, joint)
	}
	out.printf("}\n")
	return out.Flush()
}

type certificateWriter struct {
	*bufio.Writer
	components []problem.Component  // with their names quoted
	groups     []*certificateWriter // in format 2: a writer over the members of each
}

func (w *certificateWriter) infeasibility(conflict *claim.Infeasibility) {
	if w.printf(" \"infeasible\": {"); w.groups != nil {
		w.printf("\"group\": %d, ", conflict.Group+1)
		w = w.groups[conflict.Group]
	}
	if conflict.Dual != nil {
		w.printf("\"dual\": %s}", w.dual(conflict.Dual))
	} else {
		w.printf("\"point\": %s}", w.point(conflict.Point))
	}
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

// side writes a side, whose dual and whose witness in format 1 are over the components of joint.
func (w *certificateWriter) side(sense problem.Sense, side *claim.Side, joint *certificateWriter) {
	w.printf(" %q: {\n", sense)
	if side.Exact() {
		w.printf("  \"value\": %s,\n", quoteNumber(side.Bound))
	} else if w.printf("  \"bound\": %s,\n", quoteNumber(side.Bound)); side.Attained != nil {
		w.printf("  \"attained\": %s,\n", quoteNumber(side.Attained))
	}
	if side.Grouped != nil {
		if w.grouped(side); side.Grouped.Cases != nil {
			w.printf("}")
			return
		}
		if side.Grouped.Pooled {
			joint = w
		}
	} else if side.Attained != nil {
		w.printf("  \"witness\": %s,\n", joint.masses(side.Witness))
	}
	if len(side.Order) > 0 {
		w.printf("  \"order\": %s,\n", w.names(side.Order))
	}
	w.printf("  \"dual\": %s}", joint.dual(&side.Dual))
}

// list writes the items in brackets, each after a separator.
func list[T any](items []T, separator string, write func(T) string) string {
	var text strings.Builder
	for k, item := range items {
		text.WriteString(","[:min(k, 1)])
		if k > 0 || strings.Contains(separator, "\n") {
			text.WriteString(separator)
		}
		text.WriteString(write(item))
	}
	return "[" + text.String() + "]"
}

func (w *certificateWriter) masses(masses []problem.Mass) string {
	return list(masses, "\n   ", func(m problem.Mass) string { return `{"at": ` + w.point(m.At) + `, "p": ` + quoteNumber(m.P) + "}" })
}

func (w *certificateWriter) names(components []int) string {
	known := slices.DeleteFunc(slices.Clone(components), func(i int) bool { return i < 0 || i >= len(w.components) })
	return list(known, " ", func(i int) string { return w.components[i].Name })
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
