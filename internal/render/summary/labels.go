package summary

import (
	"cmp"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// labelWidth is the most of a label that is shown. Some files describe an event in a paragraph.
const labelWidth = 60

// Labels maps the names that results use, such as "A" and "A=down", to what people call them.
type Labels map[string]string

// NewLabels returns the labels that a model's files give. One that several components share is
// followed by the name.
func NewLabels(m *model.Model) Labels {
	components, uses := problem.Of(m).Components, map[string]int{}
	short := func(c problem.Component) string {
		return runewidth.Truncate(strings.Join(strings.Fields(c.Label), " "), labelWidth, "…")
	}
	for _, c := range components {
		uses[cmp.Or(short(c), c.Name)]++
	}
	labels := Labels{}
	for _, c := range components {
		name, label := c.Name, short(c)
		if label == "" || label == name {
			continue
		}
		if uses[label] > 1 {
			label += " (" + name + ")"
		}
		labels[name] = label
		for state := range c.States {
			test := stateTest(&c, state)
			labels[test] = label + strings.TrimPrefix(test, name)
		}
	}
	return labels
}

// All returns the label of each name that has one, and else the name.
func (l Labels) All(names []string) []string {
	labelled := make([]string, len(names))
	for k, name := range names {
		labelled[k] = cmp.Or(l[name], name)
	}
	return labelled
}

// Beside returns text that begins with a component's name, followed by its label if it has one.
func (l Labels) Beside(text, name string) string {
	if label := l[name]; label != "" {
		return text + " (" + strings.TrimSuffix(label, " ("+name+")") + ")"
	}
	return text
}
