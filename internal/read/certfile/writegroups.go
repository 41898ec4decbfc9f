package certfile

import (
	"strconv"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// listGroups writes the members of each group, and makes a writer for each.
func (w *certificateWriter) listGroups(p *problem.Problem) {
	var members [][]int
	for g := range max(1, len(p.Groups)) {
		group := &certificateWriter{Writer: w.Writer}
		members = append(members, p.Local(g).JointIndices())
		for _, i := range members[g] {
			group.components = append(group.components, w.components[i])
		}
		w.groups = append(w.groups, group)
	}
	w.printf(" \"groups\": %s,\n", list(members, "\n  ", w.names))
}

// byGroup writes a list with an entry for each group.
func byGroup[T any](w *certificateWriter, entries []T, write func(*certificateWriter, T) string) string {
	g := -1
	return list(entries, "\n  ", func(entry T) string {
		g++
		return write(w.groups[g], entry)
	})
}

// grouped writes the fields of format 2. The last is followed by a comma unless it is the cases.
func (w *certificateWriter) grouped(side *claim.Side) {
	g := side.Grouped
	if side.Attained != nil {
		w.printf("  \"excess\": %s,\n", byGroup(w, g.Excess, (*certificateWriter).masses))
	}
	if w.printf("  \"digits\": %d,\n", g.Digits); g.Order != nil {
		w.printf("  \"layers\": %s,\n", w.names(g.Order))
	}
	if g.Cases == nil {
		w.printf("  \"pooled\": %t,\n", g.Pooled)
		return
	}
	w.printf("  \"bases\": %s,\n  \"cases\": ", byGroup(w, g.Bases, (*certificateWriter).bases))
	w.cases(g.Cases)
}

func (w *certificateWriter) bases(bases []claim.Basis) string {
	return list(bases, "\n   ", func(b claim.Basis) string {
		return `{"points": ` + list(b.Points, " ", w.point) + `, "loose": ` + list(b.Loose, " ", fromOne) + "}"
	})
}

// fromOne writes a number that the file counts from 1.
func fromOne[T int | int32](n T) string { return strconv.Itoa(int(n) + 1) }

func (w *certificateWriter) cases(c *claim.Case) {
	s := c.Split
	if s == nil {
		if w.printf("{"); c.Anchors != nil {
			w.printf("\"anchors\": %s,\n   ", byGroup(w, c.Anchors, (*certificateWriter).masses))
		}
		w.printf("\"choices\": %s}", list(c.Choices, "", fromOne))
		return
	}
	w.printf("{\"group\": %d, \"event\": %s, \"at\": %s, \"vertices\": %t, \"parts\": [\n   ",
		s.Group+1, list(s.Event, " ", w.groups[s.Group].point), quoteNumber(s.At), s.Vertices)
	w.cases(s.Parts[0])
	w.printf(",\n   ")
	w.cases(s.Parts[1])
	w.printf("]}")
}
