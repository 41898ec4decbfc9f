package candidate

import (
	"math/big"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/input"
	"github.com/relbound/relbound/internal/jsonscan"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/pathprint"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

// isPathJSON reports whether text is meant as the JSON of a path, however damaged.
func isPathJSON(text string) bool {
	family, _, _ := strings.Cut(pathprint.Format, "/")
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		const opening = 200 // enough for a comment or a code fence that was pasted along
		return strings.Contains(text[:min(opening, len(text))], `"`+family+"/")
	}
	return strings.HasPrefix(gjson.Get(text, "format").Str, family) || gjson.Get(text, "steps.0.from").Exists()
}

// pathReader reads the JSON of a path. Values are looked up in the text as they are needed:
// a tree of a long path would be many times its size.
type pathReader struct {
	*reader
	text  string
	order []int // the model's number of each of the file's components
	reach []int // the highest of order[:k+1], which is k if they are a prefix of the model's too

	scratch model.Point
}

func (r *reader) readPathJSON(text string) error {
	p := &pathReader{reader: r, text: text}
	if r.column != "" {
		return diag.Errorf(diag.Pos{File: r.File}, "this is the JSON of a path, which has no columns").Advise("leave out --column")
	}
	// gjson takes the syntax on trust.
	if _, err := jsonscan.New(r.File, text); err != nil {
		return err
	}
	root := gjson.Parse(text)
	top, err := p.object(root, "format", "components", "start", "steps")
	if err != nil {
		return err
	}
	format, components, start, steps := top[0], top[1], top[2], top[3]
	if format.Exists() && format.Str != pathprint.Format {
		return p.errorf(format, "the format %s is unknown", diag.Quote(format.String())).Advise("this program reads %s", pathprint.Format)
	}
	if !steps.IsArray() {
		return p.errorf(root, "the path has no list of steps").Advise(`give it one under "steps"`)
	}
	r.Path = &theta.Path{}
	if err := p.readComponents(components); err != nil {
		return err
	}
	if err := p.readStart(start); err != nil {
		return err
	}
	return p.readSteps(steps)
}

// errorf returns bad input at a value.
func (p *pathReader) errorf(v gjson.Result, format string, args ...any) *diag.Error {
	return diag.Errorf(input.Locate(p.File, p.text, v.Index), format, args...)
}

// at places an error, which may be nil, at a value.
func (p *pathReader) at(v gjson.Result, err error) error {
	if err == nil {
		return nil
	}
	return diag.At(input.Locate(p.File, p.text, v.Index), err)
}

// each calls f for the members of an object or a list, until it returns an error.
func each(v gjson.Result, f func(key string, member gjson.Result) error) (err error) {
	v.ForEach(func(key, member gjson.Result) bool {
		err = f(key.Str, member)
		return err == nil
	})
	return err
}

// object returns the members of an object that have these keys, and passes over any others.
func (p *pathReader) object(v gjson.Result, keys ...string) ([]gjson.Result, error) {
	if !v.IsObject() {
		return nil, p.errorf(v, "%s is not an object with the keys %s", diag.Quote(v.Raw), strings.Join(keys, ", "))
	}
	members := make([]gjson.Result, len(keys))
	for k := range members {
		members[k].Index = v.Index // where to report one that is missing
	}
	return members, each(v, func(key string, member gjson.Result) error {
		k := slices.IndexFunc(keys, func(known string) bool { return strings.EqualFold(known, key) })
		if k >= 0 && members[k].Exists() {
			return p.errorf(member, "%s is given twice", diag.Quote(key)).Advise("keep one")
		}
		if k >= 0 {
			members[k] = member
		}
		return nil
	})
}

