package report

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
)

const (
	// shownRows is how much of a long table stands in its section.
	shownRows = 10
	// printedRows is the longest table of inputs that is printed unasked.
	printedRows = 30
	shownNames  = 6
)

func (w *writer) assumptions(_ context.Context, s *section) error {
	if w.Result.Status != lp.Infeasible {
		s.text("The bounds hold for every joint distribution that fits these statements, and rest on them entirely.")
	}
	items := []item{{"Quantity", w.quantity()}, {"Components", w.marginals()}, {"Dependence", w.dependence()}}
	if text := w.betaInWords(); text != "" {
		items = append(items, item{"Beta", text})
	}
	known := w.known()
	if known != nil {
		items = append(items, item{"Further knowledge", "Every statement in the table below is taken to hold."})
	}
	s.add(block{List: items})
	w.longTable(s, "known", "All further knowledge", []string{"Statement", "Meaning", "Line"}, known)
	var notices []item
	for _, notice := range w.Model.Notices() {
		if !strings.HasPrefix(notice, "Formed ") { // the groups have a table
			notices = append(notices, item{Text: sentence(notice)})
		}
	}
	if notices != nil {
		s.heading("How the files were read")
		s.add(block{List: notices})
	}
	return nil
}

// longTable adds a table. Of a long one it adds the start, and puts the whole into the appendix.
func (w *writer) longTable(s *section, id, title string, header []string, rows [][]string) {
	if len(rows) <= shownRows*3/2 {
		s.table(header, rows)
		return
	}
	s.table(header, rows[:shownRows])
	s.text("These are the first %d of %s. The appendix has all of them.", shownRows, number.Grouped(len(rows)))
	w.appendix(id, title).table(header, rows)
}

// sequence returns the event-tree sequence that is the quantity, or nil.
func (w *writer) sequence() *problem.NamedQuantity {
	if p := w.problem; p.Quantity == problem.Failure && len(p.Quantities) > 0 && p.Quantities[0].Initiator != "" {
		return &p.Quantities[0]
	}
	return nil
}

func (w *writer) quantity() string {
	text := "the probability that the system fails"
	switch sequence := w.sequence(); {
	case sequence != nil && sequence.Sequence == "":
		text = "the probability of any of the chosen sequences, once the initiator " + sequence.Initiator + " has occurred"
	case sequence != nil:
		text = fmt.Sprintf("the probability of the sequence %s, once the initiator %s has occurred", sequence.Sequence, sequence.Initiator)
	case w.problem.Quantity == problem.Event:
		text = strings.TrimSuffix("the probability of the event "+strings.Join(strings.Fields(w.Event), " "), " ")
	case w.problem.Quantity == problem.Value:
		text = "the expected value of the system, of which more is better"
	case w.view.complement:
		text += ", which is 1 minus the reliability that the model states"
	case w.problem.Quantity == problem.System:
		text = "the probability that the system works"
	}
	if condition := answer.Condition(w.Model); condition != "" {
		text += ", given the event “" + condition + "”"
	}
	return fmt.Sprintf("%s is %s. The logic of the model is taken to be right and complete.", w.view.label, text)
}

func (w *writer) marginals() string {
	intervals, certain := 0, 0
	for i, state := range w.problem.Certain() {
		if state >= 0 {
			certain++
		} else if !w.problem.Components[i].Exact() {
			intervals++
		}
	}
	text := fmt.Sprintf("The model has %s, with the probabilities in the appendix", number.Count(len(w.problem.Components), "component"))
	if intervals > 0 {
		text += fmt.Sprintf(". For %s of them only an interval is known, and the bounds cover all of it.", number.Grouped(intervals))
	} else {
		text += ", taken as exact."
	}
	if time := w.problem.MissionTime; time != nil {
		text += fmt.Sprintf(" The mission time is %s, in the unit of the lifetimes.", stated(time))
	}
	if certain > 0 {
		text += fmt.Sprintf(" The state of %s of them is certain.", number.Grouped(certain))
	}
	return text
}

func (w *writer) dependence() string {
	outside, how := len(w.problem.Components), " in any way"
	for _, g := range w.groups {
		outside -= len(g.Members)
	}
	if len(w.problem.Facts)+len(w.problem.Rules) > 0 {
		how = ", within the limits that follow"
	}
	var text string
	switch {
	case w.problem.Groups != nil && w.groups == nil:
		return "All components are assumed to be independent. No common cause is allowed for."
	case w.groups == nil || len(w.groups) == 1 && outside == 0:
		return "No independence is assumed: all components may depend on each other" + how + "."
	case len(w.groups) == 1:
		text = fmt.Sprintf("The members of one group (%s) may depend on each other%s.", names.Join(w.labels.All(w.groups[0].Members), shownNames), how)
	default:
		text = fmt.Sprintf("Within each of %d groups, the members may depend on each other%s. The groups are assumed to be independent of each other.", len(w.groups), how)
	}
	if outside == 1 {
		text += " The one remaining component is assumed to be independent of all others."
	} else if outside > 1 {
		text += fmt.Sprintf(" Each of the remaining %s components is assumed to be independent of all others.", number.Grouped(outside))
	}
	return text
}

