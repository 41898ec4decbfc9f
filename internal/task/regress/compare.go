package regress

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/verify"
)

// Difference is a value that is not as expected. Either side is nil where there is none.
type Difference struct {
	Key           string
	Expected, Got *big.Rat
	Attained      *big.Rat // set if Got is only a proved limit: the true value lies between the two
}

// By returns Got − Expected, or nil if one is missing.
func (d Difference) By() *big.Rat {
	if d.Expected == nil || d.Got == nil {
		return nil
	}
	return number.Sub(d.Got, d.Expected)
}

// value is one of the numbers of an expectation. Number is nil where it is not pinned.
type value struct {
	key    string
	number *big.Rat
}

func values(e *problem.Expect) []value {
	return []value{{"min", e.Min}, {"independent", e.Independent}, {"max", e.Max}}
}

// found is what a result says of the numbers that can be expected, in the order of values.
type found struct {
	problem.Expect
	attained [3]*big.Rat // of a bound that no witness reaches
}

// foundIn takes a result that is not an enclosure. An approximate value can be neither compared nor pinned.
func foundIn(result *lp.Result) found {
	if result.Status == lp.Infeasible {
		return found{Expect: problem.Expect{Infeasible: true}}
	}
	f := found{Expect: problem.Expect{Min: result.Min, Independent: result.Independent, Max: result.Max}}
	if result.Approximate {
		f.Independent = nil
	}
	if result.Status == lp.Tight {
		for k, side := range map[int]*verify.Side{0: result.Certificate.Min, 2: result.Certificate.Max} {
			if !side.Exact() {
				f.attained[k] = side.Attained
			}
		}
	}
	return f
}

// allows reports whether the k-th value may be x.
func (f *found) allows(k int, x *big.Rat) bool {
	got := values(&f.Expect)[k].number
	if x == nil || f.attained[k] == nil {
		return same(x, got)
	}
	return x.Cmp(got)*x.Cmp(f.attained[k]) <= 0
}

// only returns f with just the values that old pins, or with all that are exact if that leaves none.
func (f found) only(old *problem.Expect) found {
	exact, kept := f, f
	if f.attained[0] != nil {
		exact.Min = nil
	}
	if f.attained[2] != nil {
		exact.Max = nil
	}
	if old == nil {
		return exact
	}
	keep := func(pinned, got *big.Rat) *big.Rat {
		if pinned == nil {
			return nil
		}
		return got
	}
	kept.Min, kept.Independent, kept.Max = keep(old.Min, f.Min), keep(old.Independent, f.Independent), keep(old.Max, f.Max)
	if kept.Expect == (problem.Expect{}) {
		return exact
	}
	return kept
}

// toPin returns what the file should expect. A bound that is not exact keeps its old value if the
// result allows that; otherwise there is nothing true to write.
func (f *found) toPin(old *problem.Expect) (pinned *problem.Expect, ok bool) {
	pinned = new(f.Expect)
	for k, field := range []**big.Rat{&pinned.Min, &pinned.Independent, &pinned.Max} {
		if *field == nil || f.attained[k] == nil {
			continue
		}
		if *field = values(old)[k].number; !f.allows(k, *field) {
			return nil, false
		}
	}
	return pinned, *pinned != problem.Expect{}
}

func compare(expected *problem.Expect, got found) Outcome {
	outcome := Outcome{Verdict: Failed}
	switch {
	case expected == nil:
		expected, outcome.Reason = new(problem.Expect), `there was no "expect"`
	case expected.Infeasible && !got.Infeasible:
		outcome.Reason = "expected infeasible, but distributions fit the model"
	case got.Infeasible && !expected.Infeasible:
		outcome.Reason = "the model is infeasible"
	case expected.Independent != nil && got.Independent == nil:
		outcome.Reason = "the independent value is not known exactly"
	}
	gotValues := values(&got.Expect)
	for k, want := range values(expected) {
		if !got.allows(k, want.number) {
			outcome.Differences = append(outcome.Differences, Difference{want.key, want.number, gotValues[k].number, got.attained[k]})
		}
	}
	if outcome.Reason == "" && outcome.Differences == nil {
		outcome.Verdict = Passed
	}
	return outcome
}

func same(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }
