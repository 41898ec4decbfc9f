package theta_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

// lattice is the slow and obvious twin of all that this package does: a big.Rat for every point.
type lattice struct {
	t         *testing.T
	measure   *eval.Measure
	problem   *problem.Problem
	marginals [][]*big.Rat
	points    []model.Point
	mass      map[string]*big.Rat
}

// startOf returns the distribution at which a path starts.
func startOf(t *testing.T, m *model.Model, path *theta.Path) *lattice {
	t.Helper()
	l := &lattice{t: t, problem: problem.Of(m), marginals: path.Marginals, mass: map[string]*big.Rat{}}
	var sizes []int
	for _, c := range l.problem.Joint() {
		if sizes = append(sizes, len(c.States)); path.Marginals == nil {
			l.marginals = append(l.marginals, c.Lo)
		}
	}
	l.measure, l.points = must(eval.New(t.Context(), l.problem))(t), testmodel.Points(sizes)
	for _, x := range l.points {
		if l.mass[problem.Key(x)] = new(big.Rat); path.Points == nil {
			l.at(x).Set(l.product(x, 0))
		}
	}
	for _, mass := range path.Points {
		l.at(mass.At).Set(mass.P)
	}
	return l
}

func (l *lattice) at(x model.Point) *big.Rat { return l.mass[problem.Key(x)] }

// product multiplies the marginals of x from this component on.
func (l *lattice) product(x model.Point, from int) *big.Rat {
	p := number.Int(1)
	for i := from; i < len(x); i++ {
		p.Mul(p, l.marginals[i][x[i]])
	}
	return p
}

// apply makes a move, and ends the test unless it is admissible.
func (l *lattice) apply(move theta.Move) {
	l.t.Helper()
	for i := range move.From[0] {
		from, to := []uint16{move.From[0][i], move.From[1][i]}, []uint16{move.To[0][i], move.To[1][i]}
		slices.Sort(from)
		slices.Sort(to)
		if !slices.Equal(from, to) {
			l.t.Fatalf("%v is no θ-move", move)
		}
	}
	if move.Theta.Sign() <= 0 || slices.Equal(move.From[0], move.To[0]) || slices.Equal(move.From[0], move.To[1]) {
		l.t.Fatalf("%v moves nothing", move)
	}
	for j, prefix := range []model.Point{move.From[0], move.From[1], move.To[0], move.To[1]} {
		under := []model.Point{prefix}
		if len(prefix) < len(l.marginals) {
			under = slices.DeleteFunc(slices.Clone(l.points), func(x model.Point) bool { return !slices.Equal(x[:len(prefix)], prefix) })
		}
		for _, x := range under {
			share := number.Mul(move.Theta, l.product(x, len(prefix)))
			if j < 2 {
				share.Neg(share)
			}
			if l.at(x).Add(l.at(x), share).Sign() < 0 {
				l.t.Fatalf("%v leaves %v with %v", move, x, l.at(x))
			}
		}
	}
}

// follow makes the moves of a path, which must end where it says, and counts them.
func follow(t *testing.T, m *model.Model, path *theta.Path) (moves int) {
	t.Helper()
	l := startOf(t, m, path)
	for move := range path.Moves {
		l.apply(move)
		moves++
	}
	if path.End != nil {
		if got, want := text(l.masses()), text(path.End); got != want {
			t.Fatalf("the path ends at %s, want %s", got, want)
		}
	}
	return moves
}

func (l *lattice) masses() (masses []model.Mass) {
	for _, x := range l.points {
		if l.at(x).Sign() != 0 {
			masses = append(masses, model.Mass{At: x, P: new(big.Rat).Set(l.at(x))})
		}
	}
	return masses
}

func (l *lattice) expect(f func(model.Point) *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, x := range l.points {
		sum.Add(sum, number.Mul(l.at(x), f(x)))
	}
	return sum
}

