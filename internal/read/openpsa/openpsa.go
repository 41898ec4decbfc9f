// Package openpsa reads fault trees in the Open-PSA Model Exchange Format.
//
// Reading has four stages: each file is parsed into elements (xml.go); their definitions are
// recorded by container (declare.go, scope.go); the top gate and what lies under it are found and
// checked (top.go) and compiled into a circuit (formula.go); and the probability of each basic
// event is worked out (expression.go and the files that it names).
//
// A part of a file that cannot change the probability of the top gate is passed over.
// One that could, and is not understood, is refused by name and line.
package openpsa

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// DefaultTime is the mission time when none is given: one year, in hours.
const DefaultTime = 8760

// Reader implements reader.Reader.
type Reader struct{}

// Format implements reader.Reader.
func (Reader) Format() reader.Format {
	return reader.Format{Name: "Open-PSA", Extensions: []string{".xml"}, InFolders: []string{".xml"}}
}

// Recognises tells XML by its first character, which may follow a byte order mark and be padded
// with zeros. Only the merge key of YAML begins with "<" too.
func (Reader) Recognises(data []byte) bool {
	for i, b := range data {
		if strings.IndexByte(" \t\r\n\x00\xef\xbb\xbf\xfe\xff", b) < 0 {
			return b == '<' && (i+1 == len(data) || data[i+1] != '<')
		}
	}
	return false
}

// Read returns the top gate as the only quantity. The components are the basic events under it,
// in the order of their definitions; one that occurs is down. The gates are the top and the gates
// and house events under it; a private one goes by its full path. Time is in hours.
func (Reader) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	c := newCatalog()
	for _, file := range files {
		if err := c.read(file); err != nil {
			return nil, err
		}
	}
	top, basics, err := c.cone(options.Top)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(basics, func(a, b *definition) int { return cmp.Compare(a.serial, b.serial) })

	values := newEvaluator(c, cmp.Or(options.Time, number.Int(DefaultTime)))
	components, err := componentsOf(basics, values)
	if err != nil {
		return nil, err
	}
	if options.Time != nil && !values.usedTime {
		values.remark("The mission time was not used: no probability under this gate depends on it.")
	}
	gates := newCompiler(basics)
	failure := []problem.Term{{When: gates.event(top), Gives: number.Int(1)}}
	return &reader.Model{
		Files:      c.files,
		Components: components,
		Circuit:    gates.circuit,
		Gates:      gates.named,
		Quantities: []problem.NamedQuantity{{Name: c.title(top), Quantity: problem.Failure, Terms: failure}},
		Notices:    slices.Concat(c.notices(basics), values.notices(options.TimeVaried)),
	}, nil
}

func componentsOf(basics []*definition, values *evaluator) ([]problem.Component, error) {
	states := []string{"up", "down"}
	marginals := map[*big.Rat][]*big.Rat{} // most trees repeat a few values
	components := make([]problem.Component, len(basics))
	for i, event := range basics {
		down, err := values.probability(event)
		if err != nil {
			return nil, err
		}
		marginal, ok := marginals[down]
		if !ok {
			marginal = []*big.Rat{number.Complement(down), down}
			marginals[down] = marginal
		}
		components[i] = problem.Component{
			Name: event.id(), Label: strings.Join(strings.Fields(string(event.element.label)), " "),
			Kind: problem.BasicEvent, States: states, Lo: marginal, Hi: marginal,
			Source: problem.Source{Pos: event.element.pos, Text: event.element.String()},
		}
	}
	return components, nil
}

// notices tells what was passed over.
func (c *catalog) notices(basics []*definition) []string {
	var notices, groups []string
	if c.eventTrees != nil {
		notices = append(notices, fmt.Sprintf("Event trees were passed over (%s): the figures are for one gate alone.",
			names.Join(c.eventTrees, briefList)))
	}
	seen := map[*element]bool{}
	for _, event := range basics {
		if event.group != nil && !seen[event.group] {
			seen[event.group] = true
			groups = append(groups, event.group.name())
		}
	}
	if groups != nil {
		notices = append(notices, fmt.Sprintf("The factors of common-cause groups were not used (%s): each member has "+
			"its total probability. The bounds cover every dependence with those totals; the independent value has no common cause.",
			names.Join(groups, briefList)))
	}
	return notices
}

// How many names a message spells out: a few as examples, or enough to choose from.
const (
	briefList = 5
	fullList  = 50
)
