package modelfile

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

// grouping collects the groups that a model states, from whichever source.
type grouping struct {
	groups     []problem.Group
	places     map[int]place // by component
	passedOver []string      // events of the files that are no components
}

// place says in which group a component was listed, and where.
type place struct {
	group int
	pos   diag.Pos
}

// open adds a group without members, and returns its number.
func (g *grouping) open(name string, beta *big.Rat) int {
	g.groups = append(g.groups, problem.Group{Name: name, Members: []int{}, Beta: beta})
	return len(g.groups) - 1
}

// add puts a component in a group, unless it is there already. Name is how it was written at pos.
func (g *grouping) add(group, component int, name string, pos diag.Pos) error {
	first, listed := g.places[component]
	switch {
	case !listed:
		g.places[component] = place{group, pos}
		g.groups[group].Members = append(g.groups[group].Members, component)
	case first.group != group:
		return diag.Errorf(pos, "%s is in two groups%s", diag.Quote(name), hereAndAt(first.pos)).
			Advise("groups cannot overlap: remove it from one, or join the two")
	}
	return nil
}

// readGroups sets the groups. It comes before the rules, whose points are those of a group.
func (c *compiler) readGroups() (err error) {
	g := &grouping{places: map[int]place{}}
	switch n := cmp.Or(c.options.Dependent, c.sections.value("dependent")); {
	case c.options.Groups != Grouping{}:
		err = c.formGroups(g)
	case n == nil || n.Is("all"):
		c.groupOf = c.problem.GroupOf()
		return nil
	default:
		err = c.readDependent(g, n)
	}
	if len(g.passedOver) > 0 {
		c.notice("The groups name %s that the quantity does not depend on: %s.",
			number.Count(len(g.passedOver), "event"), names.Join(g.passedOver, listedInNotice))
	}
	c.setGroups(g)
	return err
}

func (c *compiler) readDependent(g *grouping, n *document.Node) error {
	isList := func(item *document.Node) bool { return item.Kind == document.List }
	switch {
	case n.Kind == document.Mapping:
		return c.readNamedGroups(g, n)
	case n.Kind != document.List:
		return wrongShape(n, `"dependent"`, "a list or a mapping", "[A, B], [[A, B], [C, D]] or {pumps: [A, B]}")
	case !slices.ContainsFunc(n.Items, isList):
		return c.readMembers(g, g.open("", nil), n)
	}
	for _, item := range n.Items {
		if !isList(item) {
			return item.Errorf("%s stands beside groups, and is not one", diag.Quote(item.String())).
				Advise("give each group its own brackets, like [[A, B], [C, D]], and leave out what is independent")
		}
		if err := c.readMembers(g, g.open("", nil), item); err != nil {
			return err
		}
	}
	return nil
}

func (c *compiler) readNamedGroups(g *grouping, n *document.Node) error {
	defined, err := defineNames(n.Entries, "a group")
	if err != nil {
		return err
	}
	for k, e := range n.Entries {
		members, beta, err := membersAndBeta(e)
		if err != nil {
			return err
		}
		if err := c.readMembers(g, g.open(defined[k], beta), members); err != nil {
			return err
		}
	}
	return nil
}

// membersAndBeta takes a named group apart. Its beta is nil unless it has one of its own.
func membersAndBeta(e document.Entry) (members *document.Node, beta *big.Rat, err error) {
	what := "the group " + diag.Quote(e.Key.Text)
	if members = e.Value; members.Kind == document.Mapping {
		f, err := readFields(members, what, "members", "beta")
		if err != nil {
			return nil, nil, err
		}
		if err := f.require(members, what, "members"); err != nil {
			return nil, nil, err
		}
		if beta, err = readBeta(f.value("beta")); err != nil {
			return nil, nil, err
		}
		members = f.value("members")
	}
	if members.Kind != document.List {
		return nil, nil, wrongShape(members, what, "a list of components", "pumps: [A, B], or pumps: {members: [A, B], beta: 0.1}")
	}
	return members, beta, nil
}

