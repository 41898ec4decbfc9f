// This program names the exported identifiers that came with groups, beta, targets and conditions.
// It never changes.
package main

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

type (
	ctx = context.Context
	m   = *model.Model
)

var (
	s string
	r *big.Rat

	groups = model.Groups{model.Group{Name: s, Members: []string{s}, Beta: s}}

	_ = model.Spec{Groups: groups, Beta: s, Given: s, Target: s}
	_ = model.Options{Sequence: s, Groups: &groups, Beta: r, Target: r, Given: s}
	_ = model.Network{Nodes: map[string]string{}}
	_ = lp.Options{Gap: r, Early: func(*lp.Result) {}}
	_ = lp.Result{Status: lp.Tight, Engine: lp.NoEngine}
	_ = theta.Path{Groups: []theta.Path{}}

	_ lp.Engine                                                                 = lp.LPSolveHelped
	_ func(m) *big.Rat                                                          = m.Target
	_ func(m) model.Groups                                                      = m.Groups
	_ func(ctx, m, *verify.Certificate, model.Sense) (*theta.Path, error)       = theta.ToWitness
	_ func(ctx, m, *verify.Certificate, model.Sense, int) ([]model.Mass, error) = verify.GroupDistribution
)

func main() {}
