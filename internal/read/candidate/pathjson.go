package candidate

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/jsonscan"
)

// The versions of the JSON form of a path. The second has a path for each group.
const (
	PathFormat   = "relbound-path/1"
	GroupsFormat = "relbound-path/2"
)

// isPathJSON reports whether text is meant as the JSON of a path, however damaged.
func isPathJSON(text string) bool {
	family, _, _ := strings.Cut(PathFormat, "/")
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		const opening = 200 // enough for a comment or a code fence that was pasted along
		return strings.Contains(text[:min(opening, len(text))], `"`+family+"/")
	}
	_, steps, _ := strings.Cut(text, `"steps"`)
	return strings.Contains(text, `"`+family+"/") || strings.Contains(steps, `"from"`)
}

// pathReader reads the JSON of a path straight from its text: a tree of a long path would be
// many times its size. Each method reads the value that the scanner stands before.
type pathReader struct {
	*reader
	json  jsonscan.Scanner
	order []int // the model's number of each of the file's components
	reach []int // the highest of order[:k+1], which is k if they are a prefix of the model's too

	scratch problem.Point
}

func (r *reader) readPathJSON(text string) error {
	if r.column != "" {
		return diag.Errorf(diag.Pos{File: r.File}, "this is the JSON of a path, which has no columns").Advise("leave out --column")
	}
	root, err := jsonscan.New(r.File, text)
	if err != nil {
		return err
	}
	p := &pathReader{reader: r, json: *root}
	r.Path = &claim.Path{}
	parts, err := p.parts("format", "components", "start", "steps", "groups")
	if err != nil {
		return err
	}
	format := PathFormat
	if part, given := parts["format"]; given {
		p.json = part
		if format, err = p.readFormat(); err != nil {
			return err
		}
	}
	groups, given := parts["groups"]
	switch {
	case format == PathFormat:
		return cmp.Or(r.refusal, p.readPath(parts, root.Offset()))
	case !given:
		return p.json.ErrorAt(root.Offset(), "the path has no list of groups").Advise(`give it one under "groups"`)
	}
	p.json = groups
	return p.readGroups()
}

// parts returns the places of an object's members. They may stand in any order, but each is needed
// to read the next.
func (p *pathReader) parts(keys ...string) (map[string]jsonscan.Scanner, error) {
	parts := map[string]jsonscan.Scanner{}
	return parts, p.json.Fields(keys, func(key string) error {
		parts[key] = p.json
		p.json.Skip()
		return nil
	})
}

// readPath reads the parts of one path, whose object begins at an offset.
func (p *pathReader) readPath(parts map[string]jsonscan.Scanner, offset int) (err error) {
	read := func(key string, present, absent func() error) {
		if part, given := parts[key]; err == nil && given {
			p.json = part
			err = present()
		} else if err == nil && absent != nil {
			err = absent()
		}
	}
	read("components", p.readComponents, p.takeModelOrder)
	read("start", p.readStart, nil)
	read("steps", p.readSteps, func() error {
		return p.json.ErrorAt(offset, "the path has no list of steps").Advise(`give it one under "steps"`)
	})
	return err
}

func (p *pathReader) readFormat() (string, error) {
	format, err := p.json.Text()
	if err == nil && format != PathFormat && format != GroupsFormat {
		err = p.json.Errorf("the format %s is unknown", diag.Quote(format)).Advise("this program reads %s and %s", PathFormat, GroupsFormat)
	}
	return format, err
}

// readComponents finds the order in which the file lists states.
func (p *pathReader) readComponents() error {
	list, listed := p.json.Offset(), make([]bool, len(p.joint))
	err := p.json.List(func() error {
		start := p.json.Offset()
		name, states, err := p.declaration()
		if err != nil {
			return err
		}
		i, err := p.component(name)
		if err != nil {
			return p.json.At(start, err)
		}
		if listed[i] {
			return p.json.ErrorAt(start, "the component %s is listed twice", diag.Quote(p.joint[i].Name))
		}
		listed[i] = true
		if p.addToOrder(i); len(states) > 0 {
			p.unnamed[i], err = p.state(i, states[0])
		}
		return p.json.At(start, err)
	})
	if i := slices.Index(listed, false); err == nil && i >= 0 {
		return p.json.ErrorAt(list, "the path's components lack %s", diag.Quote(p.joint[i].Name)).Advise("check that it is a path of this model")
	}
	return err
}

