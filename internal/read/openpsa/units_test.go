package openpsa

import (
	"math"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/reader"
)

func readWithUnits(expression string) (*reader.Model, error) {
	var parameters []string
	for _, p := range [][3]string{
		{"yearly", "years-1", "0.01"}, {"hourly", "hours-1", "1e-6"}, {"fits", "fit", "100"}, {"life", "years", "2"},
		{"year", "hours", "8760"}, {"tests", "days", "30"}, {"converted", "hours-1", "(div $yearly 8760)"},
		{"doubled", "hours-1", "(mul $yearly 2)"}, {"twice", "float", "(mul $yearly 2)"},
	} {
		parameters = append(parameters, tag("define-parameter", `name="`+p[0]+`" unit="`+p[1]+`"`, expand(p[2])))
	}
	return read(reader.Options{}, withProbability(expression, parameters...))
}

func TestUnitsThatAgree(t *testing.T) {
	for expression, hazard := range map[string]float64{
		"(exponential (div $yearly 8760) T)":                         0.01,
		"(exponential (div (div (mul 2 $yearly) 365) 24) T)":         0.02,
		"(exponential (mul $yearly 1.14e-4 3) T)":                    0.0299592,
		"(exponential $yearly (div T 8760))":                         0.01,
		"(exponential (div $yearly $year) T)":                        0.01,
		"(exponential $converted T)":                                 0.01,
		"(exponential $yearly $life)":                                0.02,
		"(exponential $yearly 3)":                                    0.03,
		"(exponential $hourly (mul 24 $tests))":                      0.00072,
		"(exponential (mul $fits 1e-9) 1000)":                        1e-4,
		"(exponential (add (div $fits 1e9) $hourly) T)":              0.009636,
		"(sub 1 (exp (neg (mul $hourly 8760))))":                     0.00876,
		"(sub 1 (exp (neg (pow (div T (mul $life 8760)) 2))))":       0.25,
		"(exponential (lognormal-deviate $converted 3 0.95) $year)":  0.01,
		"(ite (lt T (mul 8760 $life)) (exponential $hourly T) 0.25)": 0.00876,
	} {
		tree, err := readWithUnits(expression)
		if err != nil {
			t.Errorf("%s: %v", expression, err)
		} else if got, want := number.Float(probabilityOf(tree)), -math.Expm1(-hazard); math.Abs(got-want) > 1e-14 {
			t.Errorf("%s = %g, want %g", expression, got, want)
		}
	}
}

func TestUnitsThatDisagree(t *testing.T) {
	for _, expression := range []string{
		"(exponential $fits 1000)", "(exponential $fits T)", "(mul $fits 1e-3)", "(exponential (mul $yearly 2) T)",
		"(sub 1 (exp (neg (mul $yearly T))))", "(mul $yearly T 1e-3)", "(exponential (mul $yearly 8760) T)",
		"(exponential (add $yearly $hourly) 1)", "(exponential (add (div $yearly 8760) $yearly) T)",
		"(exponential (div 1 $life) T)", "(exponential (lognormal-deviate $yearly 3 0.95) T)",
		"(exponential (ite 1 $yearly $hourly) T)", "(exponential (max $yearly 0.1) T)", "(exponential $doubled T)",
		"(exponential $twice T)", "(sub 1 (pow (sub 1 $yearly) T))", "(ite (lt T $life) 0.1 0.2)",
		"(Weibull $life 2 0 T)", "(periodic-test $hourly $tests 0 100)", "(GLM 0 $hourly $yearly 100)",
		"(sub 1 (exp (neg (div (pow T 1.5) (pow $life 1.5)))))",
	} {
		if _, err := readWithUnits(expression); err == nil || !strings.Contains(err.Error(), "units are not converted") {
			t.Errorf("%s: got %v", expression, err)
		}
	}
}
