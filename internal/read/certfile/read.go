// Package certfile reads and writes certificates as JSON.
package certfile

import (
	"cmp"
	"io"
	"maps"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/jsonscan"
)

// maxCertificateBytes holds the witnesses of the largest lattice with point bounds.
const maxCertificateBytes = 1 << 30

// Read reads a certificate in JSON and arranges it in the order of the model.
// The name is used in error messages. Nothing that it claims is checked.
func Read(p *problem.Problem, name string, r io.Reader) (*claim.Certificate, error) {
	raw, err := input.ReadAll(name, r, maxCertificateBytes)
	if err != nil {
		return nil, err
	}
	text, err := input.Decode(name, raw)
	if err != nil {
		return nil, err
	}
	scanner, err := jsonscan.New(name, text)
	if err != nil {
		return nil, err
	}
	return (&certificateReader{Scanner: scanner, problem: p}).certificate()
}

type certificateReader struct {
	*jsonscan.Scanner
	problem *problem.Problem
	naming
	second bool // the file is in format 2
	groups []fileGroup
}

// fields reads an object by a reader for each key.
func (r *certificateReader) fields(readers map[string]func() error) error {
	return r.Fields(slices.Sorted(maps.Keys(readers)), func(key string) error { return readers[key]() })
}

// into makes a reader of a field from a function that returns its value.
func into[T any](field *T, read func() (T, error)) func() error {
	return func() (err error) {
		*field, err = read()
		return err
	}
}

func (r *certificateReader) certificate() (*claim.Certificate, error) {
	start := *r.Scanner
	var format string
	if err := r.fields(map[string]func() error{"format": into(&format, r.Text)}); err != nil {
		return nil, err
	}
	if r.second = format == secondFormat; format != firstFormat && !r.second {
		return nil, r.Errorf("the format is %s, not %q or %q", diag.Quote(format), firstFormat, secondFormat).Advise("give a file that `relbound solve --cert` wrote")
	}
	// Points are read by the file's own components, wherever in it those stand.
	*r.Scanner = start
	if err := r.fields(map[string]func() error{"components": r.components}); err != nil {
		return nil, err
	}
	if err := r.matchesModel(); err != nil {
		return nil, err
	}
	if *r.Scanner = start; r.second {
		if err := cmp.Or(r.fields(map[string]func() error{"groups": r.readGroups}), r.matchesGroups()); err != nil {
			return nil, err
		}
	}
	*r.Scanner = start
	c := new(claim.Certificate)
	err := r.fields(map[string]func() error{
		"min": into(&c.Min, r.side), "max": into(&c.Max, r.side), "infeasible": into(&c.Infeasible, r.infeasibility),
	})
	if err == nil && c.Infeasible == nil && (c.Min == nil || c.Max == nil) {
		return nil, r.Errorf(`a certificate needs both "min" and "max", or "infeasible"`)
	}
	return c, err
}

func (r *certificateReader) side() (*claim.Side, error) {
	side := new(claim.Side)
	var value *big.Rat
	readers := map[string]func() error{
		"value": into(&value, r.number), "bound": into(&side.Bound, r.number), "attained": into(&side.Attained, r.number),
		"witness": into(&side.Witness, r.witness), "dual": into(&side.Dual, r.dual), "order": into(&side.Order, r.order),
	}
	var err error
	if r.second {
		err = r.secondSide(side, readers)
	} else {
		err = r.fields(readers)
	}
	switch {
	case err != nil:
		return nil, err
	case (value == nil) == (side.Bound == nil) || value != nil && side.Attained != nil:
		return nil, r.Errorf(`a side needs either "value", or "bound" and perhaps "attained"`)
	case value != nil:
		side.Bound, side.Attained = value, value
	case side.Attained == nil && side.Witness != nil:
		return nil, r.Errorf(`a witness beside a "bound" needs "attained"`)
	}
	return side, nil
}

func (r *certificateReader) infeasibility() (*claim.Infeasibility, error) {
	conflict := new(claim.Infeasibility)
	readDual := func() error {
		conflict.Dual = new(claim.Dual)
		return into(conflict.Dual, r.dual)()
	}
	readers := map[string]func() error{"dual": readDual, "point": into(&conflict.Point, r.point)}
	var err error
	if r.second {
		conflict.Group, err = r.ofGroup(readers)
	} else {
		err = r.fields(readers)
	}
	if err == nil && (conflict.Dual == nil) == (conflict.Point == nil) {
		return nil, r.Errorf(`"infeasible" needs either "dual" or "point"`)
	}
	return conflict, err
}

func (r *certificateReader) number() (*big.Rat, error) {
	text, err := r.Text()
	if err != nil {
		return nil, err
	}
	value, err := number.Parse(text)
	if err != nil {
		return nil, diag.At(r.Pos(), err)
	}
	return value, nil
}

func (r *certificateReader) witness() (masses []problem.Mass, err error) {
	var mass problem.Mass
	readers := map[string]func() error{"at": into(&mass.At, r.point), "p": into(&mass.P, r.number)}
	err = r.List(func() error {
		mass = problem.Mass{}
		if err := r.fields(readers); err != nil {
			return err
		}
		if mass.At == nil || mass.P == nil {
			return r.Errorf(`an entry of a witness needs "at" and "p"`)
		}
		if masses = append(masses, mass); len(masses)*len(mass.At) > maxCertificateBytes {
			return diag.Limitf("a witness may hold %d states in all", maxCertificateBytes)
		}
		return nil
	})
	return masses, err
}

func (r *certificateReader) dual() (d claim.Dual, err error) {
	readKnown := func() error {
		return r.List(func() error {
			multiplier, err := r.number()
			d.Known = append(d.Known, multiplier)
			return err
		})
	}
	err = r.fields(map[string]func() error{"constant": into(&d.Constant, r.number), "states": into(&d.States, r.multipliers), "known": readKnown})
	return d, err
}
