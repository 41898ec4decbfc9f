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
	c, err := newCatalog(files)
	if err != nil {
		return nil, err
	}
	w, values := newWalker(c), newEvaluator(c, cmp.Or(options.Time, number.Int(DefaultTime)))
	top, err := w.top(options.Top)
	if err != nil {
		return nil, err
	}
	mentioned, err := w.mentioned(options.Mentioned)
	if err != nil {
		return nil, err
	}
	basics := w.basics
	slices.SortFunc(basics, func(a, b *definition) int { return cmp.Compare(a.serial, b.serial) })
	components, err := componentsOf(basics, values)
	if err != nil {
		return nil, err
	}
	if options.Time != nil && !values.usedTime {
		values.remark("The mission time was not used: no probability under this gate depends on it.")
	}
	gates := newCompiler(basics)
	failure := []problem.Term{{When: gates.event(top), Gives: number.Int(1)}}
	for _, d := range mentioned {
		gates.event(d)
	}
	causes := commonCauses(basics, values)
	return &reader.Model{
		Files:        c.files,
		Components:   components,
		Circuit:      gates.circuit,
		Gates:        gates.named,
		Quantities:   []problem.NamedQuantity{{Name: c.title(top), Quantity: problem.Failure, Terms: failure}},
		Notices:      slices.Concat(c.notices(causes), values.notices(options.TimeVaried)),
		CommonCauses: causes,
		Others:       w.others(),
	}, nil
}

// others returns the basic events that the walker has not met.
func (w *walker) others() (others []problem.Component) {
	for _, d := range w.catalog.all {
		if d.kind == basicEvent && !w.done[d.serial] {
			others = append(others, problem.Component{Name: d.id(), Label: d.label()})
		}
	}
	return others
}

// commonCauses returns the groups of the basic events, whose probabilities have been worked out.
func commonCauses(basics []*definition, values *evaluator) (groups []problem.CommonCause) {
	places := map[*ccfGroup]int{}
	for i, event := range basics {
		g := event.group
		if g == nil {
			continue
		}
		if _, ok := places[g]; !ok {
			places[g] = len(groups)
			found := values.groups[g]
			groups = append(groups, problem.CommonCause{Name: g.name(), Size: g.size, Total: found.total, Levels: found.levels})
		}
		groups[places[g]].Members = append(groups[places[g]].Members, i)
	}
	return groups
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
			Name: event.id(), Label: event.label(),
			Kind: problem.BasicEvent, States: states, Lo: marginal, Hi: marginal,
			Source: problem.Source{Pos: event.element.pos, Text: event.element.String()},
		}
	}
	return components, nil
}

// notices tells what was passed over.
func (c *catalog) notices(causes []problem.CommonCause) []string {
	var notices, groups []string
	if c.eventTrees != nil {
		notices = append(notices, fmt.Sprintf("Event trees were passed over (%s): the figures are for one gate alone.",
			names.Join(c.eventTrees, briefList)))
	}
	for _, group := range causes {
		groups = append(groups, group.Name)
	}
	if groups != nil {
		notices = append(notices, fmt.Sprintf("Each member of a common-cause group (%s) has its total probability. "+
			"The bounds and the independent value use those totals; only the modelled value has the file's own common causes.",
			names.Join(groups, briefList)))
	}
	return notices
}

// How many names a message spells out: a few as examples, or enough to choose from.
const (
	briefList = 5
	fullList  = 50
)
