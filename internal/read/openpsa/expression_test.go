package openpsa

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/reader"
)

// withProbability returns a model of one basic event, whose expression is given in short:
// "(add 1 (mul 2 $x))" has a parameter x, and T is the mission time.
func withProbability(expression string, definitions ...string) string {
	return model(append(definitions, defineGate("top", ref("e")), named("define-basic-event", "e", expand(expression)))...)
}

func expand(expression string) string {
	var text strings.Builder
	var open []string
	for word := range strings.FieldsSeq(strings.ReplaceAll(expression, ")", " )")) {
		switch word[0] {
		case '(':
			open = append(open, word[1:])
			text.WriteString("<" + word[1:] + ">")
		case ')':
			text.WriteString("</" + open[len(open)-1] + ">")
			open = open[:len(open)-1]
		case '$':
			text.WriteString(named("parameter", word[1:]))
		case 'T':
			text.WriteString("<system-mission-time/>")
		default:
			text.WriteString(float(word))
		}
	}
	return text.String()
}

// expressions gives the probability for each expression. The values of 40 digits are from
// Python's decimal module, working at 150.
var expressions = map[string]string{
	"(div (sub (add 1 2 3) 1 (neg 2)) 3 (mul 2 5))":            "7/30",
	"(mean (min 0.2 0.1) (max 0.2 0.4) (abs -0.3))":            "4/15",
	"(div (ceil 1.2) (neg (floor -4.5)))":                      "2/5",
	"(div (mod 17 5) (pow -2 2))":                              "1/2",
	"(pow 2/3 0)":                                              "1",
	"(pow 3 -2)":                                               "1/9",
	"(div (floor (log10 1000)) (ceil (sqrt 16)))":              "3/4",
	"(ite (and (lt 1 2) (not (eq 1 2))) 0.1 (log 0))":          "0.1",
	"(ite (or (gt 1 1) (df 1 1) (geq 1 2) (leq 2 1)) 0.1 0.2)": "0.2",
	"(switch (case 0 0.1) (case 1 0.2) (case 1 0.3) 0.4)":      "0.2",
	"(switch (case 0 0.1) 0.4)":                                "0.4",

	"(exponential 1e-4 T)":                              "1 - 0.4164453660203800959347104435612527185380",
	"(exponential 1e-60 T)":                             "8.760000000000000000000000000000000000000e-57",
	"(sub 1 (exp (mul -1e-60 T)))":                      "8.760000000000000000000000000000000000000e-57",
	"(exponential 0.01 T)":                              "1 - 9.032404641945136307399295393723438147392e-39",
	"(exponential 1e6 T)":                               "1",
	"(GLM 0.02 1e-3 0.05 30)":                           "0.01969275908522196355365252334240661377022",
	"(GLM 0.02 0 0 T)":                                  "0.02",
	"(Weibull 5000 1.5 100 T)":                          "1 - 0.1023449040145491744400035991299927244807",
	"(Weibull 5000 1.5 9000 T)":                         "0",
	"(Weibull 1 5000 0 T)":                              "1",
	"(periodic-test 1e-4 720 100 T)":                    "0.001998001332666933244469834922045573243538",
	"(periodic-test 1e-4 730 0 T)":                      "0.07039916997420728664999688666123304437068",
	"(periodic-test 1e-4 720 9000 T)":                   "1 - 0.4164453660203800959347104435612527185380",
	"(periodic-test 1e-3 0.02 720 100 T)":               "0.3470864399438156395371275330558444453952",
	"(periodic-test 1e-3 1e-3 720 100 T)":               "1 - 0.4093781164270969796671466345289079532197",
	"(periodic-test 1e-30 0.02 720 100 T)":              "5.026307021593655939234517551022268075301e-28",
	"(periodic-test 1e-3 0 0.02 720 100 0 0 1 1 0 T)":   "0.3470864399438156395371275330558444453952",
	"(periodic-test 1e-3 0 0.02 720 100 0 8 0 1 0 105)": "1",

	"(uniform-deviate 0.1 0.2)":                     "0.15",
	"(normal-deviate 0.1 0.01)":                     "0.1",
	"(lognormal-deviate 1e-3 3 0.95)":               "1e-3",
	"(lognormal-deviate -6 0.5)":                    "0.002808794194525512622515648388314197517983",
	"(gamma-deviate 2 1e-3)":                        "2e-3",
	"(beta-deviate 2 500)":                          "1/251",
	"(histogram 0 (bin 0.1 3) (bin 0.3 1))":         "0.0875",
	"(histogram 100 (bin 130 1e-4) (bin 140 5e-4))": "2e-4",

	"(sin 0.6)":                       "1 - 0.4353575266049646427990545543413420928901",
	"(cos 100)":                       "1 - 0.1376811277123160658980614860491574644899",
	"(tan 0.6)":                       "1 - 0.3158631916583076829290745825366642547573",
	"(asin 0.6)":                      "1 - 0.3564988912067156131971907712826773619585",
	"(acos 0.6)":                      "1 - 0.07270478199838776757148753707757119594293",
	"(div (acos -1) (pi) 2)":          "1/2",
	"(atan 0.6)":                      "1 - 0.4595804997294158445564216353914000898649",
	"(sinh 0.6)":                      "1 - 0.3633464178517587288765456245348516809750",
	"(neg (tanh -0.6))":               "1 - 0.4629504330019647141381746950731032940172",
	"(div (cosh 1) (pi))":             "0.4911778212404517042991296632897116809283",
	"(log 2)":                         "1 - 0.3068528194400546905827678785418234319245",
	"(log10 2)":                       "0.3010299956639811952137388947244930267682",
	"(sqrt 0.6)":                      "1 - 0.2254033307585166229641469200435200778334",
	"(pow 0.3 1.7)":                   "0.1291534860749802672257598893637269083702",
	"(sub 1 (pow (sub 1 1e-30) 1e6))": "9.999999999999999999999995000005000000000e-25",
}