// stir makes random moves, each with the whole or a part of the largest θ.
func (l *lattice) stir(random *rand.Rand, tries int) *lattice {
	for range tries {
		x, y := l.points[random.IntN(len(l.points))], l.points[random.IntN(len(l.points))]
		move := crossing(x, y, random.Uint64())
		move.Theta = number.Mul(number.Min(l.at(x), l.at(y)), big.NewRat(1, 1+random.Int64N(2)))
		if move.Theta.Sign() > 0 && !slices.Equal(move.To[0], x) && !slices.Equal(move.To[0], y) {
			l.apply(move)
		}
	}
	return l
}

// crossing returns the move, without a θ, that exchanges the components whose bits are set.
func crossing(x, y model.Point, bits uint64) theta.Move {
	u, v := slices.Clone(x), slices.Clone(y)
	for i := range x {
		if bits>>i&1 == 1 {
			u[i], v[i] = v[i], u[i]
		}
	}
	return theta.Move{From: [2]model.Point{x, y}, To: [2]model.Point{u, v}}
}

// improvable reports whether a small enough amount of some move keeps the bounds and the facts,
// and gains.
func (l *lattice) improvable(sense model.Sense) bool {
	for _, x := range l.points {
		for _, y := range l.points {
			for bits := range uint64(1) << len(x) {
				if move := crossing(x, y, bits); l.change(move, l.measure.Quantity) == -int(sense) && l.allows(move) {
					return true
				}
			}
		}
	}
	return false
}

// change returns the sign of what a move adds to the expectation of f.
func (l *lattice) change(move theta.Move, f func(model.Point) *big.Rat) int {
	return number.Add(f(move.To[0]), f(move.To[1])).Cmp(number.Add(f(move.From[0]), f(move.From[1])))
}

func (l *lattice) allows(move theta.Move) bool {
	for j := range 2 {
		lo, _ := l.measure.Bounds(move.From[j])
		_, hi := l.measure.Bounds(move.To[j])
		if l.at(move.From[j]).Cmp(lo) <= 0 || l.at(move.To[j]).Cmp(hi) >= 0 {
			return false
		}
	}
	for k, fact := range l.problem.Facts {
		row := func(x model.Point) *big.Rat { return l.measure.Fact(k, x) }
		if change := l.change(move, row); change != 0 && change != int(fact.Relation) && l.expect(row).Cmp(fact.Bound()) == 0 {
			return false
		}
	}
	return true
}

// text writes a distribution so that equal ones give equal text.
func text(masses []model.Mass) string {
	var lines []string
	for _, mass := range masses {
		if mass.P.Sign() != 0 {
			lines = append(lines, fmt.Sprintf("%v %s", mass.At, mass.P.RatString()))
		}
	}
	slices.Sort(lines)
	return fmt.Sprint(lines)
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		testmodel.NoError(t, err)
		return value
	}
}

// eachModel runs a test on seeded random models, a tenth as many with -short.
func eachModel(t *testing.T, count int, options testmodel.Options, test func(*model.Model, *rand.Rand)) {
	t.Helper()
	if testing.Short() {
		count /= 10
	}
	var source string
	defer func() {
		if t.Failed() {
			t.Logf("the model:\n%s", source)
		}
	}()
	for seed := 0; seed < count && !t.Failed(); seed++ {
		source = testmodel.Random(seed, options)
		test(testmodel.Parse(t, source), rand.New(rand.NewPCG(uint64(seed), 1)))
	}
}

// distribution reads masses such as "011=1/5", where each digit is the number of a state.
func distribution(t testing.TB, entries ...string) (masses []model.Mass) {
	t.Helper()
	for _, entry := range entries {
		digits, p, _ := strings.Cut(entry, "=")
		var x model.Point
		for _, digit := range digits {
			x = append(x, uint16(digit-'0'))
		}
		masses = append(masses, model.Mass{At: x, P: must(number.Parse(p))(t)})
	}
	return masses
}
