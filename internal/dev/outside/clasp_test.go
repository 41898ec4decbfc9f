package outside

import (
	"bytes"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/opb"
)

var senses = []problem.Sense{problem.Min, problem.Max}

func needClasp(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("clasp"); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// question asks if some point refutes a dual: that of a side, or with no sense that of infeasibility.
type question struct {
	*problem.Problem
	dual  claim.Dual
	sense problem.Sense
}

func (q question) formula(t *testing.T) string {
	t.Helper()
	c, sense := new(claim.Certificate), q.sense
	switch sense {
	case problem.Min:
		c.Min = &claim.Side{Dual: q.dual}
	case problem.Max:
		c.Max = &claim.Side{Dual: q.dual}
	default:
		c.Infeasible, sense = &claim.Infeasibility{Dual: &q.dual}, problem.Max // which must not matter
	}
	formula, err := opb.Encode(q.Problem, c, sense)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := formula.Write(&file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// slack returns r(x), negated for a maximum. The point refutes the dual if that is below 0.
func (q question) slack(x problem.Point) *big.Rat {
	value := func(terms []problem.Term) *big.Rat {
		at, sum := q.Circuit.Evaluator(problem.Roots(terms)...), new(big.Rat)
		at.At(x)
		for _, term := range terms {
			if at.Holds(term.When) {
				sum.Add(sum, term.Gives)
			}
		}
		return sum
	}
	r := number.Neg(orZero(q.dual.Constant))
	if q.sense != 0 {
		r.Add(r, value(q.Terms))
	}
	for i, states := range q.dual.States {
		if int(x[i]) < len(states) {
			r.Sub(r, orZero(states[x[i]]))
		}
	}
	for k, y := range q.dual.Known {
		r.Sub(r, number.Mul(orZero(y), value(q.Facts[k].Terms())))
	}
	if q.sense == problem.Max {
		r.Neg(r)
	}
	return r
}

func orZero(x *big.Rat) *big.Rat {
	if x == nil {
		return new(big.Rat)
	}
	return x
}

// tightened returns the question with this much less slack at every point.
func (q question) tightened(by *big.Rat) question {
	if q.sense == problem.Max {
		by = number.Neg(by)
	}
	q.dual.Constant = number.Add(orZero(q.dual.Constant), by)
	return q
}

// expect has clasp decide the question, and checks that any point it finds refutes the dual.
func (q question) expect(t *testing.T, refuted bool) {
	t.Helper()
	formula := q.formula(t)
	clasp := exec.CommandContext(t.Context(), "clasp")
	clasp.Stdin = strings.NewReader(formula)
	out, err := clasp.CombinedOutput() // clasp's exit code is not 0 for either answer
	want := map[bool]string{true: "s SATISFIABLE", false: "s UNSATISFIABLE"}[refuted]
	if !bytes.Contains(out, []byte("\n"+want+"\n")) {
		t.Fatalf("%s: want %q, got %v:\n%.2000s\nfor\n%.4000s", q.sense, want, err, out, formula)
	}
	if !refuted {
		return
	}
	if x := decode(t, q.Problem, formula, string(out)); q.slack(x).Sign() >= 0 {
		t.Fatalf("%s: clasp's point %s refutes nothing", q.sense, q.Describe(x))
	}
}

var stateComment = regexp.MustCompile(strings.ReplaceAll(`(?m)^\* (x\d+): (Q) is (Q)(?:, else (Q))?$`, "Q", `"(?:[^"\\]|\\.)*"`))

// decode reads clasp's point as an auditor would, by the formula's comments alone.
func decode(t *testing.T, p *problem.Problem, formula, answer string) problem.Point {
	t.Helper()
	holds := map[string]bool{}
	for line := range strings.Lines(answer) {
		if values, ok := strings.CutPrefix(line, "v "); ok {
			for _, literal := range strings.Fields(values) {
				holds[literal] = true
			}
		}
	}
	chosen := map[string][]string{}
	for _, m := range stateComment.FindAllStringSubmatch(formula, -1) {
		if holds[m[1]] {
			chosen[m[2]] = append(chosen[m[2]], m[3])
		} else if m[4] != "" {
			chosen[m[2]] = append(chosen[m[2]], m[4])
		}
	}
	x := make(problem.Point, len(p.Components))
	for i, c := range p.Components {
		states := chosen[strconv.Quote(c.Name)]
		if len(states) != 1 {
			t.Fatalf("clasp puts %s in the states %v", c.Name, states)
		}
		x[i] = uint16(slices.IndexFunc(c.States, func(s string) bool { return strconv.Quote(s) == states[0] }))
	}
	return x
}

// checkForm checks that the header counts rightly, and that each row is in the strict OPB grammar
// and adds up within 32 bits.
func checkForm(t *testing.T, formula string) {
	t.Helper()
	rows := 0
	for line := range strings.Lines(formula) {
		if line[0] == '*' {
			continue
		}
		if rows++; !rowForm.MatchString(line) {
			t.Fatalf("the line %q is no row", line)
		}
		total := 0
		for _, field := range strings.Fields(line) {
			if weight, err := strconv.Atoi(field); err == nil {
				total += max(weight, -weight)
			}
		}
		if total >= 1<<31 {
			t.Fatalf("the row %q adds up to %d", line, total)
		}
	}
	if header := fmt.Sprintf("* #variable= %d #constraint= %d\n", strings.Count(formula, "\n* x"), rows); !strings.HasPrefix(formula, header) {
		t.Fatalf("want the header %q in\n%s", header, formula)
	}
}

var rowForm = regexp.MustCompile(`^([+-]\d{1,10} x\d+ )+>= -?\d{1,10} ;\n$`)
