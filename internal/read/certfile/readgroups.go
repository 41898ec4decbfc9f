package certfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/jsonscan"
)

// fileGroup is a group as a file in format 2 lists it.
type fileGroup struct {
	number int // in the model
	naming
}

func (r *certificateReader) groupCount() int { return max(1, len(r.problem.Groups)) }

var errOtherGroups = claim.Rejectf("the certificate is for another model: its groups are not this one's")

func (r *certificateReader) readGroups() error {
	groupOf := r.problem.GroupOf()
	return r.List(func() error {
		listed, err := listOf(r, func() (int, error) {
			name, err := r.Text()
			if err != nil {
				return 0, err
			}
			return r.find(r.axes, "component", name)
		})
		if err != nil {
			return err
		}
		number := slices.IndexFunc(r.problem.Groups, func(g problem.Group) bool { return len(g.Members) == 0 })
		if len(listed) > 0 {
			number = groupOf[listed[0]]
		}
		if number < 0 || len(r.groups) == r.groupCount() {
			return errOtherGroups
		}
		local := r.problem.Local(number)
		members, group := local.JointIndices(), fileGroup{number, newNaming(local.Joint())}
		if !slices.Equal(slices.Sorted(slices.Values(listed)), members) {
			return errOtherGroups
		}
		for _, i := range listed {
			axis, _ := slices.BinarySearch(members, i)
			group.fileOrder, group.firstState[axis] = append(group.fileOrder, axis), r.firstState[i]
		}
		r.groups = append(r.groups, group)
		return nil
	})
}

func (r *certificateReader) matchesGroups() error {
	var numbers []int
	for _, g := range r.groups {
		numbers = append(numbers, g.number)
	}
	if !isPermutation(numbers, r.groupCount()) {
		return errOtherGroups
	}
	return nil
}

// within reads something whose points are those of the file's group k.
func (r *certificateReader) within(k int, read func() error) error {
	if k >= len(r.groups) {
		return r.Errorf("the certificate has no group %d", k+1)
	}
	outer := r.naming
	defer func() { r.naming = outer }()
	r.naming = r.groups[k].naming
	return read()
}

// listOf reads a list of values.
func listOf[T any](r *certificateReader, read func() (T, error)) (values []T, err error) {
	err = r.List(func() error {
		value, err := read()
		values = append(values, value)
		return err
	})
	return values, err
}

// eachGroup makes a reader of a list that has an entry for each group of the file.
func eachGroup[T any](r *certificateReader, field *[]T, read func() (T, error)) func() error {
	return func() error {
		*field = make([]T, len(r.groups))
		k := -1
		return r.List(func() error {
			k++
			return r.within(k, func() error { return into(&(*field)[r.groups[k].number], read)() })
		})
	}
}

// peek reads one field of the object that is next, and leaves that object still to be read.
func (r *certificateReader) peek(key string, read func() error) error {
	start := *r.Scanner
	defer func() { *r.Scanner = start }()
	return r.fields(map[string]func() error{key: read})
}

// ofGroup reads an object that is about the group which it names, and returns that group's number.
func (r *certificateReader) ofGroup(readers map[string]func() error) (int, error) {
	k := 0
	if err := r.peek("group", into(&k, r.place)); err != nil {
		return 0, err
	}
	if err := r.within(k, func() error { return r.fields(readers) }); err != nil {
		return 0, err
	}
	return r.groups[k].number, nil
}

// whole reads a whole number that is at least least.
func (r *certificateReader) whole(least int64) (int, error) {
	text, err := r.Text()
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, 32)
	if err != nil || n < least {
		return 0, r.Errorf("%s is not a whole number of at least %d", diag.Quote(text), least)
	}
	return int(n), nil
}

// place reads a number that the file counts from 1.
func (r *certificateReader) place() (int, error) {
	n, err := r.whole(1)
	return n - 1, err
}

func (r *certificateReader) flag() (bool, error) {
	text, err := r.Text()
	if err == nil && text != "true" && text != "false" {
		return false, r.Errorf("%s is neither true nor false", diag.Quote(text))
	}
	return text == "true", err
}

// secondSide reads a side in format 2, given the readers of the fields of format 1.
func (r *certificateReader) secondSide(side *claim.Side, readers map[string]func() error) error {
	g := new(claim.Grouped)
	if err := r.peek("pooled", into(&g.Pooled, r.flag)); err != nil {
		return err
	}
	readWitness, readDual, listsWitness := readers["witness"], readers["dual"], false
	readers["witness"] = func() error {
		listsWitness = true
		return r.within(0, readWitness)
	}
	if !g.Pooled {
		readers["dual"] = func() error { return r.within(0, readDual) }
	}
	readers["excess"] = eachGroup(r, &g.Excess, r.witness)
	readers["bases"] = eachGroup(r, &g.Bases, func() ([]claim.Basis, error) { return listOf(r, r.basis) })
	readers["cases"] = into(&g.Cases, r.cases)
	readers["digits"] = into(&g.Digits, func() (int, error) { return r.whole(0) })
	readers["layers"] = into(&g.Order, func() ([]int, error) {
		order, err := r.order()
		return append([]int{}, order...), err
	})
	err := r.fields(readers)
	// One side of a file may be as in format 1.
	if !listsWitness {
		side.Grouped = g
	}
	return err
}

func (r *certificateReader) points() ([]problem.Point, error) { return listOf(r, r.point) }

func (r *certificateReader) basis() (b claim.Basis, err error) {
	err = r.fields(map[string]func() error{
		"points": into(&b.Points, r.points), "loose": into(&b.Loose, func() ([]int, error) { return listOf(r, r.place) }),
	})
	return b, err
}

func (r *certificateReader) cases() (*claim.Case, error) {
	c, split := new(claim.Case), new(claim.Split)
	var parts []*claim.Case
	var event jsonscan.Scanner
	k, hasEvent := -1, false
	err := r.fields(map[string]func() error{
		"choices": into(&c.Choices, func() ([]int32, error) {
			return listOf(r, func() (int32, error) {
				n, err := r.place()
				return int32(n), err
			})
		}),
		"anchors": eachGroup(r, &c.Anchors, r.witness),
		"group":   into(&k, r.place), "at": into(&split.At, r.number), "vertices": into(&split.Vertices, r.flag),
		"parts": into(&parts, func() ([]*claim.Case, error) { return listOf(r, r.cases) }),
		// The points can be read only once the group is known.
		"event": func() error {
			event, hasEvent = *r.Scanner, true
			r.Skip()
			return nil
		},
	})
	if err != nil || parts == nil {
		return c, err
	}
	if len(parts) != 2 || k < 0 || split.At == nil || !hasEvent {
		return nil, r.Errorf(`a split needs "group", "event", "at" and two "parts"`)
	}
	end := *r.Scanner
	*r.Scanner = event
	if err := r.within(k, into(&split.Event, r.points)); err != nil {
		return nil, err
	}
	*r.Scanner = end
	split.Group, split.Parts = r.groups[k].number, [2]*claim.Case(parts)
	return &claim.Case{Split: split}, nil
}