func probabilityOf(tree *reader.Model) *big.Rat { return tree.Components[0].Lo[1] }

func TestExpressions(t *testing.T) {
	for expression, text := range expressions {
		text, complement := strings.CutPrefix(text, "1 - ")
		want, _ := new(big.Rat).SetString(text)
		if complement {
			want = number.Complement(want)
		}
		if got := probabilityOf(mustRead(t, reader.Options{}, withProbability(expression))); got.Cmp(want) != 0 {
			t.Errorf("%s = %s, want %s", expression, got.FloatString(100), want.FloatString(100))
		}
	}
}

// The expected values are those that SCRAM 0.16 prints.
func TestFullPeriodicTestAgreesWithSCRAM(t *testing.T) {
	for time, want := range map[string]float64{"50": 0.0487706, "105": 0.113124, "820": 0.519998, "825": 0.524774, "8760": 0.454168} {
		tree := mustRead(t, reader.Options{}, withProbability("(periodic-test 1e-3 2e-3 0.02 720 100 0.01 8 1 0.9 0.05 "+time+")"))
		if got := number.Float(probabilityOf(tree)); math.Abs(got-want) > 5e-7 {
			t.Errorf("at %s: got %g, want %g", time, got, want)
		}
	}
}

func TestNoticesOfExpressions(t *testing.T) {
	for expression, want := range map[string][]string{
		"(mul 1e-5 T)":                                    {"The mission time is 24 hours."},
		"(exponential (gamma-deviate 2 1e-5) T)":          {"is 24 hours", "rounded to 40 significant digits", "deviate stands for its mean"},
		"(mul T (histogram 0 (bin 1e-3 1)))":              {"is 24 hours", "read as the weights"},
		"(periodic-test 1e-3 0 0.02 720 1 0 8 1 1 0.1 T)": {"is 24 hours", "rounded", "bad restart"},
	} {
		got := mustRead(t, reader.Options{Time: number.Int(24)}, withProbability(expression)).Notices
		if !slices.EqualFunc(got, want, strings.Contains) {
			t.Errorf("%s: got %q, want %q", expression, got, want)
		}
	}
}

func TestBadExpressions(t *testing.T) {
	parameters := []string{
		named("define-parameter", "loop", expand("(neg $loop)")),
		tag("define-parameter", `name="yearly" unit="years-1"`, float("0.1")),
		tag("define-parameter", `name="hourly" unit="hours-1"`, expand("$yearly")),
	}
	for expression, want := range map[string]string{
		"$none":                                 `<parameter name="none"> is not defined`,
		"$e":                                    "is not defined",
		"$loop":                                 "depends on itself, through loop, loop",
		"$hourly":                               `has unit="hours-1", but its value is in years-1`,
		"(exponential $yearly T)":               "mixes the units years-1 and hours",
		"(exponential -1 T)":                    "the failure rate of <exponential> is -1; it must be 0 or more",
		"(exponential 1)":                       "wrong number of arguments: 1; it takes 2",
		"(periodic-test 1 2 3)":                 "it takes 4 or 5 or 11",
		"(periodic-test 1 0 3 T)":               "the time between tests of <periodic-test> is 0",
		"(periodic-test 1 1 1 5 1 0 8 1 1 0 T)": "a test lasts longer",
		"(periodic-test 1 1 1e-30 1 T)":         "too many to count",
		"NaN":                                   `"NaN" is not a number`,
		"(div 1 0)":                             "it divides by zero",
		"(mod 1 0)":                             "it divides by zero",
		"(pow 0 -1)":                            "it divides by zero",
		"(pow -1 0.5)":                          "no fractional power",
		"(mod 1.5 1)":                           "must be a whole number",
		"(log 0)":                               "must be above 0",
		"(asin 2)":                              "must be between -1 and 1",
		"(sin 1e20)":                            "too large to be reduced",
		"(switch (case 1 0.1))":                 "has no default",
		"(switch 1 0.1)":                        "expected <case>",
		"(uniform-deviate 0.2 0.1)":             "lower bound is above",
		"(histogram 0.2 (bin 0.1 1))":           "must increase",
		"(histogram 0.2)":                       "at least one <bin>",
		"(extern-function 1)":                   "has no value outside",
		"(erf 1)":                               "is not an Open-PSA expression",
	} {
		if _, err := read(reader.Options{}, withProbability(expression, parameters...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", expression, err, want)
		}
	}
}

func TestRepeatedSquaringStaysBounded(t *testing.T) {
	squares := func(first string) (*reader.Model, error) {
		parameters := []string{named("define-parameter", "p0", float(first))}
		for i := range 60 {
			parameters = append(parameters, named("define-parameter", fmt.Sprint("p", i+1), expand(fmt.Sprintf("(mul $p%d $p%[1]d)", i))))
		}
		return read(reader.Options{}, withProbability("$p60", parameters...))
	}
	if _, err := squares("3"); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("3^(2^60) gave %v", err)
	}
	tree, err := squares("0.999999999999999999")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := number.Float(probabilityOf(tree)), math.Exp(-0x1p60*1e-18); math.Abs(got-want) > 1e-15 || len(tree.Notices) != 1 {
		t.Errorf("got %g and %q, want %g and a notice of rounding", got, tree.Notices, want)
	}
}
