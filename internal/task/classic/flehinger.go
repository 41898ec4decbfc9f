package classic

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
)

// Switching holds Flehinger's five probabilities that detectors and switches behave. Nil means 1.
type Switching struct {
	Da *big.Rat // a detector signals a failure
	Db *big.Rat // a detector gives no false alarm during the task
	Sa *big.Rat // the switch steps when it is signalled
	Sb *big.Rat // the switch does not step by itself during the task
	Sc *big.Rat // the switch keeps good contact during the task
}

// SwitchingNames names the fields of Switching, in the order of Fields.
var SwitchingNames = [...]string{"Da", "Db", "Sa", "Sb", "Sc"}

// Fields returns the places of the five probabilities.
func (s *Switching) Fields() []**big.Rat { return []**big.Rat{&s.Da, &s.Db, &s.Sa, &s.Sb, &s.Sc} }

// PaperSwitching returns the values behind Flehinger's Tables 5 to 8, for a machine of this unreliability.
func PaperSwitching(unreliability *big.Rat) Switching {
	short := func(of *big.Rat, parts int64) *big.Rat {
		return number.Complement(number.Mul(of, big.NewRat(1, parts)))
	}
	one := number.Int(1)
	return Switching{
		Da: short(one, 1000), Db: short(unreliability, 100),
		Sa: short(one, 10_000), Sb: short(unreliability, 10_000), Sc: short(unreliability, 10_000),
	}
}

// Or returns s with the values that it lacks taken from other.
func (s Switching) Or(other Switching) Switching {
	return Switching{
		cmp.Or(s.Da, other.Da), cmp.Or(s.Db, other.Db),
		cmp.Or(s.Sa, other.Sa), cmp.Or(s.Sb, other.Sb), cmp.Or(s.Sc, other.Sc),
	}
}

// Filled returns s with 1 in place of nil.
func (s Switching) Filled() Switching {
	one := number.Int(1)
	return s.Or(Switching{one, one, one, one, one})
}

// Perfect reports whether all five are 1. Only then is the structure static.
func (s Switching) Perfect() bool {
	return !slices.ContainsFunc(s.Fields(), func(p **big.Rat) bool { return *p != nil && (*p).Cmp(number.Int(1)) != 0 })
}

// chain is what can happen while the switch stands at one chain (equation 2).
type chain struct {
	steps  odds   // works: δ, the switch moves on to the next copy
	serves scalar // R1, the chain does the task
	loses  scalar // 1 − δ − R1: a missed failure, a switch that sticks, or a bad contact
}

func newChain(rc, da, db odds, s Switching) chain {
	sa, sb, sc := oddsOf(s.Sa), oddsOf(s.Sb), oddsOf(s.Sc)
	caught, falseAlarm, quiet := da.and(sa), rc.works.times(db.fails), rc.works.times(db.works)
	steps := rc.fails.times(caught.works).plus(falseAlarm.times(sa.works)).plus(quiet.times(sb.fails))
	sticks := rc.fails.times(caught.fails).plus(falseAlarm.times(sa.fails))
	stays := quiet.times(sb.works)
	return chain{
		steps:  odds{steps, sticks.plus(stays)},
		serves: stays.times(sc.works),
		loses:  sticks.plus(stays.times(sc.fails)),
	}
}

// redundant returns the odds of m copies of the chain (equations 3 and 4). The switch reaches
// G = 1 + δ + … + δ^(m−1) copies on average, so R = G·R1 and 1 − R = G·(1 − δ − R1) + δ^m.
func (c chain) redundant(m int) odds {
	if c.steps.fails.isZero() {
		return sure().not()
	}
	exhausted := c.steps.series(m)
	reached := exhausted.fails.over(c.steps.fails)
	return odds{reached.times(c.serves), reached.times(c.loses).plus(exhausted.works)}
}

// Machine is a machine that can be split into p chains of equal reliability, each with its share
// of the failure detector and a switch of its own, and each made m times redundant.
type Machine struct {
	unreliability *big.Rat
	switching     Switching
	parts         [3]divisible // Rc, Da and Db
}

// NewMachine returns a machine with this unreliability, Fo, before any redundancy.
// Da and Db are those of the detector for the whole machine.
func NewMachine(unreliability *big.Rat, switching Switching) (*Machine, error) {
	s := switching.Filled()
	m := &Machine{unreliability: unreliability, switching: s}
	for i, reliability := range []*big.Rat{number.Complement(unreliability), s.Da, s.Db} {
		if m.parts[i].whole = oddsOf(reliability); reliability.Sign() > 0 {
			var err error
			if m.parts[i].hazard, err = (Unit{Reliability: reliability}).hazard(); err != nil {
				return nil, err
			}
		}
	}
	return m, nil
}

// divisible is a reliability that can be shared among equal parts in series.
type divisible struct {
	whole  odds
	hazard scalar // unset if whole is sure to fail
}

// share returns the odds of one of p parts: the p-th root.
func (d divisible) share(p int) (odds, error) {
	if p == 1 || d.whole.works.isZero() {
		return d.whole, nil
	}
	return survival(d.hazard.over(whole(p)))
}

// chain returns one of p equal chains.
func (m *Machine) chain(p int) (chain, error) {
	var shares [3]odds
	for i, d := range m.parts {
		var err error
		if shares[i], err = d.share(p); err != nil {
			return chain{}, err
		}
	}
	return newChain(shares[0], shares[1], shares[2], m.switching), nil
}

// Design is one way to make a machine redundant, and its reliability.
type Design struct {
	Units, Copies int // p and m
	Chance
}

// Design evaluates equation 7, which with perfect switching is equation 8.
func (m *Machine) Design(units, copies int) (Design, error) {
	c, err := m.chain(units)
	if err != nil {
		return Design{}, err
	}
	chance, err := c.redundant(copies).series(units).chance()
	return Design{units, copies, chance}, err
}

// Floor returns 1 − Sc^p. No number of copies brings the unreliability of p units below it.
func (m *Machine) Floor(units int) (Value, error) {
	chance, err := m.contacts(units).chance()
	return chance.Fails, err
}

func (m *Machine) contacts(units int) odds { return oddsOf(m.switching.Sc).series(units) }

// Structure returns a design with perfect switching as a model, or a limit error.
func (m *Machine) Structure(units, copies int) (*Structure, error) {
	share, err := m.parts[0].share(units)
	if err != nil {
		return nil, err
	}
	chance, err := share.chance()
	if err != nil {
		return nil, err
	}
	model, err := slices.Repeat(Subsystems{{Chain: chance, Copies: copies}}, units).Structure()
	if err != nil {
		return nil, err
	}
	model.title = fmt.Sprintf("A machine of unreliability %s in %d units, %d copies of each", literal(m.unreliability), units, copies)
	return model, nil
}
