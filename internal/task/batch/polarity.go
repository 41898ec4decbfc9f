package batch

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// A bare name sets P(down) of a basic event and P(up) of any other component. Whoever meant the
// other one gets a plausible answer to the opposite question, so the values are compared with the model's.

// checkPolarity refuses values under a bare name that would turn a component that is given by
// "down" from mostly up to mostly down. Of other doubtful uses it returns a notice.
func (ts *targets) checkPolarity(pos diag.Pos, t target, values []*big.Rat) (notices []string, err error) {
	if !t.bare || len(values) == 0 {
		return nil, nil
	}
	c, half := &ts.problem.Components[t.component], big.NewRat(1, 2)
	own := number.Add(c.Lo[t.state], c.Hi[t.state]).Cmp(number.Int(1)) // the side of 1/2 on which the model has it
	least, most := slices.MinFunc(values, (*big.Rat).Cmp), slices.MaxFunc(values, (*big.Rat).Cmp)
	meaning := fmt.Sprintf("%s alone sets %s", diag.Quote(c.Name), t.heading)
	advice := fmt.Sprintf("write %s=down or %[1]s=up to say which is meant", c.Name)
	switch {
	case c.Kind == problem.ByDown && own > 0 && least.Cmp(half) < 0:
		return nil, diag.Errorf(pos, "%s, and %s would turn it from mostly up to mostly down, though the model gives it by P(%s=down)",
			meaning, spell(least), c.Name).Advise("%s", advice)
	case c.Kind == problem.ByDown:
		meaning += fmt.Sprintf(", though the model gives P(%s=down)", c.Name)
	case own != 0 && least.Cmp(half) == -own && most.Cmp(half) == -own:
		meaning += fmt.Sprintf(", and every value lies on the other side of 1/2 from the model's %s", number.Decimal(c.Lo[t.state]))
	default:
		return nil, nil
	}
	return []string{fmt.Sprintf("%s: %s; %s.", pos, meaning, advice)}, nil
}
