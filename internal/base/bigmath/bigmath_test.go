package bigmath

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

// The expected values are from Python's decimal module, working at 400 digits.
func TestFunctionsKeep78Digits(t *testing.T) {
	for _, c := range []struct {
		name    string
		f       func(*big.Float) (*big.Float, error)
		x, want string
	}{
		{"Exp", Exp, "1", "2.7182818284590452353602874713526624977572470936999595749669676277240766303535476e+0"},
		{"Exp", Exp, "-1e-30", "9.9999999999999999999999999999900000000000000000000000000000050000000000000000000e-1"},
		{"Exp", Exp, "-730", "9.2263135691221138687874498347331592067172295788540648800545176344591654306875349e-318"},
		{"Exp", Exp, "-23000", "1.6862277230689067075703502583895645650852132515744804318373653047234282542523163e-9989"},
		{"Exp", Exp, "700.5", "1.6721859620674985572410360793021203111449422613713041352496415947763492920228459e+304"},
		{"Expm1", Expm1, "1e-60", "1.0000000000000000000000000000000000000000000000000000000000005000000000000000000e-60"},
		{"Expm1", Expm1, "-0.06", "-5.8235466415751290462847216728850293905311337458160778625952764579678784037331006e-2"},
		{"Expm1", Expm1, "0.07", "7.2508181254216479053103949889114605574958973093013631368581996384184663872870122e-2"},
		{"Expm1", Expm1, "-5", "-9.9326205300091453290336395157685157575115041497264491456969446842731647748439594e-1"},
		{"Expm1", Expm1, "-1e-200", "-1.0000000000000000000000000000000000000000000000000000000000000000000000000000000e-200"},
		{"Log", Log, "2", "6.9314718055994530941723212145817656807550013436025525412068000949339362196969472e-1"},
		{"Log", Log, "0.999", "-1.0005003335835335001429822540683449607552052504344092509880207972452023858694747e-3"},
		{"Log", Log, "0.7", "-3.5667494393873237891263871124118447796401675904691178757393775102999274692528321e-1"},
		{"Log", Log, "1.5", "4.0546510810816438197801311546434913657199042346249419761401432414410067124891425e-1"},
		{"Log", Log, "1e-9000", "-2.0723265836946411156161923092159277868409913397658956784299951108708153487096172e+4"},
		{"Log", Log, "1e9000", "2.0723265836946411156161923092159277868409913397658956784299951108708153487096172e+4"},
		{"Log", Log, "0.26", "-1.3470736479666093225652633463452332423214348981370835815269302817782869300606001e+0"},
		{"log1p", log1p, "1e-60", "9.9999999999999999999999999999999999999999999999999999999999950000000000000000000e-61"},
		{"log1p", log1p, "-0.06", "-6.1875403718087471797800118138378138230652340877066664745467445634933383879209172e-2"},
		{"log1p", log1p, "0.07", "6.7658648473814805268415907654548586360943298873861601493460917311572150175287696e-2"},
		{"log1p", log1p, "-0.999", "-6.9077552789821370520539743640530926228033044658863189280999837029027178290320574e+0"},
		{"log1p", log1p, "1e200", "4.6051701859880913680359829093687284152022029772575459520666558019351452193547050e+2"},
	} {
		t.Run(c.name+"("+c.x+")", func(t *testing.T) {
			t.Parallel() // lets the race detector watch bigfloat's cache
			got, err := c.f(Float(rat(c.x)))
			if err != nil {
				t.Fatal(err)
			}
			off := New().Quo(got, Float(rat(c.want)))
			if off.Sub(off, Int(1)).Abs(off).Cmp(big.NewFloat(1e-78)) > 0 {
				t.Errorf("got %.80g, want %s", got, c.want)
			}
		})
	}
}

func TestPow(t *testing.T) {
	for _, c := range [][3]string{
		{"1/4", "1/2", "1/2"}, {"0", "0", "1"}, {"0", "3", "0"}, {"1", "1e300", "1"}, {"10", "-3", "0.001"},
		{"2", "1/2", "1.414213562373095048801688724209698078570"},
		{"1." + strings.Repeat("0", 199) + "1", "1e200", "2.718281828459045235360287471352662497757"},
	} {
		z, err := Pow(rat(c[0]), rat(c[1]))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Round(z); err != nil || got.Cmp(rat(c[2])) != 0 {
			t.Errorf("%s^%s = %v, %v; want %s", c[0], c[1], got, err, c[2])
		}
	}
}

func TestRoundRat(t *testing.T) {
	for x, want := range map[string]string{
		"0": "0", "1/8": "1/8", "1000": "1000", "1e-500": "1e-500",
		"-2/3":                         "-0." + strings.Repeat("6", 39) + "7",
		"0." + strings.Repeat("9", 40): "0." + strings.Repeat("9", 40),
		"0." + strings.Repeat("9", 41): "1",
		strings.Repeat("5", 41):        strings.Repeat("5", 39) + "60",
	} {
		if got := RoundRat(rat(x)); got.Cmp(rat(want)) != 0 {
			t.Errorf("RoundRat(%s) = %s, want %s", x, got, want)
		}
	}
}

func TestTailsRoundTheSmaller(t *testing.T) {
	for x, want := range map[string]*big.Rat{
		"0":     rat("1"),
		"1":     rat("0.3678794411714423215955237701614608674458"),
		"100":   rat("3.720075976020835962959695803863118337359e-44"),
		"1/2":   number.Complement(rat("0.3934693402873665763962004650088195465581")),
		"1e-30": number.Complement(rat("9.999999999999999999999999999995e-31")),
	} {
		survives, fails, err := Tails(Float(rat(x)))
		if err != nil || survives.Cmp(want) != 0 || fails.Cmp(number.Complement(want)) != 0 {
			t.Errorf("Tails(%s) = %v, %v, %v; want %s and its complement", x, survives, fails, err, want)
		}
	}
}

func TestAbsurdArguments(t *testing.T) {
	huge, tiny := New().SetMantExp(Int(1), 2e9), New().SetMantExp(Int(1), -2e9)
	for _, x := range []*big.Float{huge, tiny, Int(23100), New().SetInf(false)} {
		if _, _, err := Tails(x); !errors.Is(err, diag.ErrLimit) {
			t.Errorf("Tails(%p) gave %v, want a limit", x, err)
		}
	}
	if _, err := Pow(rat("10"), rat("1e30")); !errors.Is(err, ErrRange) {
		t.Errorf("a huge power gave %v", err)
	}
	if z, err := Expm1(New().Neg(huge)); err != nil || z.Cmp(Int(-1)) != 0 {
		t.Errorf("Expm1 of a huge negative number = %v, %v", z, err)
	}
	if z, err := log1p(huge); err != nil || z.Text('f', 0) != "1386294361" {
		t.Errorf("log1p(2^2e9) = %v, %v", z, err)
	}
}

func TestOutsideTheDomain(t *testing.T) {
	_, logZero := Log(Int(0))
	_, logNegative := log1p(Int(-2))
	_, negativeBase := Pow(rat("-1"), rat("1/2"))
	_, inverseOfZero := Pow(rat("0"), rat("-1"))
	_, _, negativeHazard := Tails(Int(-1))
	for i, err := range []error{logZero, logNegative, negativeBase, inverseOfZero, negativeHazard} {
		if err == nil {
			t.Errorf("case %d gave no error", i)
		}
	}
}
