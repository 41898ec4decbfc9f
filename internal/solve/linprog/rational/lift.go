package rational

import (
	"context"
	"math/big"
)

// Dixon's method solves B·x = b in rationals with one factorisation modulo a prime p. It finds
// the digits of x in base p one after another: x₀ = B⁻¹b mod p, then the same for (b − B·x₀)/p.
// Once p^k is large enough, the fractions can be read off x mod p^k. The numbers in between stay
// small, and the cost follows the size of the answer, which is usually far below its bound.

// lifting is one side of a linear system: B, or its transpose.
type lifting struct {
	p prime
	// solve finds the solution modulo p, and may overwrite its right-hand side.
	solve func(b, x []uint64)
	// subtract takes the matrix times x from b.
	subtract func(b, x []*big.Int)
}

// run returns the solution for an integer right-hand side.
func (l lifting) run(ctx context.Context, b []*big.Int) (Vector, error) {
	p := new(big.Int).SetUint64(uint64(l.p))
	residual, digits, sum := scaled(b, big.NewInt(1)), zeros(len(b)), zeros(len(b))
	small, solved := make([]uint64, len(b)), make([]uint64, len(b))
	modulus, term := big.NewInt(1), new(big.Int)
	for count, attempt := 1, 1; ; count++ {
		if err := ctx.Err(); err != nil {
			return Vector{}, err
		}
		for i, r := range residual {
			small[i] = l.p.reduce(r)
		}
		l.solve(small, solved)
		for i, digit := range digits {
			sum[i].Add(sum[i], term.Mul(digit.SetUint64(solved[i]), modulus))
		}
		l.subtract(residual, digits)
		for _, r := range residual {
			r.Quo(r, p)
		}
		modulus.Mul(modulus, p)
		if count == attempt {
			if x, ok := reconstruct(sum, modulus); ok && l.solves(x, b) {
				return x, nil
			}
			attempt += (attempt + 1) / 2
		}
	}
}

func (l lifting) solves(x Vector, b []*big.Int) bool {
	residual := scaled(b, x.Den)
	l.subtract(residual, x.Nums)
	for _, r := range residual {
		if r.Sign() != 0 {
			return false
		}
	}
	return true
}

// reconstruct finds fractions with one small denominator that are congruent to the residues.
// Most residues need no work: the denominator so far already makes them small integers.
func reconstruct(residues []*big.Int, modulus *big.Int) (Vector, bool) {
	// Numerator and denominator get a little under half of the bits each, so that a chance fit is rare.
	limit := modulus.BitLen()/2 - 2
	den := big.NewInt(1)
	times := func(residue *big.Int) *big.Int {
		z := new(big.Int).Mul(residue, den)
		if z.Mod(z, modulus).BitLen() > limit {
			z.Sub(z, modulus)
		}
		return z
	}
	nums, current := make([]*big.Int, len(residues)), 0
	for i, residue := range residues {
		if nums[i] = times(residue); nums[i].BitLen() > limit {
			if den.Mul(den, denominator(nums[i], modulus, limit)).BitLen() > limit {
				return Vector{}, false
			}
			current = i + 1
		}
	}
	for i := range current {
		nums[i] = times(residues[i])
	}
	return Vector{Nums: nums, Den: den}, true
}

// denominator returns the least d for which d·residue is congruent to a number of at most limit
// bits, by Euclid's algorithm stopped half way.
func denominator(residue, modulus *big.Int, limit int) *big.Int {
	r, nextR := new(big.Int).Set(modulus), new(big.Int).Mod(residue, modulus)
	t, nextT := new(big.Int), big.NewInt(1)
	quotient, rest, product := new(big.Int), new(big.Int), new(big.Int)
	for nextR.BitLen() > limit {
		quotient.QuoRem(r, nextR, rest)
		r, nextR, rest = nextR, rest, r
		t.Sub(t, product.Mul(quotient, nextT))
		t, nextT = nextT, t
	}
	return nextT.Abs(nextT)
}

func zeros(n int) []*big.Int {
	storage, list := make([]big.Int, n), make([]*big.Int, n)
	for i := range list {
		list[i] = &storage[i]
	}
	return list
}

func scaled(values []*big.Int, factor *big.Int) []*big.Int {
	list := zeros(len(values))
	for i, v := range values {
		list[i].Mul(v, factor)
	}
	return list
}
