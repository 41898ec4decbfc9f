package problem

// PointMap maps points, or prefixes of one length, to values. Where it will hold a good share of
// the lattice it is an array, which takes a fraction of the time and memory of a hash table.
// It is not safe for concurrent use.
type PointMap[V any] struct {
	components []Component
	dense      []V // by lexicographic number; nil if sparse is used
	sparse     map[string]V
	key        []byte
}

// NewPointMap returns an empty map for about so many points of these components.
func NewPointMap[V any](components []Component, expected int) *PointMap[V] {
	const leastShare = 8 // a hash table takes about this many times the room for each entry
	points := int64(1)
	for _, c := range components {
		if points *= int64(len(c.States)); points > leastShare*int64(expected) {
			return &PointMap[V]{sparse: map[string]V{}}
		}
	}
	return &PointMap[V]{components: components, dense: make([]V, points)}
}

// Get returns the value at x, or the zero value if there is none.
func (m *PointMap[V]) Get(x Point) V {
	if m.dense != nil {
		return m.dense[Index(m.components, x)]
	}
	m.key = AppendKey(m.key[:0], x)
	return m.sparse[string(m.key)]
}

// Set stores the value at x, and keeps no reference to x.
func (m *PointMap[V]) Set(x Point, value V) {
	if m.dense != nil {
		m.dense[Index(m.components, x)] = value
	} else {
		m.sparse[Key(x)] = value
	}
}
