package batch

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/model"
)

// Files is a source in which each file is a model.
type Files struct {
	Paths   []string
	Options modelfile.Options
}

// Len implements Source.
func (f *Files) Len() int { return len(f.Paths) }

// Columns implements Source.
func (f *Files) Columns() []Column { return nil }

// Label implements Source.
func (f *Files) Label(i int) Label { return Label{Path: f.Paths[i]} }

// Load implements Source.
func (f *Files) Load(i int) (*model.Model, error) { return load.Model(f.Options, f.Paths[i]) }

// Shard is the I-th of N consecutive stretches of a batch, so the shards' rows, joined in order,
// are those of the whole. The zero value is the whole. It is the value of a flag.
type Shard struct{ I, N int }

// Range returns the numbers, from from up to to, of the shard's models among so many.
func (s *Shard) Range(models int) (from, to int) {
	if s.N == 0 {
		return 0, models
	}
	cut := func(i int) int {
		high, low := bits.Mul(uint(models), uint(i))
		at, _ := bits.Div(high, low, uint(s.N))
		return int(at)
	}
	return cut(s.I - 1), cut(s.I)
}

// Set reads "I/N".
func (s *Shard) Set(text string) error {
	above, below, _ := strings.Cut(text, "/")
	i, errI := strconv.Atoi(above)
	n, errN := strconv.Atoi(below)
	if errI != nil || errN != nil || i < 1 || i > n {
		return errors.New("write I/N with I from 1 to N, such as 3/8")
	}
	s.I, s.N = i, n
	return nil
}

func (s *Shard) String() string {
	if s.N == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.I, s.N)
}

// Type names the value in a help text.
func (s *Shard) Type() string { return "I/N" }
