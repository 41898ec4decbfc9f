package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/model"
)

const (
	// Past maxSpelledPoints nobody reads the variables, and long names only slow a solver's reader.
	maxSpelledPoints = 4096
	// maxName is under the 100 characters that CLP takes, the least among the solvers.
	maxName = 80
	maxWord = 24
)

// naming makes the names of variables and rows. Each starts with a letter and a fixed prefix,
// so none can be taken for a keyword, a number or an exponent.
type naming struct {
	components []string
	states     [][]string // distinct within a component, even where letter case is ignored
	spelled    bool       // a variable lists its states; otherwise it has its point's number
}

func newNaming(components []problem.Component, points int) naming {
	var n naming
	longest := len("p")
	for _, c := range components {
		states := stateWords(c.States)
		n.components, n.states = append(n.components, word(c.Name)), append(n.states, states)
		longest += len("_") + len(slices.MaxFunc(states, func(a, b string) int { return len(a) - len(b) }))
	}
	n.spelled = points <= maxSpelledPoints && longest <= maxName
	return n
}

// word keeps the ASCII letters and digits of a text.
func word(text string) string {
	kept := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, text)
	return kept[:min(len(kept), maxWord)]
}

// stateWords names the states of a component by words, or by numbers if words would not tell them apart.
func stateWords(states []string) []string {
	// The states of a lifetime, such as ">500", differ mostly by their signs.
	signs := strings.NewReplacer("<=", "le", ">", "gt", "..", "to", ".", "p")
	words, seen := make([]string, len(states)), map[string]bool{"": true}
	for s, state := range states {
		words[s] = word(signs.Replace(state))
		seen[strings.ToLower(words[s])] = true
	}
	if len(seen) <= len(states) {
		for s := range words {
			words[s] = "s" + strconv.Itoa(s)
		}
	}
	return words
}

func (n naming) variable(x model.Point, index int) string {
	if !n.spelled {
		return "p" + strconv.Itoa(index)
	}
	name := "p"
	for i, s := range x {
		name += "_" + n.states[i][s]
	}
	return name
}

// marginal names the row of one state. The component's number makes it unique.
func (n naming) marginal(i, s int) string {
	return strings.ReplaceAll(fmt.Sprintf("m%d_%s_%s", i+1, n.components[i], n.states[i][s]), "__", "_")
}

// describe opens a file with what it is, and how its names map to the model's.
func (f *file) describe() {
	if name := f.model.Name(); name != "" {
		f.comment("Model: %s", name)
	}
	f.comment("The optimum is the %s of %s, its %s case.", f.sense, answer.Label(f.model), answer.Case(f.model, f.sense))
	if f.names.spelled {
		f.comment("Each variable is the probability of the point that it names, state by state.")
	} else {
		f.comment("Variable pN is the probability of point N, counted from 0 with the last component changing fastest.")
	}
	for i, c := range f.components {
		states := slices.Clone(c.States)
		for s, state := range states {
			if short := f.names.states[i][s]; short != state {
				states[s] = short + " for " + state
			}
		}
		f.comment("Component %d, %s: %s", i+1, c.Name, strings.Join(states, ", "))
	}
	if problem.Of(f.model).Dependent() != nil {
		f.comment("The other components are independent, and are averaged into the coefficients.")
	}
	for _, r := range f.rows {
		if r.about != "" {
			f.comment("Row %s: %s", r.name, r.about)
		}
	}
	for _, notice := range f.model.Notices() {
		f.comment("%s", notice)
	}
}
