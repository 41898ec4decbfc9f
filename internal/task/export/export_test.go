package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// awkward has names that no format allows, numbers that no decimal holds, and a fact without terms.
const awkward = `
name: "*/ End \e[31m\nENDATA"
components:
  "=cmd()": 1/3
  "<script>": [0.5, 0.6]
  'a,"b': {e1: 0.2, é: [0.1, 0.3], End: [0.5, 0.7]}
  насос: 1e-30
known: ["P(` + "`=cmd()` | `<script>`" + `) <= 0.5", "P(насос and not насос) <= 0"]
points: [{max: 0.4}, {where: "` + "`=cmd()`" + ` and not насос", min: 1/700}]
value: [{when: "` + "`=cmd()` and `<script>`" + `", gives: -2.5}, {when: '` + "`a,\"b`" + `=e1', gives: 1/7}]
`

// solver is a program that reads one format and prints an optimum.
type solver struct {
	format  Format
	command string // to which the file's name is appended
	optimum string // a regular expression
}

var solvers = []solver{
	{LP, "lp_solve -S1", `objective function: +(\S+)`},
	{MPS, "lp_solve -S1 -fmps", `objective function: +(\S+)`},
	{CPLEX, "glpsol -o /dev/stdout --lp", `OPTIMAL\nObjective: +\S+ = (\S+)`},
	{MPS, "glpsol -o /dev/stdout --freemps", `OPTIMAL\nObjective: +\S+ = (\S+)`},
}

// solve returns the bound that the solver finds, or nil if it finds none, and all that it printed.
func (s solver) solve(t *testing.T, m *model.Model, sense model.Sense) (*big.Rat, string) {
	t.Helper()
	text, _ := written(t, m, sense, s.format)
	file := filepath.Join(t.TempDir(), "program")
	testmodel.NoError(t, os.WriteFile(file, []byte(text), 0o600))
	words := strings.Fields(s.command)
	printed, err := exec.CommandContext(t.Context(), words[0], append(words[1:], file)...).CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	found := regexp.MustCompile(s.optimum).FindSubmatch(printed)
	if found == nil {
		return nil, fmt.Sprintln(string(printed), err)
	}
	optimum, _ := new(big.Rat).SetString(string(found[1]))
	if s.format == MPS && sense == model.Max {
		optimum.Neg(optimum)
	}
	return optimum, string(printed)
}

func written(t *testing.T, m *model.Model, sense model.Sense, format Format) (text, notices string) {
	t.Helper()
	var file strings.Builder
	told, err := Write(t.Context(), &file, m, sense, format)
	testmodel.NoError(t, err)
	return file.String(), strings.Join(told, "\n")
}

func TestOtherSolversReachOurBounds(t *testing.T) {
	models := map[string]*model.Model{"awkward": testmodel.Parse(t, awkward)}
	if !testing.Short() {
		for _, name := range []string{"diodes-3-parallel", "power-infeasible", "power-known", "power-one-group", "power-ratio-bounds", "bridge-network"} {
			models[name] = testmodel.Case(t, name)
		}
		for seed := range 8 {
			models[fmt.Sprint("seed ", seed)] = testmodel.Parse(t, testmodel.Random(seed, testmodel.Options{
				MultiState: true, NonMonotone: true, Rules: true, Facts: true, Intervals: true, Dependent: true, Value: true, Feasible: true,
			}))
		}
	}
	infeasible := regexp.MustCompile(`problem is infeasible|NO (PRIMAL )?FEASIBLE`)
	for name, m := range models {
		result, err := lp.Solve(t.Context(), m, lp.Options{})
		if err != nil {
			t.Fatal(name, err)
		}
		for _, s := range solvers {
			for _, sense := range []model.Sense{model.Min, model.Max} {
				want := answer.Bound(result, sense)
				got, printed := s.solve(t, m, sense)
				if want == nil && infeasible.MatchString(printed) {
					continue
				}
				if got == nil || want == nil || math.Abs(number.Float(number.Sub(got, want))) > 1e-7 {
					t.Errorf("%s: the %s is %v, but %s printed\n%s", name, sense, want, s.command, printed)
				}
			}
		}
	}
}

func TestUsersTextStaysInComments(t *testing.T) {
	legal := regexp.MustCompile(`^[\w .:;+<=>-]*$`)
	for format, mark := range map[Format]string{LP: "//", CPLEX: `\`, MPS: "*"} {
		text, _ := written(t, testmodel.Parse(t, awkward), model.Min, format)
		for line := range strings.SplitSeq(text, "\n") {
			if strings.Contains(line, "\x1b") || len(line) > 255 || !strings.HasPrefix(line, mark) && !legal.MatchString(line) {
				t.Errorf("%s has the line %q", format, line)
			}
		}
	}
}

func TestRoundingIsTold(t *testing.T) {
	text, notices := written(t, testmodel.Parse(t, awkward), model.Min, CPLEX)
	for _, want := range []string{
		"= 0.66666666666666666667\n", "= 0.999999999999999999999999999999\n",
		"the right side of m1_cmd_down: 2/3\n", "the lower bounds of points: 6 numbers, the first 1/700\n",
		"15 numbers had to be rounded",
	} {
		if !strings.Contains(text+notices, want) {
			t.Errorf("%q is missing from\n%s%s", want, text, notices)
		}
	}
	if _, notices := written(t, testmodel.Case(t, "power-ratio-bounds"), model.Min, LP); notices != "" {
		t.Errorf("decimals gave the notice %q", notices)
	}
}

func TestCrossedBoundsAreTold(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 0.9}\nsystem: A\npoints: [{at: [down], min: 0.5}, {max: 0.4}]")
	if _, notices := written(t, m, model.Min, LP); !strings.Contains(notices, "the lower bound of p_down is above") {
		t.Errorf("got the notice %q", notices)
	}
}

func TestShiftPoint(t *testing.T) {
	for _, decimal := range []string{"1", "0.25", "-0.999999999999999999999999999999", "1.2345678901234567890123456789e-40"} {
		shifted := shiftPoint(decimal)
		got, _ := new(big.Rat).SetString(shifted)
		want, _ := new(big.Rat).SetString(decimal)
		if got.Cmp(want) != 0 || regexp.MustCompile(`\.\d{24}`).MatchString(shifted) {
			t.Errorf("%s became %s", decimal, shifted)
		}
	}
}

func TestStateWords(t *testing.T) {
	for states, want := range map[string]string{
		"up down": "up down", ">500 0.5..500 <=0.5": "gt500 0p5to500 le0p5", "a-b ab": "s0 s1", "ok OK": "s0 s1", "ok отказ": "s0 s1",
	} {
		if got := strings.Join(stateWords(strings.Fields(states)), " "); got != want {
			t.Errorf("%s became %s, want %s", states, got, want)
		}
	}
}

func TestWriteStopsEarly(t *testing.T) {
	if _, err := Write(t.Context(), io.Discard, testmodel.Bench(t, "marginals-200"), model.Min, LP); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("2^200 points gave %v", err)
	}
	m := testmodel.Bench(t, "marginals-18")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Write(ended, io.Discard, m, model.Min, MPS); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
	reader, closed := io.Pipe()
	reader.Close()
	if _, err := Write(t.Context(), closed, m, model.Min, LP); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a closed pipe gave %v", err)
	}
}

func BenchmarkPairs16(b *testing.B) {
	m := testmodel.Bench(b, "pairs-16")
	for _, format := range []Format{LP, MPS} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if _, err := Write(b.Context(), io.Discard, m, model.Min, format); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