// betaInWords says what the model's betas assume, if any is below 1.
func (w *writer) betaInWords() string {
	one := number.Int(1)
	beta := cmp.Or(w.problem.Beta, one)
	if w.groups != nil {
		beta = w.groups[0].Beta
	}
	switch {
	case w.betasDiffer():
		return "In each group, dependence may rearrange at most the share of probability that the table of groups gives as its beta. The rest is distributed as under independence."
	case beta.Cmp(one) == 0 || w.problem.Groups != nil && w.groups == nil:
		return ""
	}
	whose := "the"
	if len(w.groups) > 1 {
		whose = "each group's"
	}
	return fmt.Sprintf("Dependence may rearrange at most %s of %s probability (beta = %s). The other %s is distributed as under independence.",
		percent(beta), whose, stated(beta), percent(number.Complement(beta)))
}

func (w *writer) betasDiffer() bool {
	return slices.ContainsFunc(w.groups, func(g summary.Group) bool { return g.Beta.Cmp(w.groups[0].Beta) != 0 })
}

func percent(share *big.Rat) string { return brief(number.Mul(share, number.Int(100))) + "%" }

// known quotes the facts and the point rules, once for each place in the file.
func (w *writer) known() (rows [][]string) {
	seen := map[problem.Source]bool{}
	add := func(source problem.Source, meaning string) {
		if !seen[source] {
			seen[source], rows = true, append(rows, []string{source.Text, meaning, fmt.Sprint(source.Pos.Line)})
		}
	}
	for _, fact := range w.problem.Facts {
		add(fact.Source, "")
	}
	for _, rule := range w.problem.Rules {
		if !rule.IsBeta {
			add(rule.Source, ruleInWords(rule))
		}
	}
	return rows
}

func ruleInWords(rule problem.Rule) string {
	const ratio = " times that under independence"
	var limits []string
	for _, limit := range []struct {
		before string
		x      *big.Rat
		after  string
	}{{"at least ", rule.Min, ""}, {"at most ", rule.Max, ""}, {"at least ", rule.MinRatio, ratio}, {"at most ", rule.MaxRatio, ratio}} {
		if limit.x != nil {
			limits = append(limits, limit.before+stated(limit.x)+limit.after)
		}
	}
	return "Each joint state that this selects has a probability of " + strings.Join(limits, " and ") + "."
}

// components lists the marginals. Those that never fail are only named.
func (w *writer) components(_ context.Context, s *section) error {
	var rows [][]string
	var sound []string
	certain, heading := w.problem.Certain(), "P(down)"
	binary := !slices.ContainsFunc(w.problem.Components, func(c problem.Component) bool { return !upDown(&c) })
	if !binary {
		heading = "Probability of each state"
	}
	for i, g := range w.problem.GroupOf() {
		c := &w.problem.Components[i]
		if certain[i] == 0 && upDown(c) {
			sound = append(sound, w.labels.Beside(c.Name, c.Name))
			continue
		}
		states := make([]string, len(c.States))
		for k := range states {
			states[k] = stateName(c, k) + ": " + chance(c, k)
		}
		if binary {
			states = []string{chance(c, 1)}
		}
		rows = append(rows, []string{c.Name, c.Label, w.groupName(g), strings.Join(states, "; ")})
	}
	s.table([]string{"Component", "Label", "Group", heading}, rows)
	if sound != nil {
		s.text("Taken never to fail: %s.", strings.Join(sound, ", "))
	}
	s.Printed = len(w.problem.Components) <= printedRows
	return nil
}

func upDown(c *problem.Component) bool { return slices.Equal(c.States, []string{"up", "down"}) }

func stateName(c *problem.Component, state int) string {
	if c.Kind == problem.Lifetime {
		return "life " + strings.NewReplacer("<=", "≤ ", ">", "> ", "..", " to ").Replace(c.States[state])
	}
	return c.States[state]
}

// chance writes the probability of a state, or its interval.
func chance(c *problem.Component, state int) string {
	if c.Lo[state].Cmp(c.Hi[state]) != 0 {
		return stated(c.Lo[state]) + " to " + stated(c.Hi[state])
	}
	return stated(c.Lo[state])
}

// groupName returns "" unless g is a group that the model states.
func (w *writer) groupName(g int) string {
	if g < 0 || w.groups == nil || w.problem.Groups[g].Implied {
		return ""
	}
	return summary.GroupName(w.Model, g)
}
