package classic

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
)

func rat(text string) *big.Rat { return must(number.Parse(text)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// rounds returns how often a seeded test repeats.
func rounds(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}

// agree checks that two numbers have so many significant digits in common.
func agree(t *testing.T, what string, got, want *big.Rat, digits int) {
	t.Helper()
	off := number.Sub(got, want)
	off.Abs(off).Mul(off, number.TenTo(digits))
	if off.Cmp(want) > 0 {
		t.Errorf("%s = %s, want %s to %d digits", what, number.Decimal(got), number.Decimal(want), digits)
	}
}

func isExactly(t *testing.T, what string, got Value, want string) {
	t.Helper()
	if got.Rounded || got.Rat.Cmp(rat(want)) != 0 {
		t.Errorf("%s = %s (rounded: %t), want exactly %s", what, number.Value(got.Rat), got.Rounded, want)
	}
}

// simulate checks that the mean of seeded trials lies within four standard errors of a value.
func simulate(t *testing.T, what string, want Value, trial func(*rand.Rand) float64) {
	t.Helper()
	trials := float64(rounds(40_000))
	random := rand.New(rand.NewPCG(1958, 1977))
	var sum, squares float64
	for range int(trials) {
		x := trial(random)
		sum, squares = sum+x, squares+x*x
	}
	mean := sum / trials
	if margin := 4 * math.Sqrt((squares/trials-mean*mean)/trials); math.Abs(mean-number.Float(want.Rat)) > margin {
		t.Errorf("%s = %s, but a simulation gives %g ± %g", what, number.Decimal(want.Rat), mean, margin)
	}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Past exactBits the same formula runs in floats, and must lose nothing in either tail.
func TestLongFractionsKeepFortyDigits(t *testing.T) {
	const n = 1000
	for _, text := range []string{"0.499", "0.9999999999"} {
		p := rat(text)
		want := number.Frac(new(big.Int).Exp(p.Num(), big.NewInt(n), nil), new(big.Int).Exp(p.Denom(), big.NewInt(n), nil))
		got := must(Standby{Units: n, Need: n, Unit: Unit{Reliability: p}}.Hot())
		if !got.Works.Rounded {
			t.Errorf("%s^%d was kept as a fraction", text, n)
		}
		agree(t, "reliability", got.Works.Rat, want, 39)
		agree(t, "failure", got.Fails.Rat, number.Complement(want), 39)
	}
}
