package classic

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Structure is a static system as a model file. Its bounds come from reading and solving that very
// text, so the file that a user saves always gives the bounds that were shown.
type Structure struct {
	title      string
	time       *big.Rat
	components []string // lines of the file
	quantity   string   // the last line
	rounded    bool     // some probability is irrational
}

func checkComponents(count int) error {
	if count > MaxUnits {
		return diag.Limitf("the model would have %s, and the limit is %d", number.Count(count, "component"), MaxUnits)
	}
	return nil
}

func (s *Structure) add(name string, unit Unit) {
	var marginal string
	switch {
	case unit.Rate != nil:
		s.time, s.rounded = unit.Time, true
		marginal = fmt.Sprintf("{exponential: {rate: %s}}", literal(unit.Rate))
	case unit.Reliability.Cmp(big.NewRat(1, 2)) > 0:
		marginal = fmt.Sprintf("{down: %s}", literal(number.Complement(unit.Reliability)))
	default:
		marginal = fmt.Sprintf("{up: %s}", literal(unit.Reliability))
	}
	s.components = append(s.components, name+": "+marginal)
}

// addCopies adds components numbered from 1 after a prefix, and returns the list of their names.
func (s *Structure) addCopies(prefix string, copies int, unit Unit) string {
	return list(copies, func(c int) string {
		name := fmt.Sprintf("%s%d", prefix, c+1)
		s.add(name, unit)
		return name
	})
}

func list(length int, item func(i int) string) string {
	items := make([]string, length)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, ", ")
}

// nest returns outer(inner(…), inner(…), …) for lists of names.
func nest(outer, inner string, lists []string) string {
	return outer + "(" + list(len(lists), func(i int) string { return inner + "(" + lists[i] + ")" }) + ")"
}

// literal writes x exactly: as a decimal where that is short and a model may hold its exponent.
func literal(x *big.Rat) string {
	const bitsPerDigit = 3 // at least
	text, exact := number.Digits(x, bigmath.Digits)
	if exact && max(x.Num().BitLen(), x.Denom().BitLen()) < bitsPerDigit*number.MaxExponent {
		return text
	}
	return x.RatString()
}

// Text returns the model file.
func (s *Structure) Text() []byte {
	text := fmt.Appendf(nil, "name: %s\n", s.title)
	if s.time != nil {
		text = fmt.Appendf(text, "time: %s\n", literal(s.time))
	} else if s.rounded {
		text = fmt.Appendf(text, "# The probabilities are rounded to %d significant digits.\n", bigmath.Digits)
	}
	return fmt.Appendf(text, "components:\n  %s\n%s\n", strings.Join(s.components, "\n  "), s.quantity)
}

// Range is the lowest and the highest reliability.
type Range struct {
	Worst, Best Chance
}

// Bounds is the verified range of reliability under any dependence.
type Bounds struct {
	Range
	Status lp.Status // Optimal, or Enclosed if the range holds but may not be attained
	Limit  string    // for an enclosure, the limit that was reached
}

// Bounds solves the model.
func (s *Structure) Bounds(ctx context.Context, options lp.Options) (*Bounds, error) {
	m, err := model.Parse(s.title, s.Text())
	if err != nil {
		return nil, err
	}
	result, err := lp.Solve(ctx, m, options)
	if err != nil {
		return nil, err
	}
	return boundsOf(m, result, s.rounded), nil
}

// boundsOf restates the result for a feasible model as reliabilities.
func boundsOf(m *model.Model, result *lp.Result, rounded bool) *Bounds {
	worst, best := result.Min, result.Max
	if m.Worst() == model.Max {
		worst, best = best, worst
	}
	return &Bounds{Range{reliability(m, worst, rounded), reliability(m, best, rounded)}, result.Status, result.Limit}
}

// reliability restates a value of the model's quantity. A value of 0 or 1 has no digits to round.
func reliability(m *model.Model, quantity *big.Rat, rounded bool) Chance {
	if m.Worst() == model.Max {
		quantity = number.Complement(quantity)
	}
	return chanceOf(quantity, rounded && !quantity.IsInt())
}