// declaration reads one entry of the list of components.
func (p *pathReader) declaration() (name string, states []string, err error) {
	err = p.json.Fields([]string{"name", "states"}, func(key string) (err error) {
		if key == "name" {
			name, err = p.json.Text()
			return err
		}
		return p.json.List(func() error {
			state, err := p.json.Text()
			states = append(states, state)
			return err
		})
	})
	return name, states, err
}

func (p *pathReader) takeModelOrder() error {
	for i := range p.joint {
		p.addToOrder(i)
	}
	return nil
}

func (p *pathReader) addToOrder(i int) {
	highest := i
	if len(p.reach) > 0 {
		highest = max(i, p.reach[len(p.reach)-1])
	}
	p.order, p.reach = append(p.order, i), append(p.reach, highest)
}

func (p *pathReader) readSteps() error {
	var moves []claim.Move
	err := p.json.List(func() error {
		line := p.json.Next().Line
		move, err := p.step()
		moves = append(moves, move)
		return cmp.Or(err, p.record(line, statesIn(move)))
	})
	p.Path.Moves = slices.Values(moves)
	return err
}

func (p *pathReader) step() (move claim.Move, err error) {
	start := p.json.Offset()
	err = p.json.Fields([]string{"from", "to", "theta", "value"}, func(key string) (err error) {
		switch key {
		case "from":
			move.From, err = p.pair(key)
		case "to":
			move.To, err = p.pair(key)
		case "theta":
			move.Theta, err = p.number()
		default:
			move.Value, err = p.number()
		}
		return err
	})
	if err == nil && (move.From[0] == nil || move.To[0] == nil || move.Theta == nil) {
		err = p.json.ErrorAt(start, `a step needs "from", "to" and "theta"`)
	}
	return move, err
}

func (p *pathReader) pair(key string) (pair [2]problem.Point, err error) {
	start, count := p.json.Offset(), 0
	err = p.json.List(func() (err error) {
		pair[count%len(pair)], err = p.prefix()
		count++
		return err
	})
	if err == nil && count != len(pair) {
		err = p.json.ErrorAt(start, "%s is not a list of two points", diag.Quote(key))
	}
	return pair, err
}

// prefix reads a point, or the prefix of a block.
func (p *pathReader) prefix() (problem.Point, error) {
	start := p.json.Offset()
	if p.json.AtObject() {
		x, err := p.mapping(p.json.Raw())
		return x, p.json.At(start, err)
	}
	if !p.json.AtList() {
		return nil, p.json.ErrorAt(start, "%s is not a point", diag.Quote(p.json.Raw())).Advise("write a list of states")
	}
	p.scratch = p.scratch[:0]
	err := p.json.List(func() error {
		if len(p.scratch) == len(p.order) {
			return p.json.ErrorAt(start, "this point has more states than the %d components", len(p.order))
		}
		offset := p.json.Offset()
		name, err := p.json.Text()
		if err != nil {
			return err
		}
		s, err := p.state(p.order[len(p.scratch)], name)
		p.scratch = append(p.scratch, s)
		return p.json.At(offset, err)
	})
	if err != nil {
		return nil, err
	}
	x := make(problem.Point, len(p.scratch))
	if k := len(x) - 1; k >= 0 && p.reach[k] != k {
		return nil, p.json.ErrorAt(start, "this block sets the path's first %d components, which are not the model's first", len(x)).
			Advise("list the model's components in the path's order")
	}
	for k, s := range p.scratch {
		x[p.order[k]] = s
	}
	return x, nil
}

// number reads a string, a JSON number by its text, or a number as results give it.
func (p *pathReader) number() (x *big.Rat, err error) {
	start, text := p.json.Offset(), ""
	read := func(string) (err error) {
		text, err = p.json.Text()
		return err
	}
	if p.json.AtObject() {
		err = p.json.Fields([]string{"exact"}, read)
	} else {
		err = read("")
	}
	if err != nil {
		return nil, err
	}
	x, err = number.ParseDecimalComma(text)
	return x, p.json.At(start, err)
}
