package summary

import (
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/modelled"
	"github.com/relbound/relbound/lp"
)

// ModelledNote gives the value under the file's own common-cause factors, or says why there is none.
func ModelledNote(r *lp.Result, v modelled.Value) string {
	if v.X == nil {
		return v.Missing
	}
	note := "The value as modelled, with the file's own common-cause factors, is " + answer.Modelled(v) + "."
	if !v.Approximate && (v.X.Cmp(r.Min) < 0 || v.X.Cmp(r.Max) > 0) {
		note += " It lies outside the bounds, so those causes do not fit the marginals or what else is known."
	}
	return note
}
