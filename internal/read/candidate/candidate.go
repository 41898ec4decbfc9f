// Package candidate reads someone's claimed optimum: a joint distribution, a list of θ-moves, or
// the JSON of a path. It resolves names and numbers, and checks no claim.
package candidate

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/sheet"
)

// Candidate is a distribution or a path, as it was written.
type Candidate struct {
	File   string
	Masses []problem.Mass // nil for a path
	Path   *claim.Path    // nil for a distribution
	// Notices tell of choices that were made in reading it.
	Notices []string

	lineWord string // what the file's user calls a line
	lines    []int  // of each mass or move
	printing printing
}

// Options adjust Read.
type Options struct {
	Column string    // the heading of the probabilities; by default, the only column that fits
	Stdin  io.Reader // for the file "-"
	// Refusal, if set, is the error for any candidate but the paths of groups.
	Refusal error
}

// Read reads the candidate in a file.
func Read(ctx context.Context, p *problem.Problem, file string, options Options) (*Candidate, error) {
	data, err := input.Read(file, options.Stdin)
	if err != nil {
		return nil, err
	}
	return parse(ctx, p, file, data, options)
}

// Parse reads a candidate from the bytes of a file, whose content decides the format.
func Parse(ctx context.Context, p *problem.Problem, file string, data []byte, column string) (*Candidate, error) {
	return parse(ctx, p, file, data, Options{Column: column})
}

func parse(ctx context.Context, p *problem.Problem, file string, data []byte, options Options) (*Candidate, error) {
	r := &reader{vocabulary: newVocabulary(p), ctx: ctx, problem: p, column: options.Column, refusal: options.Refusal}
	r.File, r.lineWord = input.Label(file), "row"
	if err := r.read(file, data); err != nil {
		return nil, err
	}
	c := r.Candidate
	return &c, nil
}

// Place says where the mass or move with this index stands, as in "row 5".
// It is empty for a candidate that was not read from a file.
func (c *Candidate) Place(index int) string {
	if index >= len(c.lines) {
		return ""
	}
	return c.lineWord + " " + strconv.Itoa(c.lines[index])
}

type reader struct {
	Candidate
	*vocabulary
	ctx        context.Context
	problem    *problem.Problem
	column     string
	refusal    error
	statesRead int
}

func (r *reader) read(file string, data []byte) error {
	layout := sheet.Layout{
		IsColumn:  r.isHeading,
		Expected:  "a column for each component and one of probabilities, or the columns from1, from2, to1, to2 and theta",
		IsValue:   r.isState,
		Dense:     true,
		WordUnits: true,
	}
	var t *sheet.Table
	switch text, err := input.Decode(file, data); {
	case r.refusal != nil && !isPathJSON(text):
		return r.refusal
	case err != nil: // it may be a workbook, which package sheet recognises
		if t, err = sheet.Open(file, data, layout); err != nil {
			return err
		}
	case isPathJSON(text):
		r.lineWord = "line"
		return r.readPathJSON(text)
	default:
		if t, err = sheet.OpenText(file, text, layout); err != nil {
			return err
		}
	}
	return r.readTable(t)
}

func (r *reader) readTable(t *sheet.Table) (err error) {
	if r.listsMoves(t.Header) {
		err = r.readMoves(t)
	} else {
		err = r.readDistribution(t)
	}
	r.Notices = append(t.Notices(), r.Notices...)
	if up, down := r.sawTruth[0], r.sawTruth[1]; up != "" {
		r.Notices = append(r.Notices, fmt.Sprintf("In the candidate, %s was read as up and %s as down.", up, down))
	}
	if err == nil && r.looksReversed() {
		r.Notices = append(r.Notices, "The candidate's marginals would fit with up and down exchanged; "+
			"down means that a component has failed, or that an event occurs.")
	}
	return err
}
