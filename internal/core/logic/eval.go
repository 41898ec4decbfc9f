package logic

import "math/bits"

// Evaluator decides a fixed set of events at point after point, 64 points at a time if asked.
// It is not safe for concurrent use.
type Evaluator struct {
	circuit *Circuit
	cone    []int
	truth   []uint64
}

// Evaluator returns an evaluator of the roots.
func (c *Circuit) Evaluator(roots ...Ref) *Evaluator {
	e := &Evaluator{circuit: c, cone: c.Cone(roots...)}
	if len(e.cone) > 0 {
		e.truth = make([]uint64, e.cone[len(e.cone)-1]+1)
	}
	return e
}

// At evaluates the roots at a point, which gives the state of every component.
func (e *Evaluator) At(point []uint16) {
	e.At64(func(component, state int) uint64 {
		if int(point[component]) == state {
			return 1
		}
		return 0
	})
}

// Holds reports whether a root held at the point last given to At.
func (e *Evaluator) Holds(root Ref) bool { return e.Holds64(root)&1 == 1 }

// At64 evaluates the roots at 64 points; bit b of is(component, state) tells of point b.
func (e *Evaluator) At64(is func(component, state int) uint64) {
	for _, i := range e.cone {
		switch n := &e.circuit.nodes[i]; n.Op {
		case OpFalse:
		case OpIs:
			e.truth[i] = is(n.Component, n.State)
		case OpAtLeast:
			e.truth[i] = e.atLeast(n.K, n.Args)
		case OpConnected:
			e.truth[i] = n.Network.joined64(func(edge int) uint64 { return e.Holds64(n.Args[edge]) })
		}
	}
}

// Holds64 returns where a root held among the points last given to At64.
func (e *Evaluator) Holds64(root Ref) uint64 { return e.truth[root.Index()] ^ -uint64(root&1) }

// atLeast counts in 64 binary counters at once. They start at 2^width − k,
// so that the k-th argument to hold carries out of the top digit.
func (e *Evaluator) atLeast(k int, args []Ref) (reached uint64) {
	if k == len(args) {
		reached = ^reached
		for _, a := range args {
			reached &= e.Holds64(a)
		}
		return reached
	}
	width := bits.Len(uint(k - 1))
	var storage [32]uint64
	digits := storage[:width]
	for d := range digits {
		digits[d] = -uint64((1<<width - k) >> d & 1)
	}
	for _, a := range args {
		carry := e.Holds64(a)
		for d := range digits {
			digits[d], carry = digits[d]^carry, digits[d]&carry
		}
		reached |= carry
	}
	return reached
}
