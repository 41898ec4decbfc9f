package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestScaleKeepsValuesOverTheLeastDenominator(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		values := []*big.Rat{nil}
		for range random.IntN(6) {
			values = append(values, big.NewRat(random.Int64N(41)-20, 1+random.Int64N(60)))
		}
		nums, den := Scale(values)
		common := new(big.Int).Set(den)
		for k, num := range nums {
			if values[k] == nil && num.Sign() != 0 || values[k] != nil && Frac(num, den).Cmp(values[k]) != 0 {
				t.Fatalf("%v became %v/%v", values[k], num, den)
			}
			common.GCD(nil, nil, common, num)
		}
		if common.Cmp(big.NewInt(1)) != 0 {
			t.Fatalf("the denominator %v of %v is %v times too large", den, values, common)
		}
	}
}

func TestRatioBeyondTheRangeOfFloats(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 300 {
		base := TenTo(random.IntN(2000)).Num()
		num := new(big.Int).Mul(base, big.NewInt(random.Int64()-math.MaxInt64/2))
		den := new(big.Int).Mul(base, big.NewInt(1+random.Int64N(1<<40)))
		shift := random.IntN(41) - 20
		if got, want := Ratio(num, den, shift), math.Ldexp(Float(Frac(num, den)), shift); math.Abs(got/want-1) > 1e-15 {
			t.Fatalf("got %g, want %g", got, want)
		}
	}
}

func TestArithmeticLeavesItsArguments(t *testing.T) {
	a, b := big.NewRat(1, 3), big.NewRat(1, 2)
	for k, c := range []struct {
		got  *big.Rat
		want string
	}{
		{Add(a, b), "5/6"}, {Sub(a, b), "-1/6"}, {Mul(a, b), "1/6"}, {Neg(a), "-1/3"}, {Complement(a), "2/3"},
		{Min(a, b), "1/3"}, {Min(b, a), "1/3"}, {Max(a, b), "1/2"}, {Max(b, a), "1/2"},
	} {
		if c.got.RatString() != c.want {
			t.Errorf("case %d: got %v, want %s", k, c.got, c.want)
		}
	}
}
