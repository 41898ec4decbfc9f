package lp_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// exactly returns the result of a model with no gap, or nil if its condition cannot occur.
func exactly(t *testing.T, m *model.Model) *lp.Result {
	t.Helper()
	r, err := lp.Solve(t.Context(), m, lp.Options{Gap: new(big.Rat)})
	if err != nil && strings.Contains(err.Error(), "cannot occur") {
		return nil
	}
	testmodel.NoError(t, err)
	return r
}

// tamper changes one thing in the proof or the witness of a side.
func tamper(random *rand.Rand, side *verify.Side) {
	g := side.Grouped
	c := g.Cases
	for c != nil && c.Split != nil && random.IntN(3) > 0 {
		c = c.Split.Parts[random.IntN(2)]
	}
	group := random.IntN(len(g.Excess))
	switch kind := random.IntN(10); {
	case kind == 0:
		g.Digits = 1 + random.IntN(3)
	case kind == 1:
		random.Shuffle(len(g.Order), func(i, j int) { g.Order[i], g.Order[j] = g.Order[j], g.Order[i] })
	case kind == 2 && len(g.Excess[group]) > 0:
		mass := &g.Excess[group][random.IntN(len(g.Excess[group]))]
		mass.P = number.Mul(mass.P, big.NewRat(int64(random.IntN(4)), 2))
	case kind == 3:
		g.Cases, g.Pooled = nil, random.IntN(2) == 0
	case c == nil:
	case c.Split != nil:
		tamperWithSplit(random, c)
	case kind < 7 && len(c.Choices) > 0:
		c.Choices[random.IntN(len(c.Choices))] = int32(random.IntN(4) - 1)
	case len(g.Bases[group]) > 0:
		b := &g.Bases[group][random.IntN(len(g.Bases[group]))]
		b.Points, b.Loose = b.Points[random.IntN(len(b.Points)+1):], []int{random.IntN(5)}
	}
}

func tamperWithSplit(random *rand.Rand, c *claim.Case) {
	switch s, k := c.Split, random.IntN(2); random.IntN(6) {
	case 0:
		*c = *s.Parts[k]
	case 1:
		s.Parts[k] = s.Parts[1-k]
	case 2:
		s.Parts[k] = nil
	case 3:
		s.At = big.NewRat(int64(random.IntN(7)-1), 4)
	case 4:
		s.Vertices = !s.Vertices
	default:
		s.Group = random.IntN(4)
	}
}

// Whatever else a forger changes, a bound inside the optimum is false, and so is an attained value
// beyond it.
func TestNoTamperingMakesAFalseClaimPass(t *testing.T) {
	forged := 0
	for seed := range methodtest.Seeds(60) {
		m, random := testmodel.Parse(t, drawGroups(seed)), rand.New(rand.NewPCG(uint64(seed), 2))
		r := exactly(t, m)
		for round := 0; r != nil && r.Status == lp.Optimal && round < 24; round++ {
			c, err := reread(t, r.Certificate, m, m)
			testmodel.NoError(t, err)
			sense := []model.Sense{model.Min, model.Max}[round%2]
			side, inward := c.Side(sense), number.Mul(number.TenTo(-30), number.Int(int64(sense)))
			if side.Grouped == nil {
				break
			}
			if round >= 4 {
				tamper(random, side)
			}
			if round%4 < 2 {
				side.Bound, side.Attained = number.Add(side.Bound, inward), nil
			} else {
				side.Attained = number.Sub(side.Attained, inward)
			}
			if forged++; !errors.Is(verify.Bounds(t.Context(), m, c), verify.ErrRejected) {
				t.Fatalf("seed %d, round %d: a false %s gives %v", seed, round, sense, verify.Bounds(t.Context(), m, c))
			}
		}
	}
	if forged == 0 {
		t.Error("nothing was forged")
	}
}

// Each of these makes a model of drawGroups allow more distributions.
var widenings = map[string]func(string) string{
	"beta":   func(s string) string { return regexp.MustCompile(`beta: [^}]*`).ReplaceAllString(s, "beta: 0.6") },
	"merged": func(s string) string { return strings.Replace(s, "]}, g1: {members: [", ", ", 1) },
	"facts":  func(s string) string { return strings.Split(s, "known:")[0] },
}

