package lp

import (
	"slices"
	"strings"
	"sync"

	"github.com/relbound/relbound/model"
)

// The parts of a search that run side by side, in the order in which they are told of.
const (
	findingMin = iota
	findingMax
	findingIndependent
	activities
)

// stages tells Options.Progress of all that is going on, so that a part which has ended is never
// taken for the one that is still running.
type stages struct {
	tell    func(stage string) // may be nil
	mu      sync.Mutex
	current [activities]string
}

// set names the stage of one activity; "" ends it.
func (s *stages) set(activity int, stage string) {
	if s.tell == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.current[activity] = stage
	running := slices.DeleteFunc(slices.Clone(s.current[:]), func(stage string) bool { return stage == "" })
	if len(running) > 0 {
		s.tell(strings.Join(slices.Compact(running), "; "))
	}
}

// of returns the function with which the search for one bound names its stages.
func (s *stages) of(sense model.Sense) func(stage string) {
	activity := findingMin
	if sense == model.Max {
		activity = findingMax
	}
	return func(stage string) { s.set(activity, stage) }
}