func (c *compiler) readMembers(g *grouping, group int, list *document.Node) error {
	for _, member := range list.Items {
		i, err := c.componentAt(member)
		if err != nil && c.isOther(member) {
			g.passedOver = append(g.passedOver, member.String())
			continue
		} else if err != nil {
			return err
		}
		if first, listed := g.places[i]; listed && first.group == group {
			return member.Errorf("%s is given twice%s", diag.Quote(member.Text), hereAndAt(first.pos)).Advise("remove one")
		}
		if err := g.add(group, i, member.Text, member.Pos()); err != nil {
			return err
		}
	}
	return nil
}

// isOther reports whether a node names a basic event of the files that is no component.
func (c *compiler) isOther(n *document.Node) bool {
	if c.otherNames == nil {
		c.otherNames = names.NewIndex(problem.Names(c.others))
	}
	name, _ := readName(n, "a component")
	_, found := c.otherNames.Find(name)
	return found
}

// setGroups gives the problem the groups that have members, or else one empty group, and then a
// group for each other component whose marginal is an interval.
func (c *compiler) setGroups(g *grouping) {
	groups := slices.DeleteFunc(g.groups, func(group problem.Group) bool { return len(group.Members) == 0 })
	if len(groups) == 0 {
		groups = []problem.Group{{Members: []int{}}}
	}
	grouped := make([]bool, len(c.problem.Components))
	for _, group := range groups {
		slices.Sort(group.Members)
		for _, i := range group.Members {
			grouped[i] = true
		}
	}
	for i := range c.problem.Components {
		if !grouped[i] && !c.problem.Components[i].Exact() {
			groups = append(groups, problem.Group{Name: c.problem.Components[i].Name, Members: []int{i}, Implied: true})
		}
	}
	if first := groups[0]; len(first.Members) < len(c.problem.Components) || first.Name != "" {
		c.problem.Groups = groups
	}
	c.groupOf = c.problem.GroupOf()
}

// statedGroups returns the numbers of the groups that have members and are not implied.
func (c *compiler) statedGroups() (stated []int) {
	if c.problem.Groups == nil {
		return []int{0}
	}
	for g, group := range c.problem.Groups {
		if !group.Implied && len(group.Members) > 0 {
			stated = append(stated, g)
		}
	}
	return stated
}

func (c *compiler) members(group int) []int {
	if c.problem.Groups == nil {
		return c.everyComponent()
	}
	return c.problem.Groups[group].Members
}

func (c *compiler) everyComponent() []int {
	all := make([]int, len(c.problem.Components))
	for i := range all {
		all[i] = i
	}
	return all
}

// looseMember returns the first member of a group that is known only to an interval, or nil.
func (c *compiler) looseMember(group int) *problem.Component {
	loose, known := c.loose[group]
	if known {
		return loose
	}
	for _, i := range c.members(group) {
		if loose == nil && !c.problem.Components[i].Exact() {
			loose = &c.problem.Components[i]
		}
	}
	c.loose[group] = loose
	return loose
}

// groupOfAll returns the one group that these components belong to, or −1 if none is in a group.
// What is the fact or rule that mentions them. The error has no place.
func (c *compiler) groupOfAll(what string, components []int) (int, error) {
	group, member := -1, ""
	for _, i := range components {
		g, name := c.groupOf[i], c.problem.Components[i].Name
		switch {
		case g < 0:
		case c.problem.Groups != nil && c.problem.Groups[g].Implied:
			return 0, diag.Errorf(diag.Pos{}, "%s mentions %s, which is in no group and is known only to an interval", what, diag.Quote(name)).
				Advise("put it in a group, or give its exact marginal")
		case group >= 0 && g != group:
			return 0, diag.Errorf(diag.Pos{}, "%s mentions %s and %s, whose groups are independent of each other",
				what, diag.Quote(member), diag.Quote(name)).Advise("put the two in one group")
		default:
			group, member = g, name
		}
	}
	return group, nil
}
