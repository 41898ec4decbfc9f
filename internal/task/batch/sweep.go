package batch

import (
	"bytes"
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/model"
)

// maxRows bounds a sweep. A step with a few zeros too many would otherwise run for years.
const maxRows = 100_000_000

// Sweep is a source of one model under many marginals or parameters: each scenario, and within
// it every combination of the ranges, of which the last changes fastest.
type Sweep struct {
	files   []string
	base    *problem.Problem
	untimed error // why the model cannot be read without a time, if it cannot

	scenarios *scenarios // nil without a table
	ranges    []Range
	targets   []target // of the table's columns, then of the ranges
	rows      int
	notices   []string
}

// NewSweep reads the model that the files form, and checks that it has all that is to be varied.
func NewSweep(ctx context.Context, files []string, options modelfile.Options, ranges []Range, table ScenarioFile) (*Sweep, error) {
	s := &Sweep{files: files, ranges: ranges, rows: 1}
	err := s.loadBase(options, table.Name != "")
	if err != nil {
		return nil, err
	}
	finder := newTargets(s.base)
	if table.Name != "" {
		if s.scenarios, err = readScenarios(ctx, table, options.Stdin, finder); err != nil {
			return nil, err
		}
		s.targets, s.rows = slices.Clone(s.scenarios.targets), len(s.scenarios.rows)
		s.notices = s.scenarios.notices
	}
	for _, r := range ranges {
		t, err := finder.claim(varyFlag, r.Name)
		if err != nil {
			return nil, err
		}
		if err := r.check(t); err != nil {
			return nil, err
		}
		notices, err := finder.checkPolarity(varyFlag, t, []*big.Rat{r.from, r.last()})
		if err != nil {
			return nil, err
		}
		s.notices = append(s.notices, notices...)
		if r.count > maxRows/s.rows {
			return nil, diag.Limitf("a sweep may have at most %d rows; take larger steps", maxRows)
		}
		s.targets, s.rows = append(s.targets, t), s.rows*r.count
	}
	fixed := problem.Settings{problem.Time: options.Time, problem.Beta: options.Beta}
	for _, t := range s.targets {
		if fixed[t.parameter] != nil {
			return nil, diag.Errorf(diag.Pos{}, "the %s is both fixed and varied", t.heading).Advise("leave out --%s", t.heading)
		}
		if t.parameter == problem.Beta && !takesBeta(s.base) {
			s.notices = append(s.notices, "Varying beta changes nothing: the model has no group without a beta of its own.")
		}
	}
	return s, nil
}

// loadBase reads the model as it is. One that is only complete with a mission time gets any,
// if the sweep may bring its own; a row that brings none then fails alone.
func (s *Sweep) loadBase(options modelfile.Options, hasScenarios bool) (err error) {
	var stdin []byte // kept, since the model may be read twice
	if slices.Contains(s.files, input.Stdin) {
		if stdin, err = input.Read(input.Stdin, options.Stdin); err != nil {
			return err
		}
	}
	read := func(time *big.Rat) (*model.Model, error) {
		options.Time, options.Stdin = time, bytes.NewReader(stdin)
		return load.Model(options, s.files...)
	}
	m, err := read(options.Time)
	if err != nil && options.Time == nil && (hasScenarios || slices.ContainsFunc(s.ranges, Range.namesTime)) {
		if timed, timedErr := read(big.NewRat(1, 1)); timedErr == nil {
			m, s.untimed, err = timed, err, nil
		}
	}
	if err == nil {
		s.base = problem.Of(m)
	}
	return err
}

// Notices tells what was passed over in the table of scenarios, and which names may not mean what was meant.
func (s *Sweep) Notices() []string { return s.notices }

// Len implements Source.
func (s *Sweep) Len() int { return s.rows }

// Columns implements Source.
func (s *Sweep) Columns() []Column {
	var columns []Column
	if s.scenarios != nil {
		columns = append(columns, Column{Name: "scenario", Text: true})
	}
	for _, t := range s.targets {
		columns = append(columns, Column{Name: t.heading})
	}
	return columns
}

// at returns the i-th row's scenario, and the value that the row gives each target, if any.
func (s *Sweep) at(i int) (row scenario, values []*big.Rat) {
	values = make([]*big.Rat, len(s.targets))
	first := len(values) - len(s.ranges)
	for k, r := range slices.Backward(s.ranges) {
		values[first+k], i = r.at(i%r.count), i/r.count
	}
	if s.scenarios != nil {
		row = s.scenarios.rows[i]
		copy(values, row.values)
	}
	return row, values
}

// Label implements Source.
func (s *Sweep) Label(i int) Label {
	row, values := s.at(i)
	label := Label{Path: strings.Join(s.files, " ")}
	if s.scenarios != nil {
		label.Settings = append(label.Settings, row.name)
	}
	for _, value := range values {
		label.Settings = append(label.Settings, spell(value))
	}
	return label
}

// spell writes a number exactly: as a decimal if it has one, or else as a fraction.
func spell(x *big.Rat) string {
	const longest = 40
	if x == nil {
		return ""
	}
	if text, exact := number.Digits(x, longest); exact {
		return text
	}
	return x.RatString()
}

// Load implements Source. The models share the first one's diagrams wherever they can.
func (s *Sweep) Load(i int) (*model.Model, error) {
	row, values := s.at(i)
	if row.err != nil {
		return nil, row.err
	}
	settings := problem.Settings{}
	for k, t := range s.targets {
		if t.isParameter() && values[k] != nil {
			settings[t.parameter] = values[k]
		}
	}
	p, err := s.base, s.untimed
	if time := settings[problem.Time]; time != nil {
		p, err = p.WithParameters(problem.Settings{problem.Time: time})
	}
	if err != nil {
		return nil, err
	}
	if p, err = apply(p, s.targets, values); err == nil && settings[problem.Beta] != nil {
		p, err = withBeta(p, settings[problem.Beta])
	}
	if err != nil {
		return nil, diag.At(row.pos, err)
	}
	return problem.Seal[model.Model](p), nil
}
