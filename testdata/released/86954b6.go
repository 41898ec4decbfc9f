// This program names every exported identifier of release 86954b6, with its type. It never changes.
package main

import (
	"context"
	"io"
	"iter"
	"math/big"
	"slices"
	"time"

	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

type (
	ctx    = context.Context
	rat    = *big.Rat
	m      = *model.Model
	masses = []model.Mass
)

var (
	s  string
	ss []string
	r  rat
	x  []uint16
	mm masses

	_ error                                     = model.ErrLimit
	_ func(error) (string, int, int)            = model.Position
	_ func(...string) (m, error)                = model.Load
	_ func(model.Options, ...string) (m, error) = model.LoadWith
	_ func(model.Spec) (m, error)               = model.New
	_ func(string, []byte) (m, error)           = model.Parse
	_ func(m) []model.Component                 = m.Components
	_ func(m) []string                          = m.Notices
	_ func(m) model.Sense                       = m.Worst
	_ model.Point                               = x
	_                                           = []func(m) string{m.Name, m.Quantity}
	_                                           = [int(model.Min - model.Max)]func() string{model.Min.String, model.Max.String}
	_                                           = model.Component{Name: s, States: ss}
	_                                           = model.Mass{At: x, P: r}
	_                                           = model.Options{Top: s, Time: r, Event: s, Stdin: io.Reader(nil), MaxPoints: 0, MaxNodes: 0} == model.Options{}
	_                                           = model.Spec{
		Name: s, Events: map[string]string{}, Time: s, System: s, Failure: s, Known: ss, Dependent: ss,
		Components: []model.Marginal{{Name: s, Up: s, States: []model.State{{Name: s, P: s, To: s}}, Distribution: s, Parameters: map[string]string{}}},
		Network:    &model.Network{Edges: []model.Edge{{Component: s, From: s, To: s}}, Terminals: ss, Directed: true},
		Value:      []model.Term{{When: s, Gives: s}},
		Points:     []model.Rule{{At: ss, Where: s, Min: s, Max: s, MinRatio: s, MaxRatio: s}},
	}

	_ func(ctx, m, lp.Options) (*lp.Result, error)      = lp.Solve
	_ func(ctx, m, lp.Options) ([]lp.Constraint, error) = lp.Explain

	_ = map[lp.Engine]string{lp.Builtin: string(lp.LPSolve)}
	_ = map[lp.Status]string{lp.Optimal: string(lp.Infeasible), lp.Enclosed: s}
	_ = lp.Constraint{Kind: s, File: s, Line: 0, Text: s, Min: r, Max: r} == lp.Constraint{}
	_ = lp.Options{Engine: lp.Builtin, Timeout: time.Second, Progress: func(string) {}, Previous: &lp.Result{
		Status: lp.Optimal, Min: r, Max: r, Independent: r, Approximate: true, Certificate: &verify.Certificate{}, Method: s, Limit: s,
	}}

	_ func(ctx, m, masses) (masses, error)                                       = theta.Repair
	_ func(ctx, m, masses, model.Sense, rat) (*theta.Move, error)                = theta.Improve
	_ func(ctx, m, masses, masses) (*theta.Path, error)                          = theta.Between
	_ func(ctx, m, masses) (*theta.Path, error)                                  = theta.Build
	_ func(ctx, m, model.Sense, theta.ClimbOptions) (*theta.Path, string, error) = theta.Climb

	_ = theta.ClimbOptions{Seed: uint64(0), Patience: int(0)} == theta.ClimbOptions{}
	_ = theta.Path{Points: mm, Marginals: [][]rat{}, End: mm, Moves: iter.Seq[theta.Move](slices.Values([]theta.Move{
		{From: [2]model.Point{}, To: [2]model.Point{}, Theta: r, Value: r},
	}))}

	_ error                                                                         = verify.ErrRejected
	_ func(ctx, m, *verify.Certificate) error                                       = verify.Bounds
	_ func(ctx, m, *verify.Certificate, model.Sense) (masses, error)                = verify.Distribution
	_ func(io.Writer, m, *verify.Certificate) error                                 = verify.WriteCertificate
	_ func(m, string, io.Reader) (*verify.Certificate, error)                       = verify.ReadCertificate
	_ func(ctx, m, masses) (*verify.Assessment, error)                              = verify.Assess
	_ func(ctx, m, *theta.Path) (*verify.Assessment, error)                         = verify.AssessPath
	_ func(ctx, m, *theta.Path, func(theta.Move) error) (*verify.Assessment, error) = verify.Path
	_ func(*verify.Certificate, model.Sense) *verify.Side                           = (*verify.Certificate).Side
	_ func(*verify.Side) bool                                                       = (*verify.Side).Exact
	_ func(verify.Violation) rat                                                    = verify.Violation.Relative
	_ func(verify.Violation) string                                                 = verify.Violation.String

	side  = &verify.Side{Bound: r, Attained: r, Witness: mm, Dual: verify.Dual{Constant: r, States: [][]rat{}, Known: []rat{}}, Order: []int{}}
	fault = &verify.Violation{Move: 0, At: x, Got: r, Want: r}

	_ = verify.Certificate{Min: side, Max: side, Infeasible: &verify.Infeasibility{Dual: &side.Dual, Point: x}} == verify.Certificate{}
	_ = verify.Assessment{Violations: []verify.Violation{}, Masses: mm, Value: r, Moves: 0, Blocks: 0, LeftBounds: fault, LeftFacts: fault}
)

func main() {}
