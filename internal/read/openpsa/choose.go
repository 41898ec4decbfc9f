package openpsa

import (
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
)

// fullName tells an outcome from all others.
func (o *outcome) fullName() string { return o.initiator.name + "." + o.name }

// spellings returns the names by which an outcome may be asked for.
func (o *outcome) spellings() []string {
	plain, inTree := o.sequence.name(), o.sequence.tree.name()+"."+o.sequence.name()
	return []string{plain, inTree, o.initiator.name + "." + plain, o.initiator.name + "." + inTree}
}

// choose returns the outcomes that names of sequences or of consequences stand for.
func (p *plant) choose(all []*outcome, wanted []string) ([]*outcome, error) {
	var chosen []*outcome
	seen := map[*element]bool{}
	for _, name := range wanted {
		found, err := p.named(all, name, seen)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, found...)
	}
	// In the order of the file, so that a union does not depend on how it was written.
	chosen = slices.DeleteFunc(slices.Clone(all), func(o *outcome) bool { return !slices.Contains(chosen, o) })
	for _, o := range chosen {
		if first := chosen[0]; o.initiator != first.initiator {
			return nil, p.catalog.errorf("%s and %s follow different initiators, so they have no union", first.fullName(), o.fullName()).
				Advise("bound the sequences of each initiator apart, and add the results times their frequencies")
		}
	}
	return chosen, nil
}

func (p *plant) named(all []*outcome, name string, seen map[*element]bool) ([]*outcome, error) {
	matching := func(matches func(o *outcome) bool) []*outcome {
		return slices.DeleteFunc(slices.Clone(all), func(o *outcome) bool { return !matches(o) })
	}
	found := matching(func(o *outcome) bool { return o.fullName() == name })
	if len(found) == 0 {
		found = matching(func(o *outcome) bool { return slices.Contains(o.spellings(), name) })
	}
	for _, tag := range []string{"consequence-group", "consequence"} {
		if e := p.defined[plantKey{tag, name}]; e != nil && len(found) == 0 {
			return p.consequence(all, e, seen)
		}
	}
	if folded := names.Fold(name); len(found) == 0 {
		found = matching(func(o *outcome) bool {
			return slices.ContainsFunc(o.spellings(), func(s string) bool { return names.Fold(s) == folded })
		})
	}
	switch {
	case len(found) == 1:
		return found, nil
	case len(found) > 1:
		return nil, p.catalog.errorf("%d sequences go by %s: %s", len(found), diag.Quote(name), joined(found, (*outcome).fullName)).Advise("choose one by its full name")
	case p.sequences[name] != nil:
		return nil, p.sequences[name][0].errorf("is the end of no path from any initiator")
	}
	return nil, p.catalog.errorf("the model has no sequence %s", diag.Quote(name)).Advise("its sequences are %s", joined(all, func(o *outcome) string { return o.name }))
}

func joined(outcomes []*outcome, name func(*outcome) string) string {
	list := make([]string, len(outcomes))
	for i, o := range outcomes {
		list[i] = name(o)
	}
	return names.Join(list, fullList)
}

// consequence returns the outcomes of a consequence or a group of them, unless it has been seen.
func (p *plant) consequence(all []*outcome, e *element, seen map[*element]bool) (found []*outcome, err error) {
	if seen[e] {
		return nil, nil
	}
	if seen[e] = true; e.tag == "define-consequence" {
		if len(e.children) != 2 || e.children[0].tag != "initiating-event" || e.children[1].tag != "sequence" {
			return nil, e.errorf("needs an <initiating-event> and then a <sequence>")
		}
		return p.named(all, e.children[0].name()+"."+e.children[1].name(), seen)
	}
	for _, reference := range e.children {
		if reference.tag != "consequence" && reference.tag != "consequence-group" {
			return nil, reference.errorf("is out of place in %s", e).Advise("expected <consequence>")
		}
		member, err := definitionOf(p.defined, reference)
		if err != nil {
			return nil, err
		}
		more, err := p.consequence(all, member, seen)
		if err != nil {
			return nil, err
		}
		found = append(found, more...)
	}
	return found, e.takes()
}
