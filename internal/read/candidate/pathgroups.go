package candidate

import (
	"slices"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/read/jsonscan"
)

// readGroups reads the path of each group. One that is not listed makes no move.
func (p *pathReader) readGroups() error {
	whole, listed := p.Path, make([]bool, p.problem.GroupCount())
	whole.Groups = make([]claim.Path, len(listed))
	lines := make([][]int, len(listed))
	var movers []int
	err := p.json.List(func() error {
		start := p.json.Offset()
		parts, err := p.parts("components", "start", "steps")
		if err != nil {
			return err
		}
		g, err := p.groupOf(parts, start)
		if err != nil {
			return err
		}
		if listed[g] {
			return p.json.ErrorAt(start, "%s is listed twice", p.problem.NameGroup(g)).Advise("keep one")
		}
		own := *p.reader
		own.vocabulary, own.Path, own.lines = newVocabulary(p.problem.Local(g)), &whole.Groups[g], nil
		err = (&pathReader{reader: &own, json: p.json}).readPath(parts, start)
		listed[g], lines[g], p.statesRead = true, own.lines, own.statesRead
		if len(own.lines) > 0 {
			movers = append(movers, g)
		}
		return err
	})
	if p.lines = slices.Concat(lines...); err == nil && !slices.IsSorted(movers) {
		p.dropValues(movers)
	}
	return err
}

// dropValues passes over the values of the steps. The groups move in the model's order, which leads
// to the same end as any other, by other values.
func (p *pathReader) dropValues(groups []int) {
	for _, g := range groups {
		moves := slices.Collect(p.Path.Groups[g].Moves)
		for k := range moves {
			moves[k].Value = nil
		}
		p.Path.Groups[g].Moves = slices.Values(moves)
	}
	p.Notices = append(p.Notices, "The path has its groups in another order than the model, so the values of its steps were not checked.")
}

// groupOf finds a group by the first of its components, so that its name and its place may change.
func (p *pathReader) groupOf(parts map[string]jsonscan.Scanner, start int) (g int, err error) {
	if !p.problem.Several() {
		return 0, nil
	}
	list, given := parts["components"]
	if g = -1; given {
		first := &pathReader{reader: p.reader, json: list}
		err = first.json.List(func() error {
			offset := first.json.Offset()
			name, _, err := first.declaration()
			if err != nil || g >= 0 {
				return err
			}
			i, err := p.component(name)
			if err == nil {
				g = p.problem.GroupOf()[p.problem.JointIndices()[i]]
			}
			return first.json.At(offset, err)
		})
	}
	if err == nil && g < 0 {
		err = p.json.ErrorAt(start, "this group has no components").Advise(`list them under "components"`)
	}
	return g, err
}
