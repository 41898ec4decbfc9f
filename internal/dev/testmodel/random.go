package testmodel

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
)

// Options say what a random model may use. Each feature that is switched on appears in most
// models, not in all, so that a run over many seeds meets their combinations. The zero value gives
// a monotone system or failure of two-state components, with nothing known but the marginals.
type Options struct {
	Components int // the most there may be; 0 stands for 5

	MultiState  bool // components of three or four states
	NonMonotone bool // negations, and systems given by their states
	Degenerate  bool // equal and round probabilities, which make ties
	Certain     bool // probabilities of 0 and 1
	Rare        bool // probabilities down to 1e-30
	Networks    bool // some systems are networks, directed or not

	Rules     bool // bounds on points
	Facts     bool // every relation, conditionals, and uncorrelated and positive pairs
	Intervals bool
	Dependent bool
	Value     bool

	// Feasible keeps every rule and fact true of one hidden distribution. Without it, about one
	// in ten is drawn blindly, which often makes the model infeasible.
	Feasible bool
}

// Everything switches every feature on.
func Everything() Options {
	return Options{
		MultiState: true, NonMonotone: true, Degenerate: true, Certain: true, Rare: true, Networks: true,
		Rules: true, Facts: true, Intervals: true, Dependent: true, Value: true,
	}
}

// Random returns the YAML text of a small valid model. The same arguments give the same text.
func Random(seed int, options Options) string { return draw(seed, options).text.String() }

// sample is a model being drawn. It knows the meaning of what it writes, without the readers.
type sample struct {
	Options
	rand *rand.Rand
	text strings.Builder

	states    [][]string
	marginals [][]*big.Rat
	dependent []bool
	grouped   bool // the model has the key "dependent"
	loose     bool // some marginal is written as an interval

	points   [][]uint16
	hidden   []*big.Rat // by point: a distribution that fits all that the model says
	product  bool       // hidden is the product of the marginals
	quantity func(x []uint16) *big.Rat
}

func draw(seed int, options Options) *sample {
	s := &sample{Options: options, rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	most := cmp.Or(options.Components, 5)
	s.writeComponents(1 + max(s.rand.IntN(most), s.rand.IntN(most)))
	s.writeQuantity()
	if s.Facts || s.Rules {
		s.hide()
	}
	if s.Facts && !s.oneIn(5) {
		s.writeFacts()
	}
	if s.Rules && !s.grouped && !s.oneIn(5) {
		s.writeRules()
	}
	return s
}

func (s *sample) oneIn(n int) bool { return s.rand.IntN(n) == 0 }

func (s *sample) printf(format string, args ...any) { fmt.Fprintf(&s.text, format, args...) }

func name(component int) string { return fmt.Sprint("C", component) }

func (s *sample) writeComponents(count int) {
	s.grouped = s.Dependent && !s.oneIn(4) && (!s.Rules || s.oneIn(2))
	intervals := s.Intervals && !s.oneIn(3)
	anchor := s.rand.IntN(count)
	var group []string
	s.printf("components:\n")
	for i := range count {
		states := []string{"up", "down"}
		if s.MultiState && s.oneIn(3) {
			states = []string{"up", "worn", "down", "short"}[:3+s.rand.IntN(4)/3]
		}
		dependent := !s.grouped || i == anchor || s.oneIn(2)
		if dependent {
			group = append(group, name(i))
		}
		s.states, s.dependent = append(s.states, states), append(s.dependent, dependent)
		s.marginals = append(s.marginals, s.marginal(len(states)))
		s.printf("  %s: %s\n", name(i), s.spellMarginal(i, intervals && dependent && s.oneIn(2)))
	}
	if s.grouped {
		s.printf("dependent: [%s]\n", strings.Join(group, ", "))
	}
}

// marginal gives each state but the first a share of what is left, and the first the rest.
func (s *sample) marginal(states int) []*big.Rat {
	if last := len(s.marginals) - 1; s.Degenerate && last >= 0 && len(s.marginals[last]) == states && s.oneIn(2) {
		return s.marginals[last]
	}
	marginal := []*big.Rat{number.Int(1)}
	for range states - 1 {
		p := number.Mul(marginal[0], s.share())
		marginal[0] = number.Sub(marginal[0], p)
		marginal = append(marginal, p)
	}
	return marginal
}

func (s *sample) share() *big.Rat {
	switch {
	case s.Certain && s.oneIn(5):
		return number.Int(s.rand.Int64N(2))
	case s.Rare && s.oneIn(2):
		scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(3+s.rand.Int64N(28)), nil)
		return number.Frac(big.NewInt(1+s.rand.Int64N(9)), scale)
	case s.Degenerate && !s.oneIn(4):
		return big.NewRat(1, 2+s.rand.Int64N(3))
	case s.oneIn(3):
		return big.NewRat(1+s.rand.Int64N(99), 100)
	}
	return big.NewRat(1+s.rand.Int64N(400), 1000)
}

func (s *sample) spellMarginal(i int, interval bool) string {
	s.loose = s.loose || interval
	spell := func(p *big.Rat) string {
		if interval {
			return fmt.Sprintf("[%s, %s]", s.below(p).RatString(), s.above(p).RatString())
		}
		return p.RatString()
	}
	if len(s.states[i]) == 2 && s.oneIn(2) {
		return spell(s.marginals[i][0])
	}
	parts := []string{"up: rest"}
	if s.oneIn(3) {
		parts[0] = "up: " + spell(s.marginals[i][0])
	}
	for k, state := range s.states[i][1:] {
		parts = append(parts, state+": "+spell(s.marginals[i][k+1]))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// below returns p or a probability somewhat under it, on p's own scale.
func (s *sample) below(p *big.Rat) *big.Rat { return number.Mul(p, big.NewRat(4-s.rand.Int64N(3), 4)) }

// above returns p or a probability somewhat over it, on p's own scale.
func (s *sample) above(p *big.Rat) *big.Rat {
	return number.Min(number.Mul(p, big.NewRat(4+s.rand.Int64N(3), 4)), number.Int(1))
}
