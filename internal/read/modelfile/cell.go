package modelfile

import (
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/expr"
)

// uncut names the only state of a lifetime that has no threshold.
const uncut = "any"

// cell is the range low < X ≤ high of a lifetime. An end that is nil is unbounded.
type cell struct{ low, high *big.Rat }

// String returns the name of the state: ">500", "20..500" or "<=20".
func (r cell) String() string {
	switch {
	case r.low == nil && r.high == nil:
		return uncut
	case r.high == nil:
		return ">" + number.Plain(r.low)
	case r.low == nil:
		return "<=" + number.Plain(r.high)
	}
	return number.Plain(r.low) + ".." + number.Plain(r.high)
}

// parseCell reads the name of a cell, or "up" or "down", which the mission time divides.
func (c *compiler) parseCell(component int, state string) (r cell, err error) {
	name := c.problem.Components[component].Name
	side, named := names.BySide([]string{up, down}, state)
	isUp, isDown := named && side == 0, named && side == 1
	switch low, high, between := strings.Cut(state, ".."); {
	case (isUp || isDown) && c.time == nil:
		err = diag.Errorf(diag.Pos{}, "%s has a distribution, and whether it is up depends on a mission time", diag.Quote(name)).
			Advise(`add "time", pass --time, or compare it with a number`)
	case isUp:
		r.low = c.time
	case isDown:
		r.high = c.time
	case strings.HasPrefix(state, ">"):
		r.low, err = expr.Number(state[len(">"):], number.Parse)
	case strings.HasPrefix(state, "<="):
		r.high, err = expr.Number(state[len("<="):], number.Parse)
	case between:
		if r.low, err = expr.Number(low, number.Parse); err == nil {
			r.high, err = expr.Number(high, number.Parse)
		}
		if err == nil && r.low.Cmp(r.high) >= 0 {
			err = diag.Errorf(diag.Pos{}, "the range %s is empty", diag.Quote(state)).Advise("put the lower end first")
		}
	case !strings.EqualFold(state, uncut):
		err = diag.Errorf(diag.Pos{}, "%s is not a state of the lifetime %s", diag.Quote(state), diag.Quote(name)).
			Advise(`write "up", "down", or a cell like ">500", "20..500" or "<=20"`)
	}
	return r, err
}

// inCell returns the draft of the event that a lifetime lies in the range that state names.
func (c *compiler) inCell(component int, state string) (logic.Ref, error) {
	r, err := c.parseCell(component, state)
	aboveLow, aboveHigh := logic.True, logic.False
	if err == nil && r.low != nil {
		aboveLow, err = c.exceeds(component, r.low)
	}
	if err == nil && r.high != nil {
		aboveHigh, err = c.exceeds(component, r.high)
	}
	return c.problem.Circuit.And(aboveLow, aboveHigh.Not()), err
}

// pointCell is the state that a point gives to a lifetime.
type pointCell struct {
	component int
	state     string
	node      *document.Node
}

// checkPointCells refuses a point that gives a lifetime a range which other thresholds divide.
func (c *compiler) checkPointCells() error {
	for i := range c.lifetimes {
		c.states[i] = names.NewIndex(c.problem.Components[i].States)
	}
	for _, named := range c.pointCells {
		r, err := c.parseCell(named.component, named.state)
		if err != nil {
			return err
		}
		if _, ok := c.states[named.component].Find(r.String()); !ok {
			component := &c.problem.Components[named.component]
			return named.node.Errorf("%s covers several cells of %s", diag.Quote(named.state), diag.Quote(component.Name)).
				Advise("a point needs one of %s", names.List(component.States))
		}
	}
	return nil
}
