package lpsolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// lp_solve takes an iteration, and prices every column, for each variable that it moves from one
// bound to the other. On thousands of bounded variables it is slow, and where their bounds lie below
// its tolerances it stalls under each of its scaling and pivoting rules. Such a program is sifted:
// lp_solve gets a few columns at a time, while the others stay at their bounds.
const (
	// batch is how many columns join the basic ones in a round.
	batch = 128
	// The built-in engine takes over once each column could have had two turns and spareRounds more
	// have passed, or when rounds times columns reach siftWork. That is after about a second.
	spareRounds = 32
	siftWork    = 1 << 22
	// leastGain is a change of the objective that lp_solve cannot tell from 0.
	leastGain = 1e-12
)

// sifter is a program and the columns that lp_solve may move next.
type sifter struct {
	*library
	program *simplex.Program
	basis   *simplex.Basis
	working []int     // variables, in increasing order
	scratch []float64 // by column
}

func (l *library) sift(ctx context.Context, program *simplex.Program, basis *simplex.Basis) error {
	s := &sifter{library: l, program: program, basis: basis, scratch: make([]float64, len(program.Cost)-program.Rows)}
	columns := len(s.scratch)
	for range min(spareRounds+2*columns/batch, max(siftWork/columns, 2)) {
		duals, err := s.solveWorking(ctx)
		if err != nil || !s.choose(duals) {
			return err
		}
	}
	return simplex.ErrStuck
}

// solveWorking has lp_solve find the best values of the working columns.
func (s *sifter) solveWorking(ctx context.Context) (duals []float64, err error) {
	p, rows := s.program, s.program.Rows
	for j := range s.scratch {
		if s.scratch[j] = p.Lower[rows+j]; s.basis.Status[rows+j] == simplex.AtUpper {
			s.scratch[j] = p.Upper[rows+j]
		}
	}
	matrix := new(simplex.Sparse)
	part := &simplex.Program{
		Rows: rows, Matrix: matrix,
		Cost: slices.Clone(p.Cost[:rows]), Lower: slices.Clone(p.Lower[:rows]), Upper: slices.Clone(p.Upper[:rows]),
	}
	for k, v := range s.working {
		s.scratch[v-rows] = 0
		indices, values := p.Column(v)
		matrix.Set(k, slices.Clone(indices), slices.Clone(values))
		part.Cost, part.Lower, part.Upper = append(part.Cost, p.Cost[v]), append(part.Lower, p.Lower[v]), append(part.Upper, p.Upper[v])
	}
	fixed := make([]float64, rows)
	p.Matrix.Activity(s.scratch, fixed)
	for i, activity := range fixed {
		part.Lower[i] -= activity
		part.Upper[i] -= activity
	}
	found := &run{library: s.library, program: part, basis: simplex.LogicalBasis(rows, len(s.working)), elastic: 2 * rows}
	if duals, err = found.solveOnce(ctx); err != nil {
		return nil, err
	}
	copy(s.basis.Status, found.basis.Status[:rows])
	for k, v := range s.working {
		s.basis.Status[v] = found.basis.Status[rows+k]
	}
	return duals, nil
}

// choose takes for the next round the columns that gain most at these duals, and reports whether
// any gains. The basic ones stay, and those that would lose least, or ties could be exchanged for ever.
func (s *sifter) choose(duals []float64) bool {
	p, rows := s.program, s.program.Rows
	p.Matrix.Products(duals, s.scratch)
	slope := func(v int) float64 { return float64(s.basis.Status[v]) * (s.scratch[v-rows] - p.Cost[v]) }
	gain := func(v int) float64 { return slope(v) * (p.Upper[v] - p.Lower[v]) }
	var gaining []int
	for v := rows; v < len(p.Cost); v++ {
		if slope(v) > tolerance && gain(v) > leastGain {
			gaining = append(gaining, v)
		}
	}
	slices.SortFunc(gaining, func(a, b int) int { return cmp.Or(cmp.Compare(gain(b), gain(a)), a-b) })
	loss := func(v int) float64 {
		if s.basis.Status[v] == simplex.Basic {
			return math.Inf(-1)
		}
		return -slope(v)
	}
	slices.SortStableFunc(s.working, func(a, b int) int { return cmp.Compare(loss(a), loss(b)) })
	s.working = append(s.working[:min(len(s.working), rows+batch)], gaining[:min(len(gaining), batch)]...)
	slices.Sort(s.working)
	s.working = slices.Compact(s.working)
	return gaining != nil
}
