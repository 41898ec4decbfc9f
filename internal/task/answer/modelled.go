package answer

import (
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/modelled"
)

// WithModelled returns the answer with the modelled value, or with a notice on why it has none.
func (a Answer) WithModelled(v modelled.Value) Answer {
	if a.Modelled = output.Exact(v.X); v.Approximate {
		a.Modelled = output.Approximate(v.X)
	}
	if a.Notices = slices.Concat(a.Notices, OutOfRange(Named{"modelled", v.X})); v.Missing != "" {
		a.Notices = append(a.Notices, v.Missing)
	}
	return a
}

// Modelled writes a modelled value as a decimal, or nothing if there is none.
func Modelled(v modelled.Value) string {
	switch {
	case v.X == nil:
		return ""
	case v.Approximate:
		return number.About(v.X)
	}
	return number.Decimal(v.X)
}
