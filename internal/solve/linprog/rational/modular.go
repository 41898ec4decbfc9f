package rational

import (
	"math/big"
	"math/bits"
)

// prime is a modulus below 2^62, and the field that it defines.
type prime uint64

const firstPrime prime = 1<<61 - 1

// next returns the largest smaller prime.
func (p prime) next() prime {
	// ProbablyPrime is exact below 2^64.
	for p -= 2; !new(big.Int).SetUint64(uint64(p)).ProbablyPrime(0); {
		p -= 2
	}
	return p
}

func (p prime) mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, rest := bits.Div64(hi, lo, uint64(p))
	return rest
}

// mulSub returns c − a·b.
func (p prime) mulSub(c, a, b uint64) uint64 {
	difference, borrow := bits.Sub64(c, p.mul(a, b), 0)
	return difference + uint64(p)&-borrow
}

func (p prime) inverse(a uint64) uint64 {
	r, nextR, t, nextT := int64(p), int64(a), int64(0), int64(1)
	for nextR != 0 {
		q := r / nextR
		r, nextR, t, nextT = nextR, r-q*nextR, nextT, t-q*nextT
	}
	return p.small(t)
}

func (p prime) small(n int64) uint64 {
	if n %= int64(p); n < 0 {
		n += int64(p)
	}
	return uint64(n)
}

func (p prime) reduce(z *big.Int) uint64 {
	if z.IsInt64() {
		return p.small(z.Int64())
	}
	modulus := new(big.Int).SetUint64(uint64(p))
	return modulus.Mod(z, modulus).Uint64()
}

// modularLU is an LU factorisation of an integer matrix modulo a prime.
type modularLU struct {
	p     prime
	steps []modularStep
}

// modularStep eliminates one column.
type modularStep struct {
	row, position int
	inverse       uint64         // of the pivot
	lower         []modularEntry // multipliers, in later pivot rows
	upper         []modularEntry // the column's entries, in earlier pivot rows
}

type modularEntry struct {
	row   int32
	value uint64
}

// factorModulo eliminates the columns in the given order, on the given rows where it can.
// It also returns the positions whose columns depend on the others, and as many unused rows.
func factorModulo(p prime, columns []intColumn, positions, rows []int) (lu *modularLU, dependent, spare []int) {
	lu = &modularLU{p: p}
	work, used := make([]uint64, len(columns)), make([]bool, len(columns))
	for k, position := range positions {
		for n, row := range columns[position].rows {
			work[row] = p.reduce(columns[position].values[n])
		}
		lu.forward(work)
		if step, ok := lu.split(work, used, rows[k]); ok {
			step.position, used[step.row] = position, true
			lu.steps = append(lu.steps, step)
		} else {
			dependent = append(dependent, position)
		}
		clear(work)
	}
	for row := range used {
		if !used[row] {
			spare = append(spare, row)
		}
	}
	return lu, dependent, spare
}

// split turns a reduced column into a step, unless it is zero in every unused row.
func (lu *modularLU) split(work []uint64, used []bool, preferred int) (step modularStep, ok bool) {
	usable := func(row int) bool { return !used[row] && work[row] != 0 }
	if step.row = preferred; preferred < 0 || !usable(preferred) {
		for step.row = 0; !usable(step.row); step.row++ {
			if step.row == len(work)-1 {
				return step, false
			}
		}
	}
	step.inverse = lu.p.inverse(work[step.row])
	for row, value := range work {
		switch {
		case value == 0 || row == step.row:
		case used[row]:
			step.upper = append(step.upper, modularEntry{int32(row), value})
		default:
			step.lower = append(step.lower, modularEntry{int32(row), lu.p.mul(value, step.inverse)})
		}
	}
	return step, true
}

func (lu *modularLU) subtract(work []uint64, scale uint64, entries []modularEntry) {
	if scale != 0 {
		for _, e := range entries {
			work[e.row] = lu.p.mulSub(work[e.row], scale, e.value)
		}
	}
}

func (lu *modularLU) subtractDot(from uint64, entries []modularEntry, work []uint64) uint64 {
	for _, e := range entries {
		from = lu.p.mulSub(from, e.value, work[e.row])
	}
	return from
}

func (lu *modularLU) forward(work []uint64) {
	for k := range lu.steps {
		lu.subtract(work, work[lu.steps[k].row], lu.steps[k].lower)
	}
}

// solve sets x to B⁻¹b, and overwrites b.
func (lu *modularLU) solve(b, x []uint64) {
	lu.forward(b)
	for k := len(lu.steps) - 1; k >= 0; k-- {
		step := &lu.steps[k]
		x[step.position] = lu.p.mul(b[step.row], step.inverse)
		lu.subtract(b, x[step.position], step.upper)
	}
}

// solveTransposed sets y to B⁻ᵀc.
func (lu *modularLU) solveTransposed(c, y []uint64) {
	for k := range lu.steps {
		step := &lu.steps[k]
		y[step.row] = lu.p.mul(lu.subtractDot(c[step.position], step.upper, y), step.inverse)
	}
	for k := len(lu.steps) - 1; k >= 0; k-- {
		step := &lu.steps[k]
		y[step.row] = lu.subtractDot(y[step.row], step.lower, y)
	}
}
