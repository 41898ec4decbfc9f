package modelfile

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/expr"
)

// Keys returns the keys that a model may have.
func Keys() []string {
	return append([]string{
		"name", "components", "time", "events", "system", "failure", "value",
		"points", "known", "dependent", "beta", "given", "target", "expect", "$schema", "import",
	}, importKeys...)
}

// compiler fills in a problem, one section after another.
type compiler struct {
	options  Options
	folder   string // where imports are sought
	root     *document.Node
	sections fields
	problem  *problem.Problem
	time     *big.Rat // the mission time, or nil
	imported bool
	bare     *problem.Component // the last that the current expression named without a state, or nil
	polarity polarity

	expr       expr.Compiler
	components *names.Index
	symbols    *names.Index // the components, then the events
	events     []namedEvent
	pending    []string          // the events being compiled, outermost first
	states     []*names.Index    // by component
	lifetimes  map[int]*lifetime // by component
	pointCells []pointCell
	mended     []string                   // the components whose states were made to sum to 1
	others     []problem.Component        // the basic events of the files that are no components
	otherNames *names.Index               // made when first needed
	groupOf    []int                      // by component, as Problem.GroupOf
	loose      map[int]*problem.Component // by group, as looseMember
	operands   int                        // spent on points, against maxOperands
}

func newCompiler(options Options) *compiler {
	// Points and nodes are numbered in 32 bits, and budgets that are multiples of a limit must not overflow.
	limits := problem.Limits{
		Points: min(cmp.Or(options.Limits.Points, problem.DefaultLimits.Points), math.MaxInt32),
		Nodes:  min(cmp.Or(options.Limits.Nodes, problem.DefaultLimits.Nodes), math.MaxInt32),
	}
	return &compiler{
		options:   options,
		root:      new(document.Node),
		problem:   &problem.Problem{Limits: limits, Memo: new(problem.Memo)},
		time:      options.Time,
		lifetimes: map[int]*lifetime{},
		loose:     map[int]*problem.Component{},
	}
}

func (c *compiler) compile(root *document.Node) (*problem.Problem, error) {
	if root.IsNull() {
		return nil, root.Errorf("the file is empty").Advise(`a model needs "components" and "system"`)
	}
	var err error
	c.root = root
	if c.sections, err = readFields(root, "a model", Keys()...); err != nil {
		return nil, err
	}
	return c.run(c.readParts)
}

// run takes the step that defines the components, and then all that build on them.
func (c *compiler) run(define func() error) (*problem.Problem, error) {
	for _, step := range []func() error{
		c.readTime, define, c.readName, c.readEvents, c.readQuantity, c.readGroups, c.readPoints, c.readKnown,
		c.readGiven, c.readExpect, c.applyEventOption, c.readTarget, c.noticePolarity,
		c.cutLifetimes, c.setPairs, c.applyBeta,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return c.problem, nil
}

// readParts defines the components, from the document or from the tree that it imports.
func (c *compiler) readParts() error {
	if c.sections.has("import") {
		return c.readImport()
	}
	if err := c.refuseSettings(importKeys, "this model imports none"); err != nil {
		return err
	}
	return c.readComponents()
}

func (c *compiler) readName() error {
	n := c.sections.value("name")
	if n == nil {
		return nil
	}
	if n.Kind != document.Scalar {
		return wrongShape(n, `"name"`, "text", `"Two of three"`)
	}
	c.problem.Name = strings.TrimSpace(n.Text)
	return nil
}

// applyEventOption puts the event that the caller asked for in place of the model's quantity.
func (c *compiler) applyEventOption() error {
	if c.options.Event == "" {
		return nil
	}
	event, err := c.doubtedEvent(document.Text("--event", c.options.Event))
	c.setEvent(problem.Event, event)
	c.problem.Asked, c.problem.Expect = strings.Join(strings.Fields(c.options.Event), " "), nil
	return err
}

func (c *compiler) setEvent(quantity problem.Quantity, event logic.Ref) {
	c.problem.Quantity = quantity
	c.problem.Terms = []problem.Term{{When: event, Gives: big.NewRat(1, 1)}}
}

func (c *compiler) notice(format string, args ...any) {
	c.problem.Notices = append(c.problem.Notices, fmt.Sprintf(format, args...))
}

// round records that reading may have moved a marginal by so much.
func (c *compiler) round(by *big.Rat) {
	c.problem.Rounding = number.Max(cmp.Or(c.problem.Rounding, by), by)
}

func source(n *document.Node) problem.Source {
	return problem.Source{Pos: n.Pos(), Text: n.String()}
}