// readComponents finds the order in which the file lists states, by default the model's.
func (p *pathReader) readComponents(list gjson.Result) error {
	listed := make([]bool, len(p.joint))
	err := each(list, func(_ string, c gjson.Result) error {
		i, err := p.component(c.Get("name").String())
		if err != nil {
			return p.at(c, err)
		}
		if listed[i] {
			return p.errorf(c, "the component %s is listed twice", diag.Quote(p.joint[i].Name))
		}
		listed[i], p.order = true, append(p.order, i)
		if first := c.Get("states.0"); first.Exists() {
			p.unnamed[i], err = p.state(i, first.String())
		}
		return p.at(c, err)
	})
	if err != nil {
		return err
	}
	for i := range p.joint {
		if !list.Exists() {
			p.order = append(p.order, i)
		} else if !listed[i] {
			return p.errorf(list, "the path's components lack %s", diag.Quote(p.joint[i].Name)).Advise("check that it is a path of this model")
		}
	}
	highest := 0
	for _, i := range p.order {
		highest = max(highest, i)
		p.reach = append(p.reach, highest)
	}
	return nil
}

func (p *pathReader) readSteps(steps gjson.Result) error {
	var moves []theta.Move
	line, counted := 1, 0
	err := each(steps, func(_ string, step gjson.Result) error {
		move, err := p.step(step)
		if err != nil {
			return err
		}
		line, counted = line+strings.Count(p.text[counted:step.Index], "\n"), step.Index
		moves = append(moves, move)
		return p.record(line, statesIn(move))
	})
	p.Path.Moves = slices.Values(moves)
	return err
}

func (p *pathReader) step(step gjson.Result) (move theta.Move, err error) {
	members, err := p.object(step, "from", "to", "theta", "value")
	if err != nil {
		return move, err
	}
	if move.From, err = p.pair(members[0], "from"); err != nil {
		return move, err
	}
	if move.To, err = p.pair(members[1], "to"); err != nil {
		return move, err
	}
	if move.Theta, err = p.number(members[2]); err != nil {
		return move, err
	}
	if members[3].Type != gjson.Null {
		move.Value, err = p.number(members[3])
	}
	return move, err
}

func (p *pathReader) pair(v gjson.Result, key string) (pair [2]model.Point, err error) {
	count := 0
	err = each(v, func(_ string, member gjson.Result) (err error) {
		if count++; v.IsArray() && count <= len(pair) {
			pair[count-1], err = p.prefix(member)
		}
		return err
	})
	if err == nil && (!v.IsArray() || count != len(pair)) {
		err = p.errorf(v, "%s is not a list of two points", diag.Quote(key))
	}
	return pair, err
}

// prefix reads a point, or the prefix of a block.
func (p *pathReader) prefix(v gjson.Result) (model.Point, error) {
	if v.IsObject() {
		x, err := p.mapping(v.Raw)
		return x, p.at(v, err)
	}
	if !v.IsArray() {
		return nil, p.errorf(v, "%s is not a point", diag.Quote(v.Raw)).Advise("write a list of states")
	}
	p.scratch = p.scratch[:0]
	err := each(v, func(_ string, state gjson.Result) error {
		if len(p.scratch) == len(p.order) {
			return p.errorf(v, "this point has more states than the %d components", len(p.order))
		}
		s, err := p.state(p.order[len(p.scratch)], state.String())
		p.scratch = append(p.scratch, s)
		return p.at(state, err)
	})
	if err != nil {
		return nil, err
	}
	x := make(model.Point, len(p.scratch))
	if k := len(x) - 1; k >= 0 && p.reach[k] != k {
		return nil, p.errorf(v, "this block sets the path's first %d components, which are not the model's first", len(x)).
			Advise("list the model's components in the path's order")
	}
	for k, s := range p.scratch {
		x[p.order[k]] = s
	}
	return x, nil
}

// number reads a string, a JSON number by its text, or a number as results give it.
func (p *pathReader) number(v gjson.Result) (*big.Rat, error) {
	text := v.Raw
	if exact := v.Get("exact"); v.IsObject() && exact.Type == gjson.String {
		text = exact.Str
	} else if v.Type == gjson.String {
		text = v.Str
	}
	x, err := number.ParseDecimalComma(text)
	return x, p.at(v, err)
}
