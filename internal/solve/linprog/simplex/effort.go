package simplex

import "github.com/relbound/relbound/internal/base/diag"

// Effort counts work in multiplications, roughly. Unlike time, that is the same in every run.
type Effort struct{ Spent, Limit int64 }

// Spend counts some work, and returns a limit error once there was too much. A nil Effort has no limit.
func (e *Effort) Spend(work int) error {
	if e == nil {
		return nil
	}
	if e.Spent += int64(work); e.Spent > e.Limit {
		return diag.Limitf("the search used up its work; give it a --timeout, or raise --max-nodes")
	}
	return nil
}
