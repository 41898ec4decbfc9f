package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// shownGroups is more groups than an analyst lists by hand.
const shownGroups = 100

// writeDecision opens the output for a model that has a target.
func writeDecision(w io.Writer, m *model.Model, r *lp.Result) {
	if decision := summary.Decision(m, r); decision != "" {
		output.Line(w, "%s", decision)
		fmt.Fprintln(w)
	}
}

// writeHeading names the model and its quantity, and says what the bounds range over.
func writeHeading(w io.Writer, m *model.Model) {
	if m.Name() != "" {
		output.Line(w, "%s", m.Name())
	}
	output.Line(w, "%s: %s", m.Quantity(), summary.Scope(m))
	fmt.Fprintln(w)
}

func writeValues(w io.Writer, m *model.Model, r *lp.Result) {
	header, rows := summary.Values(m, r)
	output.Table(w, header, rows)
}

func (s *solution) writeTable(ctx context.Context, w io.Writer) error {
	m, r := s.model, s.result
	writeDecision(w, m, r)
	writeHeading(w, m)
	if r.Status == lp.Infeasible {
		s.writeConflict(w)
	} else {
		writeValues(w, m, r)
		for _, note := range []string{summary.ModelledNote(r, s.modelled), summary.IndependenceNote(m, r)} {
			if note != "" {
				output.Line(w, "  %s", note)
			}
		}
		writeHint(w, m, r)
		fmt.Fprintln(w)
	}
	if s.worth != nil {
		output.Line(w, "What each fact is worth (gain: how much better it makes the worst case)")
		writePartsTable(w, m, r, s.worth)
		fmt.Fprintln(w)
	}
	if s.showPaths {
		if err := s.writePaths(ctx, w); err != nil {
			return err
		}
	}
	s.evidence.write(w, m, r)
	writeGroups(w, m)
	if r.Status == lp.Enclosed {
		output.Line(w, "Only an enclosure (%s).", r.Limit)
	}
	output.Line(w, "%s", summary.Engine(r.Engine))
	output.Line(w, "%s", summary.Verdict(m, r))
	s.writeReplay(w)
	writeNotes(w, m)
	return nil
}

// writeGroups lists the groups that a model states, if any.
func writeGroups(w io.Writer, m *model.Model) {
	groups, labels := summary.Groups(m), summary.NewLabels(m)
	if groups == nil {
		return
	}
	var rows [][]string
	for _, g := range groups[:min(len(groups), shownGroups)] {
		rows = append(rows, []string{g.Name, number.Decimal(g.Beta), names.Join(labels.All(g.Members), shownGroups)})
	}
	if more := len(groups) - shownGroups; more > 0 {
		rows = append(rows, []string{"", "", fmt.Sprintf("(and %d more, which the JSON of solve lists)", more)})
	}
	remark := ""
	if slices.ContainsFunc(groups, func(g summary.Group) bool { return g.Beta.Cmp(number.Int(1)) == 0 }) {
		remark = "beta 1 allows any dependence"
	}
	writeSection(w, "Groups", remark, []string{"Group", "Beta", "Members"}, rows)
}

// writeNotes writes a model's notices, without the one that repeats what writeGroups has listed.
func writeNotes(w io.Writer, m *model.Model) {
	output.Notes(w, slices.DeleteFunc(slices.Clone(m.Notices()), func(notice string) bool { return strings.HasPrefix(notice, "Formed ") }))
}

// writeHint points from a wide result to the command that tells why it is wide.
func writeHint(w io.Writer, m *model.Model, r *lp.Result) {
	switch groups := summary.Groups(m); {
	case !summary.Wide(m, r):
	case len(problem.Of(m).Components) <= 2, len(groups) == 1 && len(groups[0].Members) <= 2: // one pair has no rank
	case len(groups) > 1:
		output.Line(w, "To see which group matters most, run 'relbound rank --by group'.")
	default:
		output.Line(w, "To see which dependence matters most, run 'relbound rank'.")
	}
}
