package problem

import "sync"

// Memo keeps structures that are costly to derive from a circuit, such as diagrams.
// Problems that share a circuit share its memo, so a sweep over marginals builds each once.
//
// A key must hold all that its value depends on besides the circuit. Each package keys by a
// type of its own, so the checker is handed only what trusted code computed.
type Memo struct {
	entries sync.Map
}

type memoEntry struct {
	mu    sync.Mutex
	done  bool
	value any
}

// Remember returns the value kept under key, building it if there is none. Errors are not kept.
// A nil memo keeps nothing.
func Remember[T any](m *Memo, key any, build func() (T, error)) (T, error) {
	if m == nil {
		return build()
	}
	stored, _ := m.entries.LoadOrStore(key, new(memoEntry))
	entry, _ := stored.(*memoEntry)
	entry.mu.Lock()
	defer entry.mu.Unlock()
	if value, ok := entry.value.(T); ok && entry.done {
		return value, nil
	}
	value, err := build()
	entry.value, entry.done = value, err == nil
	return value, err
}
