package cheapest

import "math/big"

// Cost is a number in which a sum can be searched. Its zero value is 0, and no method changes it.
type Cost[C any] interface {
	Add(C) C
	Sub(C) C
	Less(C) bool
}

// Exact is the cost in which proofs are made: an integer of any size, nil being 0.
type Exact struct{ N *big.Int }

// Add returns a + b.
func (a Exact) Add(b Exact) Exact {
	switch {
	case b.sign() == 0:
		return a
	case a.sign() == 0:
		return b
	}
	return Exact{new(big.Int).Add(a.N, b.N)}
}

// Sub returns a − b.
func (a Exact) Sub(b Exact) Exact {
	switch {
	case b.sign() == 0:
		return a
	case a.N == b.N:
		return Exact{}
	}
	return Exact{new(big.Int).Sub(a.Int(), b.N)}
}

// Less reports whether a < b.
func (a Exact) Less(b Exact) bool {
	if a.N == nil || b.N == nil {
		return a.sign() < b.sign()
	}
	return a.N.Cmp(b.N) < 0
}

// Int returns a, which must not be changed.
func (a Exact) Int() *big.Int {
	if a.N == nil {
		return new(big.Int)
	}
	return a.N
}

func (a Exact) sign() int {
	if a.N == nil {
		return 0
	}
	return a.N.Sign()
}

// exacts wraps integers as costs.
func exacts(numbers []*big.Int) []Exact {
	costs := make([]Exact, len(numbers))
	for k, n := range numbers {
		costs[k] = Exact{n}
	}
	return costs
}
