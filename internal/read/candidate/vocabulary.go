package candidate

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

// vocabulary resolves the names that a candidate gives to components and states.
type vocabulary struct {
	describe   func(problem.Point) string
	joint      []problem.Component
	components *names.Index
	outsiders  *names.Index // the components outside the dependent group
	states     []*names.Index
	anyState   map[string]bool // folded
	unnamed    problem.Point   // the state of a component that a mapping leaves out
	sawTruth   [2]string       // the first pair, such as 1 and 0, that has stood for up and down
}

func newVocabulary(p *problem.Problem) *vocabulary {
	v := &vocabulary{describe: p.Describe, joint: p.Joint(), anyState: map[string]bool{}}
	v.unnamed = make(problem.Point, len(v.joint))
	var outside []string
	for _, c := range v.joint {
		v.states = append(v.states, names.NewIndex(c.States))
		for _, state := range c.States {
			v.anyState[names.Fold(state)] = true
		}
	}
	for i, c := range p.Components {
		if _, joint := slices.BinarySearch(p.Dependent(), i); p.Dependent() != nil && !joint {
			outside = append(outside, c.Name)
		}
	}
	v.components, v.outsiders = names.NewIndex(problem.Names(v.joint)), names.NewIndex(outside)
	return v
}

func (v *vocabulary) isState(text string) bool {
	_, isUsual := names.BySide([]string{"up", "down"}, text)
	return isUsual || v.anyState[names.Fold(text)]
}

func isUpDown(c *problem.Component) bool {
	return len(c.States) == 2 && c.States[0] == "up" && c.States[1] == "down"
}

// state returns the state of component i that text means: by its name; by a truth value for up
// and down; by a usual word such as OK; or by an initial that only one state has, as in printed tables.
// Its error has no place.
func (v *vocabulary) state(i int, text string) (uint16, error) {
	c := &v.joint[i]
	// A table has millions of cells, nearly all of them a state or a digit as they stand.
	if isUpDown(c) {
		switch text {
		case "up":
			return 0, nil
		case "down":
			return 1, nil
		}
		if isUp, ok := v.truth(text); ok && isUp {
			return 0, nil
		} else if ok {
			return 1, nil
		}
	}
	if s, ok := v.states[i].Find(text); ok {
		return uint16(s), nil
	}
	if s, ok := names.BySide(c.States, text); ok {
		return uint16(s), nil
	}
	if s, ok := byInitial(c.States, text); ok {
		return uint16(s), nil
	}
	if text == "" {
		return 0, diag.Errorf(diag.Pos{}, "the state of %s is missing", diag.Quote(c.Name)).Advise("write one of %s", names.List(c.States))
	}
	_, err := v.states[i].Resolve(diag.Pos{}, "state of "+c.Name, text)
	return 0, err
}

// truth reads true and false, yes and no, and 1 and 0 however a numerical program prints them.
func (v *vocabulary) truth(text string) (holds, ok bool) {
	for _, pair := range [...][2]string{{"1", "0"}, {"true", "false"}, {"yes", "no"}} {
		if holds = strings.EqualFold(text, pair[0]); holds || strings.EqualFold(text, pair[1]) {
			v.sawTruth = cmp.Or(v.sawTruth, pair)
			return holds, true
		}
	}
	// 1.000000000000000000e+00 is NumPy's 1.
	whole, zeros, _ := strings.Cut(strings.TrimSuffix(strings.ToLower(text), "e+00"), ".")
	if whole = strings.TrimSuffix(whole, ",0"); whole != "0" && whole != "1" || strings.Trim(zeros, "0") != "" {
		return false, false
	}
	return v.truth(whole)
}

func byInitial(states []string, text string) (state int, ok bool) {
	if letter, size := utf8.DecodeRuneInString(text); size != len(text) || !unicode.IsLetter(letter) {
		return 0, false
	}
	matches := 0
	for s, name := range states {
		if _, size := utf8.DecodeRuneInString(name); strings.EqualFold(name[:size], text) {
			state = s
			matches++
		}
	}
	return state, matches == 1
}

// point reads a point that stands in one cell: its states in order, or a mapping of those that
// are not the first. If blocks are allowed, it may be a prefix and the block mark.
// Its error has no place.
func (v *vocabulary) point(text string, blocks bool) (problem.Point, error) {
	if strings.HasPrefix(text, "{") {
		return v.mapping(text)
	}
	words, marked := splitStates(text)
	if len(words) == 1 && len(v.joint) > 1 && utf8.RuneCountInString(words[0]) == len(v.joint) && !v.isState(words[0]) {
		words = strings.Split(words[0], "") // 110, or ccs
	}
	if isBlock := marked && blocks && len(words) < len(v.joint); len(words) != len(v.joint) && !isBlock {
		return nil, diag.Errorf(diag.Pos{}, "%s names %s, and a point of this model has %d",
			diag.Quote(text), number.Count(len(words), "state"), len(v.joint)).
			Advise("give one for each component, in order, and put backticks around a state that has spaces")
	}
	x := make(problem.Point, len(words))
	for i, word := range words {
		var err error
		if x[i], err = v.state(i, word); err != nil {
			return nil, err
		}
	}
	return x, nil
}

// splitStates cuts a cell into words, and reports whether the block mark ended it.
func splitStates(text string) (words []string, marked bool) {
	text, marked = strings.CutSuffix(text, " "+BlockMark)
	for k, part := range strings.Split(text, "`") {
		if k%2 == 1 {
			words = append(words, part)
			continue
		}
		for word := range strings.FieldsFuncSeq(part, SeparatesStates) {
			if len(word) > 2 && word[0] == '\'' && word[len(word)-1] == '\'' {
				word = word[1 : len(word)-1] // as Python prints a tuple
			}
			words = append(words, word)
		}
	}
	return words, marked
}

// mapping reads a point such as {B: down}.
func (v *vocabulary) mapping(text string) (problem.Point, error) {
	node, err := document.Parse("", text)
	if err != nil || node.Kind != document.Mapping {
		return nil, diag.Errorf(diag.Pos{}, "%s is not a point", diag.Quote(text)).Advise("write one like {B: down, C: down}")
	}
	x, given := slices.Clone(v.unnamed), map[int]bool{}
	for _, entry := range node.Entries {
		i, err := v.component(entry.Key.Text)
		if err != nil {
			return nil, err
		}
		if given[i] {
			return nil, diag.Errorf(diag.Pos{}, "the point gives the state of %s twice", diag.Quote(v.joint[i].Name))
		}
		given[i] = true
		if x[i], err = v.state(i, entry.Value.Text); err != nil {
			return nil, err
		}
	}
	return x, nil
}

// component returns the number of a joint component. Its error has no place.
func (v *vocabulary) component(name string) (int, error) {
	if i, ok := v.components.Find(name); ok {
		return i, nil
	}
	if _, outside := v.outsiders.Find(name); outside {
		return 0, diag.Errorf(diag.Pos{}, "%s is outside the model's dependent group", diag.Quote(name)).
			Advise("give the distribution of the group alone")
	}
	return v.components.Resolve(diag.Pos{}, "component", name)
}
