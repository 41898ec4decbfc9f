package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func rat(t *testing.T, text string) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is no number", text)
	}
	return x
}

func TestDecimal(t *testing.T) {
	for in, want := range map[string]string{
		"0":                         "0",
		"1":                         "1",
		"451/500":                   "0.902",
		"-1/8":                      "-0.125",
		"2/3":                       "≈0.6666667",
		"1200":                      "1200",
		"1e15":                      "1e15",
		"100000000/3":               "≈3.333333e7",
		"100000000000000/3":         "≈3.333333e13",
		"0.0001":                    "0.0001",
		"0.00001":                   "1e-5",
		"1.33e-15":                  "1.33e-15",
		"1e-900":                    "1e-900",
		"4/3000000000000000":        "≈1.333333e-15",
		"0.999999999999":            "0.999999999999",
		"0.9999999999955":           "0.9999999999955",
		"29999999/30000000":         "≈0.99999996667",
		"0.99999999999999867":       "1 − 1.33e-15",
		"0.09999999999999999999999": "≈0.1",
	} {
		if got := Decimal(rat(t, in)); got != want {
			t.Errorf("Decimal(%s) = %s, want %s", in, got, want)
		}
	}
	nearOne := rat(t, "2"+strings.Repeat("9", 30)+"/3"+strings.Repeat("0", 30))
	if got, want := Decimal(nearOne), "≈1 − 3.333333e-31"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := About(rat(t, "1/2")), "≈0.5"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDigitsAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		f := math.Ldexp(random.Float64()-0.5, random.IntN(1800)-900)
		n := 1 + random.IntN(12)
		x := new(big.Rat).SetFloat64(f)
		text, exact := Digits(x, n)
		want := rat(t, strconv.FormatFloat(f, 'e', n-1, 64))
		if rat(t, text).Cmp(want) != 0 || exact != (x.Cmp(want) == 0) {
			t.Fatalf("Digits(%g, %d) = %s, %v", f, n, text, exact)
		}
	}
}

// Down and Up must give the two neighbours of x among the decimals of n digits, in every style.
func TestDirectedRounding(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		x := Mul(big.NewRat(random.Int64N(2001)-1000, 1+random.Int64N(12)), TenTo(random.IntN(60)-40))
		if random.IntN(3) == 0 {
			x = Complement(x)
		}
		n := 1 + random.IntN(9)
		unit := TenTo(30)
		for size := new(big.Rat).Abs(x); x.Sign() != 0 && unit.Cmp(size) > 0; {
			unit.Quo(unit, Int(10))
		}
		unit.Mul(unit, TenTo(1-n))
		for _, r := range []Rounding{Down, Up} {
			// Div rounds down, and rounding up is rounding −x down.
			flip := Int(-int64(r))
			units := new(big.Rat).Quo(Mul(x, flip), unit)
			want := Mul(Mul(units.SetInt(new(big.Int).Div(units.Num(), units.Denom())), unit), flip)
			text, exact := r.Digits(x, n)
			if r.Round(x, n).Cmp(want) != 0 || rat(t, text).Cmp(want) != 0 || exact != (x.Cmp(want) == 0) {
				t.Fatalf("%d: %s to %d digits is %s, %v; want %s", r, x, n, text, exact, want)
			}
			text, marked := strings.CutPrefix(r.Decimal(x), about)
			text, nearOne := strings.CutPrefix(text, "1 − ")
			shown := rat(t, text)
			if nearOne {
				shown = Complement(shown)
			}
			if side := shown.Cmp(x); side == -int(r) || marked != (side != 0) {
				t.Fatalf("%d: %s is shown as %s", r, x, r.Decimal(x))
			}
		}
	}
}

func TestStyles(t *testing.T) {
	long := rat(t, "123456789012345678901/1000000000000000000000000")
	for _, test := range [][2]string{
		{Fraction(rat(t, "0.902")), "451/500"},
		{Fraction(long), "1234…901/1000…000 (25 digits)"},
		{Fraction(rat(t, "3e-40")), "3/1000…000 (41 digits)"},
		{Value(rat(t, "0.7")), "7/10 = 0.7"},
		{Value(rat(t, "2/3")), "2/3 ≈ 0.6666667"},
		{Value(rat(t, "1")), "1"},
		{Value(long), "≈0.0001234568"},
		{Brief(long), "≈0.000123456789"},
		{Brief(rat(t, "-1.234567890123e-7")), "-1.234567890123e-07"},
		{Brief(rat(t, "1e25")), "1e+25"},
		{Scientific(rat(t, "1.5e-7"), 3), "1.50e-7"},
		{Plain(rat(t, "1e-6")), "0.000001"},
		{Count(1, "move"), "1 move"},
		{Count(1048576, "point"), "1,048,576 points"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %s, want %s", test[0], test[1])
		}
	}
}
