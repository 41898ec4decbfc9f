package bdd

import "context"

// edge names an event while a diagram is being built: twice the number of a binary node, plus 1
// for its negation. Negation is then free, and conjunction is the only operation.
type edge uint32

const (
	never  edge = 0
	always edge = 1
)

func (e edge) not() edge { return e ^ 1 }

// fork is a binary node. Its lo edge is never negated, which makes the form of an event unique.
type fork struct {
	level  int32
	lo, hi edge
	next   uint32 // the next node in the same bucket, or 0
}

// conjunction records that f and g = result.
type conjunction struct{ f, g, result edge }

// table stores binary nodes, each once, and never frees one.
//
// When it holds more than budget nodes or its context ends, it halts: results are meaningless
// from then on, but all that it stores stays right, so work can resume with a larger budget.
type table struct {
	ctx     context.Context
	forks   []fork
	buckets []uint32
	window  int           // a power of two; see bucket
	cache   []conjunction // lossy
	budget  int
	steps   int
	halted  bool
}

const (
	leafLevel     = 1<<31 - 1
	firstSize     = 1 << 6
	firstCache    = 1 << 6
	widestWindow  = 1 << 12
	growth        = 4
	nodesPerEntry = 8       // of the cache, at most
	stepsPerCheck = 1 << 14 // between looks at the context: about a millisecond
)

func newTable(ctx context.Context) table {
	t := table{ctx: ctx, forks: []fork{{level: leafLevel}}, cache: make([]conjunction, firstCache)}
	t.resize(firstSize)
	return t
}

func hash(a, b, c uint32) int {
	return int((uint64(a)*0x9e3779b97f4a7c15 + uint64(b)*0xc2b2ae3d27d4eb4f + uint64(c)*0xd6e8feb86659fd93) >> 33)
}

// bucket lies in a window that starts at the younger child. That is mostly a new node, so its
// buckets are in the processor's cache. It also keeps a node in its bucket as the table grows.
func (t *table) bucket(level int32, lo, hi edge) *uint32 {
	return &t.buckets[int(max(lo, hi)>>1)+hash(uint32(lo), uint32(hi), uint32(level))&(t.window-1)]
}

func (t *table) slot(f, g edge) *conjunction {
	return &t.cache[hash(uint32(f), uint32(g), 0)&(len(t.cache)-1)]
}

// resize makes room for size nodes, a power of two.
func (t *table) resize(size int) {
	forks, buckets := allocate[fork](size), allocate[uint32](size+min(size, widestWindow))
	t.forks = forks[:copy(forks, t.forks)]
	if t.window == widestWindow {
		copy(buckets, t.buckets)
		t.buckets = buckets
		return
	}
	t.buckets, t.window = buckets, min(size, widestWindow)
	for i := 1; i < len(t.forks); i++ {
		n := &t.forks[i]
		head := t.bucket(n.level, n.lo, n.hi)
		n.next, *head = *head, uint32(i)
	}
}

// grow makes room for one more node. Large tables grow in large steps, because memory that is
// not written to costs nothing, and the cache is simply dropped, because few old entries recur.
func (t *table) grow() {
	n := len(t.forks)
	if n == cap(t.forks) {
		t.resize(growth * n)
	}
	if n == nodesPerEntry*len(t.cache) {
		t.cache = allocate[conjunction](growth * len(t.cache))
	}
}

// level returns the level of e's first test.
func (t *table) level(e edge) int32 { return t.forks[e>>1].level }

// split returns what e becomes on either side of a level that is not below its first test.
func (t *table) split(e edge, level int32) (lo, hi edge) {
	n := &t.forks[e>>1]
	if n.level != level {
		return e, e
	}
	return n.lo ^ e&1, n.hi ^ e&1
}

// join is the inverse of split. Both lo and hi must begin below the level.
func (t *table) join(level int32, lo, hi edge) edge {
	if lo == hi || t.halted {
		return lo
	}
	negated := lo & 1
	lo, hi = lo^negated, hi^negated
	head := t.bucket(level, lo, hi)
	for i := *head; i != 0; {
		n := &t.forks[i]
		if n.lo == lo && n.hi == hi && n.level == level {
			return edge(i<<1) | negated
		}
		i = n.next
	}
	i := len(t.forks)
	if i >= t.budget {
		t.halted = true
		return never
	}
	if i&(i-1) == 0 {
		t.grow()
		head = t.bucket(level, lo, hi)
	}
	t.forks = append(t.forks, fork{level, lo, hi, *head})
	*head = uint32(i)
	return edge(i<<1) | negated
}

func (t *table) and(f, g edge) edge {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == always || f == g:
		return g
	case f == never || f == g.not() || t.halted:
		return never
	}
	if c := t.slot(f, g); c.f == f && c.g == g {
		return c.result
	}
	if t.steps++; t.steps%stepsPerCheck == 0 && t.ctx.Err() != nil {
		t.halted = true
	}
	level := min(t.level(f), t.level(g))
	f0, f1 := t.split(f, level)
	g0, g1 := t.split(g, level)
	result := t.join(level, t.and(f0, g0), t.and(f1, g1))
	if !t.halted {
		*t.slot(f, g) = conjunction{f, g, result}
	}
	return result
}

func (t *table) or(f, g edge) edge { return t.and(f.not(), g.not()).not() }

// choose returns the event "if f then g, else h".
func (t *table) choose(f, g, h edge) edge {
	switch {
	case !t.above(f, g, h):
		return t.or(t.and(f, g), t.and(f.not(), h))
	case f&1 == 0:
		return t.join(t.level(f), h, g)
	}
	return t.join(t.level(f), g, h)
}

// above reports whether f is a single test that comes before all those of g and h.
func (t *table) above(f, g, h edge) bool {
	n := &t.forks[f>>1]
	return n.lo == never && n.hi == always && n.level < min(t.level(g), t.level(h))
}
