// Package answer is the record of one result, which solve, verify, gain and batch write and which
// batch reads back to resume, and the names of its parts.
package answer

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Answer is a result as JSON and CSV give it.
type Answer struct {
	Name     string `json:"name"`
	Quantity string `json:"quantity"`
	Given    string `json:"given,omitempty"`
	Bounds
	Modelled *output.Number `json:"modelled,omitempty"` // under the file's own common-cause factors
	Target   *Target        `json:"target,omitempty"`
	Notices  []string       `json:"notices,omitempty"`
	Error    string         `json:"error,omitempty"` // why there are no bounds
}

// Bounds is the part of an Answer that solving finds.
type Bounds struct {
	Status         lp.Status      `json:"status"`
	Verified       bool           `json:"verified"`
	VerifiedFields []string       `json:"verified_fields,omitempty"` // what Verified covers; never the independent value
	Min            *output.Number `json:"min"`
	Independent    *output.Number `json:"independent"`
	Max            *output.Number `json:"max"`
	Attained       *Attained      `json:"attained,omitempty"`
	Engine         lp.Engine      `json:"engine,omitempty"`
	Limit          string         `json:"limit,omitempty"`
}

// Attained holds the values of the best witnesses, where the status is tight or enclosed. A side without one is nil.
type Attained struct {
	Min *output.Number `json:"min"`
	Max *output.Number `json:"max"`
}

// New returns the answer that a verified result gives.
func New(m *model.Model, r *lp.Result) Answer {
	return Answer{
		Name: m.Name(), Quantity: m.Quantity(), Given: Condition(m),
		Bounds: NewBounds(r), Target: NewTarget(m, r), Notices: Notices(m, r),
	}
}

// Columns names the CSV columns that Answer.Cells fills.
func Columns() []string {
	return slices.Concat([]string{"name", "quantity"}, BoundsColumns(), []string{"reason", "notices"})
}

// Cells returns the answer as a CSV row.
func (a *Answer) Cells() []string {
	return slices.Concat([]string{a.Name, a.Quantity}, a.Bounds.Cells(), []string{a.Reason(), strings.Join(a.Notices, "; ")})
}

// LastColumns names the CSV columns that Answer.LastCells fills. They end a row, after any of the
// command's own, so that no older column moves.
func LastColumns() []string {
	return []string{"engine", "target_exact", "target_decimal", "target_met", "given", "modelled_exact", "modelled_decimal"}
}

// LastCells returns the end of the answer's CSV row.
func (a *Answer) LastCells() []string {
	return slices.Concat([]string{string(a.Engine)}, a.Target.cells(), []string{a.Given}, a.Modelled.Cells())
}

// Reason says why the status is not optimal.
func (a *Answer) Reason() string {
	if a.Status == lp.Infeasible {
		return "no joint distribution fits the model"
	}
	return cmp.Or(a.Error, a.Limit)
}

// NewBounds returns the values of a verified result.
func NewBounds(r *lp.Result) Bounds {
	b := Bounds{
		Status: r.Status, Verified: true, VerifiedFields: []string{"min", "max"}, Engine: r.Engine, Limit: r.Limit,
		Min: output.Exact(r.Min), Max: output.Exact(r.Max),
	}
	if r.Approximate {
		b.Independent = output.Approximate(r.Independent)
	} else {
		b.Independent = output.Exact(r.Independent)
	}
	switch r.Status {
	case lp.Infeasible:
		b.VerifiedFields = []string{"status"}
	case lp.Enclosed, lp.Tight:
		b.VerifiedFields = append(b.VerifiedFields, "attained")
		b.Attained = &Attained{output.Exact(r.Certificate.Min.Attained), output.Exact(r.Certificate.Max.Attained)}
	}
	return b
}

// BoundsColumns names the CSV columns that Bounds.Cells fills.
func BoundsColumns() []string {
	columns := []string{"status", "verified"}
	for _, value := range []string{"min", "independent", "max", "attained_min", "attained_max"} {
		columns = append(columns, value+"_exact", value+"_decimal")
	}
	return columns
}

// Cells returns the bounds as part of a CSV row.
func (b *Bounds) Cells() []string {
	var attained Attained
	if b.Attained != nil {
		attained = *b.Attained
	}
	return slices.Concat([]string{string(b.Status), strconv.FormatBool(b.Verified)},
		b.Min.Cells(), b.Independent.Cells(), b.Max.Cells(), attained.Min.Cells(), attained.Max.Cells())
}

// Proved returns what an accepted certificate establishes, which is all but the independent value.
func Proved(m *model.Model, c *verify.Certificate, gap *big.Rat) *lp.Result {
	r := &lp.Result{Status: kernel.Verdict(c, gap), Certificate: c, Engine: lp.NoEngine}
	if r.Status != lp.Infeasible && crossed(problem.Of(m), c) {
		r.Status = lp.Infeasible
	}
	if r.Status != lp.Infeasible {
		r.Min, r.Max = c.Min.Bound, c.Max.Bound
	}
	return r
}

// crossed reports whether two true bounds leave no value that the quantity can take.
func crossed(p *problem.Problem, c *verify.Certificate) bool {
	lowest := number.Max(c.Min.Bound, method.Crude(p, model.Min).Bound)
	highest := number.Min(c.Max.Bound, method.Crude(p, model.Max).Bound)
	return lowest.Cmp(highest) > 0
}

// Bound returns one bound of a result, or nil if the model is infeasible.
func Bound(r *lp.Result, sense model.Sense) *big.Rat {
	if sense == model.Max {
		return r.Max
	}
	return r.Min
}

// Values returns a result without its witnesses, duals and warm start.
func Values(r *lp.Result) *lp.Result {
	proved := new(verify.Certificate)
	if c := r.Certificate; r.Status != lp.Infeasible {
		proved.Min = &verify.Side{Bound: c.Min.Bound, Attained: c.Min.Attained}
		proved.Max = &verify.Side{Bound: c.Max.Bound, Attained: c.Max.Attained}
	}
	return &lp.Result{
		Status: r.Status, Min: r.Min, Max: r.Max, Independent: r.Independent, Approximate: r.Approximate,
		Certificate: proved, Engine: r.Engine, Limit: r.Limit,
	}
}
