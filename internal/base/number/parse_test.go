package number

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "1/10", "0,9": "9/10", "0,125": "1/8", "1234,567": "1234567/1000", ".5": "1/2", "5.": "5", " 7 ": "7",
		"+3": "3", "-0.25": "-1/4", "-0": "0", "010": "10", "010/08": "5/4", "1/3": "1/3", "1 / 3": "1/3", "0.5/1.5": "1/3",
		"1e-3": "1/1000", "3.03E-005": "303/10000000", "1,500E+02": "150", "1e−2": "1/100", "1/3e2": "1/300",
		"5%": "1/20", "12,500%": "1/8", "99.9\u00a0%": "999/1000", "100/3%": "1/3",
		"0.30000000000000004": "7500000000000001/25000000000000000",
	} {
		if got, err := Parse(text); err != nil || got.RatString() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for want, texts := range map[string][]string{
		"is not a number":              {"x", ".", "-", "1e", "e5", "1e1.5", "--1", "0x10", "1_000", "1 000", "NaN", ".inf", "1/2/3", "1/", "5%%", "٣"},
		"a number is missing":          {"", " "},
		"divides by zero":              {"1/0", "0/0.0"},
		"write 8.760 or 8760":          {"8,760", "1/8,760"},
		"and none for thousands":       {"1,234.5", "1.234.567"},
		"limit reached: the exponent":  {"1e1001", "1e-1001", "1/1e1001", "1e99999999999999999999999"},
		"limit reached: the number \"": {strings.Repeat("1", MaxDigits+1)},
	} {
		for _, text := range texts {
			_, err := Parse(text)
			if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, diag.ErrLimit) != strings.HasPrefix(want, "limit") {
				t.Errorf("Parse(%.30q): %v; want %q", text, err, want)
			}
		}
	}
}

func TestParseProbability(t *testing.T) {
	for text, want := range map[string]string{
		"1,000": "1", "0": "0", "100%": "1",
		"90":                    `"90" is not a probability; write a number from 0 to 1, or add % for a percentage`,
		"101%":                  `"101%" is not a probability; write a number from 0 to 1`,
		"-1e-30":                `"-1e-30" is not a probability; write a number from 0 to 1`,
		"1.0000000000000000001": `"1.0000000000000000001" is not a probability; write a number from 0 to 1, or add % for a percentage`,
	} {
		p, err := ParseProbability(text)
		if err != nil && err.Error() != want || err == nil && p.RatString() != want {
			t.Errorf("ParseProbability(%q) = %v, %v; want %s", text, p, err, want)
		}
	}
}

func TestDecimalsAreReducedAsByTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		digits := big.NewInt(random.Int64N(2000) - 1000)
		digits.Mul(digits, fiveTo(random.IntN(1<<random.IntN(13)))).Lsh(digits, random.UintN(1<<random.IntN(8)))
		text := fmt.Sprintf("%de%d", digits, 20-random.IntN(1<<random.IntN(11))%MaxExponent)
		want, _ := new(big.Rat).SetString(text)
		if got, err := Parse(text); err != nil || got.String() != want.String() {
			t.Fatalf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"0.9", "-1/3", "3.03E-005", "5%", "0,9", "1e1000"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := Parse(text)
		if err != nil {
			return
		}
		if again, err := Parse(got.RatString()); err != nil || again.Cmp(got) != 0 {
			t.Errorf("%q is %v, which reads back as %v, %v", text, got, again, err)
		}
		// In a fraction, math/big takes a leading 0 for octal.
		if want, ok := new(big.Rat).SetString(text); ok && !strings.Contains(text, "/") && want.Cmp(got) != 0 {
			t.Errorf("Parse(%q) = %v, and math/big reads %v", text, got, want)
		}
	})
}
