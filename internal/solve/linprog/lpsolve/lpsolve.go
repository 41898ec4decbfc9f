// Package lpsolve is the lp_solve 5.5 library as a simplex.Engine. The library is loaded at run
// time, so nothing needs cgo and the program runs without it.
package lpsolve

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// Constants of lp_lib.h.
const (
	silent               = 0
	atMost, atLeast, equ = 1, 2, 3
	optimal              = 0
	infinity             = 1e30
)

// penalty is the cost of missing a row by 1. While columns are generated, the program at hand may
// be infeasible, and lp_solve then has no duals to offer; with a price on misses it always has.
const penalty = 1e4

// tolerance is the reduced cost that lp_solve takes for 0.
const tolerance = 1e-7

var shared = sync.OnceValues(load)

// Load returns the engine, or an error that says how to install the library.
func Load() (simplex.Engine, error) {
	l, err := shared()
	if err != nil {
		return nil, err
	}
	return l, nil
}

// running maps each lp_solve model to its watch.
var running sync.Map

// watch says when to stop lp_solve, which can cycle for ever on numbers below its tolerances.
type watch struct {
	ctx    context.Context
	budget int // calls of shouldAbort
}

// shouldAbort is called by lp_solve between its iterations.
func shouldAbort(lp, _ uintptr) uintptr {
	value, _ := running.Load(lp)
	if w, ok := value.(*watch); ok {
		if w.budget--; w.budget < 0 || w.ctx.Err() != nil {
			return 1
		}
	}
	return 0
}

// Solve implements simplex.Engine. With column generation, lp_solve solves each restricted program.
func (l *library) Solve(ctx context.Context, program *simplex.Program, basis *simplex.Basis) error {
	if program.Generate == nil && len(program.Cost) > 2*(program.Rows+batch) {
		return l.sift(ctx, program, basis)
	}
	s := &run{library: l, program: program, basis: basis}
	if program.Generate != nil {
		s.elastic = 2 * program.Rows
	}
	// Rounding could keep an exchange of columns going for ever.
	for range 1000 + 20*program.Rows {
		duals, err := s.solveOnce(ctx)
		if err != nil || program.Generate == nil {
			return err
		}
		fresh, err := program.Generate(duals, false)
		if err != nil || !anyImproves(program, fresh, duals) {
			return err
		}
	}
	return simplex.ErrStuck
}

func anyImproves(program *simplex.Program, variables []int, duals []float64) bool {
	for _, v := range variables {
		rows, values := program.Column(v)
		if program.Cost[v]-simplex.Dot(rows, values, duals) < -tolerance {
			return true
		}
	}
	return false
}

// run is one program on its way through lp_solve, which numbers the rows from 1, then the elastic
// columns (+1 and −1 in each row), then the program's.
type run struct {
	*library
	program *simplex.Program
	basis   *simplex.Basis
	elastic int
	last    []int32 // lp_solve's own basis from the round before
}

func (s *run) solveOnce(ctx context.Context) (duals []float64, err error) {
	rows := s.program.Rows
	lp := s.makeLP(int32(rows), 0)
	if lp == 0 {
		return nil, simplex.ErrStuck
	}
	defer s.deleteLP(lp)
	running.Store(lp, &watch{ctx, 2000 + 200*rows + 20*len(s.program.Cost)})
	defer running.Delete(lp)
	s.setVerbose(lp, silent)
	s.putAbortFunc(lp, s.abortCallback, 0)
	if !s.addRows(lp) || !s.addColumns(ctx, lp) {
		return nil, stopped(ctx)
	}
	size := 1 + s.elastic + len(s.program.Cost)
	if s.last != nil {
		for index := len(s.last); index < size; index++ {
			s.last = append(s.last, -int32(index))
		}
		s.setBasis(lp, &s.last[0], true) // if it is refused, lp_solve starts afresh
	}
	result := s.solve(lp)
	s.last, duals = make([]int32, size), make([]float64, size)
	if !s.getBasis(lp, &s.last[0], true) {
		return nil, stopped(ctx)
	}
	s.readBasis()
	if result != optimal || s.elastic > 0 && !s.getDuals(lp, &duals[0]) {
		return nil, stopped(ctx)
	}
	return duals[1 : 1+rows], ctx.Err()
}

func stopped(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return simplex.ErrStuck
}

func (s *run) addRows(lp uintptr) bool {
	for i := range s.program.Rows {
		row, lower, upper := int32(i+1), s.program.Lower[i], s.program.Upper[i]
		kind, side := int32(atMost), upper
		if lower == upper {
			kind = equ
		} else if math.IsInf(upper, 1) {
			kind, side = atLeast, lower
		}
		ranged := kind == atMost && !math.IsInf(lower, -1)
		if !s.setConstrType(lp, row, kind) || !s.setRH(lp, row, side) || ranged && !s.setRHRange(lp, row, upper-lower) {
			return false
		}
	}
	return true
}

func (s *run) addColumns(ctx context.Context, lp uintptr) bool {
	p := s.program
	ok := s.resizeLP(lp, int32(p.Rows), int32(s.elastic+len(p.Cost)-p.Rows))
	for k := 0; k < s.elastic && ok; k++ {
		rows, values := []int32{0, int32(1 + k/2)}, []float64{penalty, float64(1 - 2*(k%2))}
		ok = s.addColumnEx(lp, 2, &values[0], &rows[0])
	}
	var entries []entry
	for v := p.Rows; v < len(p.Cost) && ok && ctx.Err() == nil; v++ {
		entries = sortedColumn(entries[:0], p, v)
		rows, values := make([]int32, len(entries)), make([]float64, len(entries))
		for k, e := range entries {
			rows[k], values[k] = e.row, e.value
		}
		ok = s.addColumnEx(lp, int32(len(rows)), &values[0], &rows[0])
		if p.Lower[v] != 0 || !math.IsInf(p.Upper[v], 1) {
			ok = ok && s.setBounds(lp, int32(1+s.elastic+v-p.Rows), p.Lower[v], min(p.Upper[v], infinity))
		}
	}
	return ok && ctx.Err() == nil
}

type entry struct {
	row   int32
	value float64
}

// sortedColumn appends a column as lp_solve wants it: the cost in row 0, and rows in order.
func sortedColumn(entries []entry, p *simplex.Program, v int) []entry {
	entries = append(entries, entry{0, p.Cost[v]})
	rows, values := p.Column(v)
	for k, row := range rows {
		entries = append(entries, entry{row + 1, values[k]})
	}
	slices.SortFunc(entries, func(a, b entry) int { return int(a.row - b.row) })
	return entries
}

// readBasis translates get_basis, which lists the basic variables first and gives a minus sign to
// those at their lower bound. A row's variable is its slack: that is at 0 on the right-hand side.
func (s *run) readBasis() {
	rows, status := s.program.Rows, s.basis.Status
	var missed []int
	for k, signed := range s.last[1:] {
		v, at := int(max(signed, -signed))-1, simplex.AtUpper
		if signed < 0 {
			at = simplex.AtLower
		}
		if v < rows && !math.IsInf(s.program.Upper[v], 1) {
			at = -at
		}
		if k < rows {
			at = simplex.Basic
		}
		switch {
		case v < rows:
			status[v] = at
		case v >= rows+s.elastic:
			status[v-s.elastic] = at
		case at == simplex.Basic:
			missed = append(missed, (v-rows)/2)
		}
	}
	for _, row := range missed {
		status[row] = simplex.Basic
	}
}
