package modelfile

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
)

// listedInNotice is the most names that a notice lists.
const listedInNotice = 8

// Grouping says how to form groups that the model does not list. At most one field is set.
type Grouping struct {
	Table        *GroupTable
	CommonCauses bool           // the common-cause groups of the files
	By           *regexp.Regexp // labels, or else names, with the same first submatch form a group
}

// GroupTable is a table of groups that package grouptable has read.
type GroupTable struct {
	File      string
	Groups    []TableGroup
	Ungrouped []problem.Source // the events whose group is blank
	Notices   []string
}

// TableGroup is a group of a table. Its beta is nil unless it has one of its own.
type TableGroup struct {
	Name    string
	Beta    *big.Rat
	Members []problem.Source // each is a name or a label
}

// formGroups forms the groups that the options ask for, and tells which they are.
func (c *compiler) formGroups(g *grouping) (err error) {
	switch how := c.options.Groups; {
	case how.Table != nil:
		err = c.groupByTable(g, how.Table)
	case how.CommonCauses:
		err = c.groupByCause(g)
	default:
		err = c.groupByPattern(g, how.By)
	}
	// A component that is alone in its group is independent of all others.
	g.groups = slices.DeleteFunc(g.groups, func(group problem.Group) bool { return len(group.Members) < 2 })
	c.noticeGroups(g.groups)
	return err
}

func (c *compiler) noticeGroups(groups []problem.Group) {
	if len(groups) == 0 {
		c.notice("No group has two components, so all components were taken as independent.")
		return
	}
	members, described := 0, make([]string, len(groups))
	for k, group := range groups {
		var listed []string
		for _, i := range group.Members {
			listed = append(listed, c.problem.Components[i].Name)
		}
		members, described[k] = members+len(listed), group.Name+" ("+names.Join(listed, listedInNotice)+")"
	}
	c.notice("Formed %s with %d of %s: %s.", number.Count(len(groups), "group"), members,
		number.Count(len(c.problem.Components), "component"), names.Join(described, listedInNotice))
}

// modelError reports a flag that does not suit the model as a whole.
func (c *compiler) modelError(format string, args ...any) *diag.Error {
	var pos diag.Pos
	if len(c.problem.Files) > 0 {
		pos.File = input.Label(c.problem.Files[0])
	}
	return diag.Errorf(pos, format, args...)
}

func (c *compiler) groupByCause(g *grouping) error {
	if len(c.problem.CommonCauses) == 0 {
		return c.modelError("--groups ccf takes the common-cause groups of an Open-PSA model, and no component of this model is in one").
			Advise("give a table of groups, or use --group-by")
	}
	for _, cause := range c.problem.CommonCauses {
		group := g.open(cause.Name, nil)
		for _, i := range cause.Members {
			component := &c.problem.Components[i]
			if err := g.add(group, i, component.Name, component.Source.Pos); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *compiler) groupByPattern(g *grouping, pattern *regexp.Regexp) error {
	keyOf := func(component problem.Component) string {
		return cmp.Or(firstSubmatch(pattern, component.Label), firstSubmatch(pattern, component.Name))
	}
	numbers := map[string]int{}
	for i, component := range c.problem.Components {
		key := keyOf(component)
		if key == "" {
			continue
		}
		group, known := numbers[key]
		if !known {
			group = g.open(key, nil)
			numbers[key] = group
		}
		g.groups[group].Members = append(g.groups[group].Members, i)
	}
	if len(numbers) > 0 || slices.ContainsFunc(c.others, func(other problem.Component) bool { return keyOf(other) != "" }) {
		return nil
	}
	first := c.problem.Components[0]
	return c.modelError("--group-by matches no label and no name").
		Advise("put parentheses around the part that members share, in a text like %s", diag.Quote(cmp.Or(first.Label, first.Name)))
}

// firstSubmatch returns what the first parentheses match, or the whole match if there are none.
func firstSubmatch(pattern *regexp.Regexp, text string) string {
	match := pattern.FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	return match[min(1, len(match)-1)]
}

func (c *compiler) groupByTable(g *grouping, table *GroupTable) error {
	if table.File != input.Stdin {
		c.problem.Files = append(c.problem.Files, table.File)
	}
	c.problem.Notices = append(c.problem.Notices, table.Notices...)
	events := newEventIndex(slices.Concat(c.problem.Components, c.others))
	for _, event := range table.Ungrouped {
		if _, err := c.tableEvents(event, events); err != nil {
			return err
		}
	}
	var lone []string
	for _, stated := range table.Groups {
		group := g.open(stated.Name, stated.Beta)
		for _, member := range stated.Members {
			if err := c.addTableMember(g, group, member, events); err != nil {
				return err
			}
		}
		// A label may stand for several events, and one that is passed over leaves no member.
		if len(stated.Members) == 1 && len(g.groups[group].Members) == 1 {
			lone = append(lone, diag.Quote(stated.Name))
		}
	}
	if lone != nil {
		c.notice("A group of one row leaves its event independent of all others, so check the spelling of %s.", names.Join(lone, listedInNotice))
	}
	return nil
}

// tableEvents returns the events that a cell of a table stands for.
func (c *compiler) tableEvents(member problem.Source, events *eventIndex) ([]int, error) {
	k, err := events.Resolve(member.Pos, "name or label of an event", member.Text)
	if err != nil {
		if _, isEvent := c.symbols.Find(member.Text); isEvent {
			_, err = c.component(member.Text)
		}
		return nil, diag.At(member.Pos, err)
	}
	return events.meant[k], nil
}

func (c *compiler) addTableMember(g *grouping, group int, member problem.Source, events *eventIndex) error {
	meant, err := c.tableEvents(member, events)
	if err != nil {
		return err
	}
	for _, i := range meant {
		if i >= len(c.problem.Components) {
			g.passedOver = append(g.passedOver, member.Text)
		} else if err := g.add(group, i, member.Text, member.Pos); err != nil {
			return err
		}
	}
	return nil
}

// eventIndex finds events by name or by label. A name comes before a label that is spelled the
// same, and a label stands for all the events that have it.
type eventIndex struct {
	*names.Index
	meant [][]int // by position in the index
}

func newEventIndex(events []problem.Component) *eventIndex {
	texts, x := problem.Names(events), new(eventIndex)
	isName, labels := map[string]bool{"": true}, map[string]int{}
	for i, name := range texts {
		isName[names.Fold(name)], x.meant = true, append(x.meant, []int{i})
	}
	for i, event := range events {
		key := names.Fold(event.Label)
		if k, known := labels[key]; known {
			x.meant[k] = append(x.meant[k], i)
		} else if !isName[key] {
			labels[key], texts, x.meant = len(texts), append(texts, event.Label), append(x.meant, []int{i})
		}
	}
	x.Index = names.NewIndex(texts)
	return x
}
