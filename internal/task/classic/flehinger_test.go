package classic

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
)

func machine(t testing.TB, unreliability string, paper bool) *Machine {
	t.Helper()
	if paper {
		return must(NewMachine(rat(unreliability), PaperSwitching(rat(unreliability))))
	}
	return must(NewMachine(rat(unreliability), Switching{}))
}

// The expected values are from Python's decimal module, working at 120 digits.
func TestDesignsHaveFortyDigits(t *testing.T) {
	for _, c := range []struct {
		unreliability string
		paper         bool
		p, m          int
		want          string
	}{
		{"0.8", false, 4, 2, "3.718243034400934184796926249984138933767e-1"},
		{"0.01", true, 3, 4, "7.373744221678942902882252133745258680578e-6"},
		{"1e-9", false, 24, 4, "7.233796310161072549880123292134568005160e-41"},
	} {
		got := must(machine(t, c.unreliability, c.paper).Design(c.p, c.m)).Fails
		if !got.Rounded || got.Rat.Cmp(rat(c.want)) != 0 {
			t.Errorf("%+v: got %s", c, got.Rat.FloatString(90))
		}
	}
}

func TestMachinesAtTheEnds(t *testing.T) {
	isExactly(t, "a machine that never fails", must(machine(t, "0", false).Design(5, 2)).Fails, "0")
	isExactly(t, "a machine that always fails", must(machine(t, "1", false).Design(5, 2)).Fails, "1")
	isExactly(t, "whole machines", must(machine(t, "0.1", false).Design(1, 3)).Fails, "0.001")
	isExactly(t, "the floor", must(machine(t, "0.1", true).Floor(2)), "0.0000199999")
}

// Equation 3 as printed, with a subtraction for δ's complement and none of the rearrangement.
func TestSubsystemMatchesEquation3(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	draw := func() *big.Rat { return big.NewRat(random.Int64N(6), 5) }
	product := func(factors ...*big.Rat) *big.Rat {
		z := number.Int(1)
		for _, f := range factors {
			z.Mul(z, f)
		}
		return z
	}
	for range rounds(500) {
		rc, s, m := draw(), Switching{draw(), draw(), draw(), draw(), draw()}, 1+random.IntN(5)
		delta := product(number.Complement(rc), s.Da, s.Sa)
		delta.Add(delta, product(rc, number.Complement(s.Db), s.Sa)).Add(delta, product(rc, s.Db, number.Complement(s.Sb)))
		want, term := new(big.Rat), product(rc, s.Db, s.Sb, s.Sc)
		for range m {
			want.Add(want, term)
			term.Mul(term, delta)
		}
		got := must(Subsystems{{Chain: chanceOf(rc, false), Copies: m, Switching: s}}.Reliability())
		isExactly(t, "R", got.System.Works, want.RatString())
		isExactly(t, "δ", got.Steps[0], delta.RatString())
		if want.Cmp(s.Sc) > 0 || want.Cmp(got.Perfect.Works.Rat) > 0 {
			t.Errorf("R = %s is above Sc or the limit of equation 5", want)
		}
		// The rearranged 1 − R is not what an exact result shows, so it is checked by itself.
		fails := newChain(oddsOf(rc), oddsOf(s.Da), oddsOf(s.Db), s).redundant(m).fails
		isExactly(t, "1 − R", must(fails.value()), number.Complement(want).RatString())
	}
}

func TestSwitchModelMatchesSimulation(t *testing.T) {
	s := Switching{Da: rat("0.81"), Db: rat("0.64"), Sa: rat("0.85"), Sb: rat("0.9"), Sc: rat("0.95")}
	const rc, da, db = 0.7, 0.9, 0.8 // of each of two units
	simulate(t, "equation 7", must(must(NewMachine(rat("0.51"), s)).Design(2, 3)).Works, func(random *rand.Rand) float64 {
		happens := func(p float64) bool { return random.Float64() < p }
		unit := func() bool {
			for range 3 {
				works := happens(rc)
				switch signal := works && !happens(db) || !works && happens(da); {
				case signal && happens(0.85): // the switch steps
				case signal || !works:
					return false
				case happens(0.9):
					return happens(0.95)
				}
			}
			return false
		}
		first, second := unit(), unit()
		return indicator(first && second)
	})
}

func TestBestUnits(t *testing.T) {
	m := machine(t, "0.01", true)
	copies := []int{1, 2, 3, 4}
	for i, o := range must(m.BestUnits(t.Context(), copies, 1000)) {
		if want := []int{1, 11, 3, 3}[i]; o.Units != want || !o.Global {
			t.Errorf("m = %d: best p = %d (global: %t), want %d", o.Copies, o.Units, o.Global, want)
		}
		for p := 1; p <= 40; p++ {
			if must(m.Design(p, o.Copies)).Fails.Rat.Cmp(o.Fails.Rat) < 0 {
				t.Errorf("m = %d: p = %d beats the best", o.Copies, p)
			}
		}
	}
}

func TestReachingMatchesTryingAll(t *testing.T) {
	const maxUnits, maxCopies = 12, 6
	for _, m := range []*Machine{machine(t, "0.1", false), machine(t, "0.1", true), machine(t, "0.5", true)} {
		var all []Design
		for i := range maxUnits * maxCopies {
			all = append(all, must(m.Design(1+i/maxCopies, 1+i%maxCopies)))
		}
		for _, target := range []string{"1", "0.1", "0.01", "0.001", "1e-4", "1e-7", "0"} {
			var got, want [][2]int
			for _, d := range all {
				larger := func(w [2]int) bool { return w[0] <= d.Units && w[1] <= d.Copies }
				if d.Fails.Rat.Cmp(rat(target)) <= 0 && !slices.ContainsFunc(want, larger) {
					want = append(want, [2]int{d.Units, d.Copies})
				}
			}
			for _, d := range must(m.Reaching(t.Context(), rat(target), maxUnits, maxCopies)) {
				got = append(got, [2]int{d.Units, d.Copies})
			}
			if !slices.Equal(got, want) {
				t.Errorf("Fo = %s, target %s: got (p, m) = %v, want %v", m.unreliability, target, got, want)
			}
		}
	}
}
