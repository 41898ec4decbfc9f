package rank

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/independent"
)

const (
	// So many sets of three or four are all verified, in well under a second.
	fewSets = 300
	// maxUnscreened is the most sets that are solved one by one where no screen applies.
	maxUnscreened = 5000
	// The screen divides by probabilities, so they must be well inside the range of a float.
	leastChanceExponent = -250
	// Scores keep so many bits, so that sets which tie come in the order of their members.
	scoreBits = 36
)

// candidate is a set, and about the most that its dependence can add to the harm. The harm is the
// quantity, with the sign for which more is worse.
type candidate struct {
	members []int
	score   float64
}

// shortlist holds the candidates that are worth verifying, the highest score first.
type shortlist struct {
	candidates []candidate
	whole      bool // every set was scored
	cut        bool // and some of the lowest scores were dropped
	// scoreOf turns a value of the quantity into a score. It is nil if the scores say nothing.
	scoreOf func(*big.Rat) float64
}

// mayPass reports whether a set with this score may be worse than a value, by more than rounding.
func (l shortlist) mayPass(score float64, value *big.Rat) bool {
	if l.scoreOf == nil {
		return true
	}
	const relative, absolute = 1e-10, 1e-13
	last := l.scoreOf(value)
	return score > last+relative*math.Abs(last)+absolute
}

// screener scores sets in floats. For a conditional quantity with the independent value t, its
// harm is that of 1[g]·(c − t), which has the sign of the change in the quantity.
type screener struct {
	*ranker
	*sweep              // under independence
	weights   []wide    // by term, in the harm
	exponent  int       // a score of 1 is a harm of 2^exponent
	condition *big.Rat  // its probability under independence, or nil
	betas     []float64 // by group, with that of sets in no group first
}

func (r *ranker) screen(size int) (shortlist, error) {
	if r.noBaseline != nil {
		return shortlist{}, needsDiagram(r.noBaseline)
	}
	if obstacle := r.obstacle(); obstacle != "" || size > MinSize && r.Candidates.Cmp(big.NewInt(fewSets)) <= 0 {
		if r.Candidates.Cmp(big.NewInt(maxUnscreened)) > 0 {
			return shortlist{}, diag.Limitf("%s, so each set would have to be solved, and there are more than %s", obstacle, number.Grouped(maxUnscreened))
		}
		return everySet(len(r.problem.Components), size), nil
	}
	s, err := r.newScreener()
	if err != nil {
		return shortlist{}, err
	}
	pairs, err := s.pairs()
	found := pairs
	for k := MinSize + 1; k <= size && err == nil; k++ {
		found, err = s.larger(found.candidates, pairs.candidates, k)
	}
	if err == nil && len(found.candidates) == 0 {
		err = diag.Limitf("no set was found with at most %s joint states", number.Grouped(maxSearchedPoints))
	}
	return found, err
}

func needsDiagram(err error) error {
	if errors.Is(err, diag.ErrLimit) {
		return fmt.Errorf("%w; a ranking cannot do without one, so raise --max-nodes or rank a part of the model", err)
	}
	return err
}

// obstacle says why the model cannot be screened, if it cannot.
func (r *ranker) obstacle() string {
	least := number.TenTo(leastChanceExponent)
	for _, c := range r.problem.Components {
		if !c.Exact() {
			return "the worse end of the interval of " + diag.Quote(c.Name) + " is not known"
		}
		if slices.ContainsFunc(c.Lo, func(p *big.Rat) bool { return p.Sign() > 0 && p.Cmp(least) < 0 }) {
			return "a probability of " + diag.Quote(c.Name) + " is too small for floating point"
		}
	}
	return ""
}

func everySet(components, size int) shortlist {
	list := shortlist{whole: true}
	var grow func(members []int, from int)
	grow = func(members []int, from int) {
		if len(members) == size {
			list.candidates = append(list.candidates, candidate{members: members})
			return
		}
		for i := from; i < components; i++ {
			grow(append(slices.Clip(members), i), i+1)
		}
	}
	grow(nil, 0)
	return list
}

func (r *ranker) newScreener() (s *screener, err error) {
	r.tell("building the decision diagram")
	s = &screener{ranker: r}
	p := r.problem
	if p.Given != nil {
		if s.condition, _, err = independent.Value(r.ctx, p.Condition()); err != nil {
			return nil, err
		}
		t := r.Baseline
		if p.IsEvent() && t.Cmp(big.NewRat(1, 2)) > 0 {
			p, t = lessOne(p), number.Sub(t, number.Int(1))
		}
		p = p.Beyond(new(big.Rat))
		p.Terms = append(p.Terms, problem.Term{When: r.problem.Given.Event, Gives: number.Neg(t)})
	}
	d, err := newDiagram(r.ctx, p)
	if err != nil {
		return nil, needsDiagram(err)
	}
	for _, term := range p.Terms {
		s.weights = append(s.weights, wideOf(number.Mul(term.Gives, number.Int(-int64(r.sense)))))
	}
	s.sweep = d.newSweep().under(d.marginals, len(d.levels))
	s.exponent = s.scale(s.weights)
	s.betas = []float64{number.Float(cmp.Or(p.Beta, number.Int(1)))}
	for g := range max(1, len(p.Groups)) {
		s.betas = append(s.betas, number.Float(cmp.Or(p.BetaOf(g), p.Beta, number.Int(1))))
	}
	return s, nil
}

func (s *screener) beta(members ...int) float64 { return s.betas[1+s.commonGroup(members)] }

func (s *screener) scoreOf(value *big.Rat) float64 {
	gain := number.Mul(number.Sub(s.Baseline, value), number.Int(int64(s.sense)))
	if s.condition != nil {
		gain.Mul(gain, s.condition)
	}
	return wideOf(gain).in(s.exponent)
}

// best keeps the candidates with the highest scores.
type best struct {
	size       int
	candidates []candidate
	cut        bool
	floor      float64 // once cut, a score must pass this
}

func (b *best) wants(score float64) bool { return !b.cut || coarse(score) > b.floor }

func coarse(score float64) float64 {
	const dropped = 52 - scoreBits
	return math.Float64frombits((math.Float64bits(score) + 1<<(dropped-1)) >> dropped << dropped)
}

func (b *best) add(c candidate) {
	c.score = coarse(c.score)
	if b.candidates = append(b.candidates, c); len(b.candidates)/2 > b.size {
		b.sorted()
	}
}

func (b *best) sorted() []candidate {
	slices.SortFunc(b.candidates, func(x, y candidate) int {
		return cmp.Or(cmp.Compare(y.score, x.score), slices.Compare(x.members, y.members))
	})
	if len(b.candidates) > b.size {
		b.candidates, b.cut, b.floor = b.candidates[:b.size], true, b.candidates[b.size-1].score
	}
	return b.candidates
}