func TestACertificateIsRejectedForAWiderModel(t *testing.T) {
	rejected := map[string]int{}
	for seed := range methodtest.Seeds(30) {
		text := drawGroups(seed)
		m := testmodel.Parse(t, text)
		narrow := exactly(t, m)
		for name, widen := range widenings {
			wider, err := model.Parse("wider.yaml", []byte(widen(text)))
			if narrow == nil || err != nil || widen(text) == text {
				continue
			}
			wide := exactly(t, wider)
			if wide == nil || wide.Min == nil || narrow.Min != nil && wide.Min.Cmp(narrow.Min) >= 0 && wide.Max.Cmp(narrow.Max) <= 0 {
				continue
			}
			read, err := reread(t, narrow.Certificate, m, wider)
			if err == nil {
				err = verify.Bounds(t.Context(), wider, read)
			}
			if rejected[name]++; err == nil || verify.Bounds(t.Context(), wider, narrow.Certificate) == nil {
				t.Fatalf("seed %d: accepted after %s:\n%s", seed, name, text)
			}
		}
	}
	if !testing.Short() && len(rejected) < len(widenings) {
		t.Errorf("some widening never moved a bound: %v", rejected)
	}
}

func TestAWitnessMustFitEachGroup(t *testing.T) {
	const free = "components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6}\nfailure: not (A and C or B and D)\ndependent: [[A, B], [C, D]]\n"
	m := testmodel.Parse(t, free+"known: [P(not A and not B) <= 0.05]")
	r, unfit := exactly(t, m), exactly(t, testmodel.Parse(t, free)).Certificate
	for want, change := range map[string]func(*claim.Side){
		"breaks a fact":       func(s *claim.Side) { s.Grouped.Excess = unfit.Max.Grouped.Excess },
		"do not sum to 1":     func(s *claim.Side) { s.Grouped.Excess[1] = s.Grouped.Excess[1][1:] },
		"misses the marginal": func(s *claim.Side) { e := s.Grouped.Excess[1]; e[0].P, e[1].P = e[1].P, e[0].P },
		"twice":               func(s *claim.Side) { s.Grouped.Excess[1] = slices.Repeat(s.Grouped.Excess[1], 2) },
		"is for 1 groups":     func(s *claim.Side) { s.Grouped.Excess = s.Grouped.Excess[:1] },
		"the digits":          func(s *claim.Side) { s.Grouped.Digits = 1 << 30 },
	} {
		c, err := reread(t, r.Certificate, m, m)
		testmodel.NoError(t, err)
		change(c.Max)
		if err := verify.Bounds(t.Context(), m, c); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	capped := testmodel.Parse(t, free+"points: [{max_ratio: 1.5}]")
	if err := verify.Bounds(t.Context(), capped, unfit); err == nil || !strings.Contains(err.Error(), "the bounds of a point") {
		t.Errorf("under a cap: got %v", err)
	}
}

// Groups of so few points go by their vertices, so a case with anchors needs no bases.
func TestAnchorsProveNoMoreThanTheOptimum(t *testing.T) {
	proved := 0
	for seed := range methodtest.Seeds(60) {
		m, random := testmodel.Parse(t, drawGroups(seed)), rand.New(rand.NewPCG(uint64(seed), 4))
		r := exactly(t, m)
		for round := 0; r != nil && r.Status == lp.Optimal && r.Certificate.Min.Grouped != nil && round < 6; round++ {
			sense := []model.Sense{model.Min, model.Max}[round%2]
			side := r.Certificate.Side(sense)
			g := *side.Grouped
			g.Cases = &claim.Case{Anchors: slices.Clone(g.Excess)}
			for k := 0; round >= 2 && k < len(g.Excess); k++ {
				g.Cases.Anchors[k] = [][]model.Mass{nil, g.Excess[k], r.Certificate.Side(-sense).Grouped.Excess[k]}[random.IntN(3)]
			}
			check := func(bound *big.Rat) error { return checkBound(t, m, sense, bound, &g) }
			if check(side.Bound) == nil {
				proved++
			}
			if err := check(number.Add(side.Bound, number.Mul(number.TenTo(-30), number.Int(int64(sense))))); !errors.Is(err, verify.ErrRejected) {
				t.Fatalf("seed %d, round %d: a false %s gives %v", seed, round, sense, err)
			}
		}
	}
	if proved == 0 {
		t.Error("anchors never proved an optimum")
	}
}
