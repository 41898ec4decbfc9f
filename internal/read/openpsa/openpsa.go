// Package openpsa reads fault trees and event trees in the Open-PSA Model Exchange Format.
//
// Each file is parsed into elements (xml.go, include.go), and their definitions are recorded by
// container (declare.go, scope.go). The quantity is a top gate (top.go), or sequences, for which
// the event trees are walked (plant.go, paths.go, instructions.go, sequences.go). The formulas
// under it are checked and compiled into a circuit (build.go, formula.go), and the probability of
// each basic event is worked out (expression.go and the files that it names).
//
// A part of a file that cannot change the quantity is passed over.
// One that could, and is not understood, is refused by name and line.
package openpsa

import (
	"cmp"
	"fmt"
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

// Read returns the top gate or the sequences as the quantities. The components are the basic
// events under them and under the events that are mentioned, in the order of their definitions;
// one that occurs is down. A private event goes by its full path. Time is in hours.
func (Reader) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	c, err := newCatalog(files)
	if err != nil {
		return nil, err
	}
	if options.Gates != nil {
		options.Gates(ids(c.tops()), ids(slices.DeleteFunc(slices.Clone(c.all), func(d *definition) bool { return d.kind != gate })))
	}
	values := newEvaluator(c, cmp.Or(options.Time, number.Int(DefaultTime)))
	b := &builder{catalog: c, walker: newWalker(c), values: values, flavours: newFlavours()}
	goals, err := b.goals(options)
	if err != nil {
		return nil, err
	}
	m, err := b.build(goals, options.Mentioned)
	if err != nil {
		return nil, err
	}
	if options.Time != nil && !values.usedTime {
		values.remark("The mission time was not used: no probability in the result depends on it.")
	}
	m.Notices = slices.Concat(c.notices(goals[0].top != nil, m.CommonCauses), values.notices(options.TimeVaried))
	return m, nil
}

func (b *builder) goals(options reader.Options) ([]goal, error) {
	if options.AllSequences || len(options.Sequences) > 0 {
		if options.Top != "" {
			return nil, b.catalog.errorf("both a top gate and sequences are asked for").Advise("leave out one")
		}
		return sequenceGoals(b.catalog, b.values, b.flavours, options)
	}
	top, err := b.walker.top(options.Top)
	if err != nil {
		return nil, err
	}
	return []goal{{top: top, NamedQuantity: problem.NamedQuantity{Name: b.catalog.title(top), Quantity: problem.Failure}}}, nil
}

// notices tells what was passed over.
func (c *catalog) notices(ofGate bool, causes []problem.CommonCause) []string {
	var notices, groups []string
	if ofGate && c.eventTrees != nil {
		notices = append(notices, fmt.Sprintf("Event trees were passed over (%s): the figures are for one gate alone. Use --sequence for a sequence.",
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
