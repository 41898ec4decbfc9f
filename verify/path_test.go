package verify_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// pathText is a path in short: moves as "FROM FROM TO TO θ [VALUE]; …", and distributions as for
// digitMasses.
type pathText struct {
	points, moves, end string
	marginals          []string
}

func (p pathText) path(t *testing.T) *theta.Path {
	t.Helper()
	path := &theta.Path{Points: digitMasses(t, p.points), End: digitMasses(t, p.end)}
	for _, text := range p.marginals {
		var marginal []*big.Rat
		for word := range strings.FieldsSeq(text) {
			marginal = append(marginal, sumOfTerms(t, word))
		}
		path.Marginals = append(path.Marginals, marginal)
	}
	var moves []theta.Move
	for text := range strings.FieldsFuncSeq(p.moves, func(r rune) bool { return r == ';' }) {
		w := strings.Fields(text)
		move := theta.Move{From: [2]model.Point{digitPoint(w[0]), digitPoint(w[1])}, To: [2]model.Point{digitPoint(w[2]), digitPoint(w[3])}}
		if len(w) > 4 {
			move.Theta = sumOfTerms(t, w[4])
		}
		if len(w) > 5 {
			move.Value = sumOfTerms(t, w[5])
		}
		moves = append(moves, move)
	}
	path.Moves = slices.Values(moves)
	return path
}

const (
	// The moves of Becker (1982), Table I, and the same end by way of a block.
	beckersMoves = "001 100 000 101 0.056 0.846; 011 110 010 111 0.014 0.86; 001 111 101 011 0.02 0.84; 001 010 000 011 0.14 0.7"
	byBlock      = "00 11 01 10 0.02 0.91; 010 001 011 000 0.14 0.77; 100 001 101 000 0.07 0.7"
	worstCase    = "000=0.7 011=0.2 101=0.1"
	wideLines    = "components: {A: [0, 1], B: [0, 1]}\nsystem: A and B\n"
)

func TestPathAcceptsWhatIsRight(t *testing.T) {
	for name, test := range map[string]struct {
		model string
		path  pathText
		want  string // the values after each move, the final value and the number of blocks
	}{
		"whole points":       {twoOfThree, pathText{moves: beckersMoves, end: worstCase}, "[423/500 43/50 21/25 7/10] 7/10 0"},
		"a block":            {twoOfThree, pathText{moves: byBlock, end: worstCase}, "[91/100 77/100 7/10] 7/10 1"},
		"no value stated":    {twoOfThree, pathText{moves: "00 11 01 10 0.02; 010 001 011 000 0.14"}, "[<nil> 77/100] 77/100 1"},
		"a block at the end": {twoOfThree, pathText{moves: "00 11 01 10 0.02"}, "[<nil>] 91/100 1"},
		"no moves":           {twoOfThree, pathText{}, "[] 451/500 0"},
		"a new denominator":  {twoOfThree, pathText{points: worstCase, moves: "000 011 001 010 1/7"}, "[59/70] 59/70 0"},
		"given marginals":    {wideLines, pathText{marginals: []string{"1/2 1/2", "1/3 2/3"}, moves: "00 11 01 10 1/6"}, "[0/1] 0/1 0"},
	} {
		t.Run(name, func(t *testing.T) {
			var values []*big.Rat
			m := testmodel.Parse(t, test.model)
			a, err := verify.Path(t.Context(), m, test.path.path(t), func(move theta.Move) error {
				values = append(values, move.Value)
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprint(values, a.Value, a.Blocks); got != test.want || a.Moves != len(values) {
				t.Errorf("got %s in %d moves, want %s", got, a.Moves, test.want)
			}
			if end, err := verify.Assess(t.Context(), m, a.Masses); err != nil || end.Violations != nil || end.Value.Cmp(a.Value) != 0 {
				t.Errorf("the masses at the end give %v and %v", end, err)
			}
		})
	}
}

// Each path is wrong in one place. Where the fault would show at the end as well, a later move
// undoes it, so that only the check in question can catch it.
func TestPathRejectsOneFault(t *testing.T) {
	const three = "components: {A: {x: 1/3, y: 1/3, z: 1/3}, B: 1/2}\nsystem: B\n"
	for name, test := range map[string]struct {
		model string
		path  pathText
		want  string
	}{
		"the first point overdrawn":  {twoOfThree, pathText{moves: "111 000 110 001 0.006+1e-30; 110 001 111 000 0.006"}, "move 1: the probability of {A: down, B: down, C: down} is -1e-30"},
		"the second point overdrawn": {twoOfThree, pathText{moves: "000 111 110 001 0.006+1e-30; 110 001 111 000 0.006"}, "move 1: the probability of {A: down, B: down, C: down} is -1e-30"},
		"a block overdrawn":          {twoOfThree, pathText{moves: "00 11 01 10 0.02+1e-30; 01 10 00 11 0.01"}, "move 1: the probability of the block {A: down, B: down} of the first 2"},
		"a block that is spent":      {twoOfThree, pathText{moves: "00 11 01 10 0.02; 111 000 110 001 1e-30; 110 001 111 000 1e-30"}, "move 2: the probability"},
		"a point that lends itself":  {twoOfThree, pathText{moves: "111 111 111 111 0.004"}, "move 1: the probability"},
		"a negative θ":               {twoOfThree, pathText{moves: "000 111 110 001 -1e-30"}, "θ is negative"},
		"a lower state changed":      {twoOfThree, pathText{moves: "000 111 110 101 1e-30; 110 101 000 111 1e-30"}, "move 1: not a θ-move"},
		"a higher state changed":     {three, pathText{moves: "00 11 01 20 1e-30; 01 20 00 11 1e-30"}, "move 1: not a θ-move"},
		"the last component changed": {twoOfThree, pathText{moves: "000 111 110 000 1e-30; 110 000 000 111 1e-30"}, "the marginal of C"},
		"a block that is no move":    {twoOfThree, pathText{moves: "00 11 01 11 1e-30; 01 11 00 11 1e-30"}, "move 1: not a θ-move"},
		"a value too high":           {twoOfThree, pathText{moves: strings.Replace(beckersMoves, "0.86", "0.86+1e-30", 1)}, "move 2: the value stated"},
		"a value too low":            {twoOfThree, pathText{moves: beckersMoves + "+-1e-30"}, "move 4: the value stated"},
		"the value of a block":       {twoOfThree, pathText{moves: strings.Replace(byBlock, "0.91", "0.91+1e-30", 1)}, "move 1: the value stated"},
		"a shorter block":            {twoOfThree, pathText{moves: "000 111 110 001 0.001; 00 11 01 10 0"}, "never decrease"},
		"a block after points":       {twoOfThree, pathText{points: worstCase, moves: "00 11 01 10 0"}, "start from a product"},
		"prefixes of two lengths":    {twoOfThree, pathText{moves: "00 11 01 100 0"}, "one length"},
		"an unknown state":           {twoOfThree, pathText{moves: "002 110 112 000 0"}, "four points"},
		"too many states":            {twoOfThree, pathText{moves: "0000 1111 1100 0011 0"}, "four points"},
		"no θ":                       {twoOfThree, pathText{moves: "000 111 110 001"}, "not a θ and"},
		"another end":                {twoOfThree, pathText{moves: beckersMoves + "; 000 011 001 010 1e-30", end: worstCase}, "does not reach the end"},
		"an end too heavy":           {twoOfThree, pathText{moves: beckersMoves, end: worstCase + "+1e-30"}, "1e-30 short of"},
		"an end too light":           {twoOfThree, pathText{moves: beckersMoves, end: worstCase + "+-1e-30"}, "1e-30 above"},
		"an end with a point more":   {twoOfThree, pathText{moves: byBlock, end: worstCase + " 111=1e-30"}, "does not reach the end"},
		"an end with a point less":   {twoOfThree, pathText{moves: beckersMoves, end: "000=0.7 011=0.2"}, "does not reach the end"},
		"an end with a point twice":  {twoOfThree, pathText{moves: beckersMoves, end: worstCase + " 000=0.7"}, "twice"},
		"an end out of bounds":       {twoOfThree + "points: [{at: {C: down}, min: 1e-30}]", pathText{moves: beckersMoves}, "{C: down} is 0"},
		"an end against a fact":      {twoOfThree + "known: [P(A and B) >= 0.71]", pathText{moves: byBlock}, "fact 1"},
		"a negative start":           {wideLines, pathText{points: "00=-1e-30 01=0.5 10=0.5+1e-30", moves: "01 10 00 11 0.1"}, "is -1e-30"},
		"other starting points":      {twoOfThree, pathText{points: "000=0.7 011=0.2 111=0.1"}, "the marginal P(B=up)"},
		"other starting marginals":   {twoOfThree, pathText{marginals: []string{"0.9 0.1", "0.8 0.2", "0.6 0.4"}}, "the marginal P(C=up)"},
		"sums that cancel":           {wideLines, pathText{marginals: []string{"1 1", "1/4 1/4"}}, `marginal of "A"`},
		"a negative marginal":        {wideLines, pathText{marginals: []string{"1/2 1/2", "2 -1"}}, `marginal of "B"`},
		"a short marginal":           {wideLines, pathText{marginals: []string{"1/2 1/2", "1"}}, `marginal of "B"`},
		"a marginal missing":         {wideLines, pathText{marginals: []string{"1/2 1/2"}}, "one marginal for each"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := verify.Path(t.Context(), testmodel.Parse(t, test.model), test.path.path(t), nil)
			if !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v\nwant a rejection with %q", err, test.want)
			}
		})
	}
}

func TestPathRejectsAMarginalWithoutANumber(t *testing.T) {
	path := &theta.Path{Marginals: [][]*big.Rat{{big.NewRat(1, 1), nil}, {big.NewRat(1, 1), new(big.Rat)}}}
	if _, err := verify.Path(t.Context(), testmodel.Parse(t, wideLines), path, nil); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestAssessPathGoesOnPastAFault(t *testing.T) {
	text := pathText{moves: "000 111 110 001 0.007; 110 001 111 000 0.007; 000 110 010 100 0.02; 010 100 000 110 0.02"}
	a, err := verify.AssessPath(t.Context(), testmodel.Parse(t, twoOfThree), text.path(t))
	if err != nil {
		t.Fatal(err)
	}
	wantViolations(t, a, "move 1: the probability of {A: down, B: down, C: down} is -1/1000", "move 3: the probability of {A: down, B: down} is -3/500")
}

func TestPathTellsWhereItLeavesWhatIsKnown(t *testing.T) {
	const thereAndBack = "00 11 01 10 0.02; 01 10 00 11 0.02"
	for _, test := range []struct {
		known string
		path  pathText
		want  string // where it leaves the bounds, and the facts
	}{
		{"points: [{max: 0.7}]\nknown: [P(A and B) >= 0.7]", pathText{moves: beckersMoves}, "never never"},
		{"points: [{at: [down, down, down], max: 0.01}]", pathText{moves: beckersMoves}, "2 never"},
		{"points: [{at: [down, down, down], max: 0.005}]", pathText{moves: beckersMoves}, "0 never"},
		{"points: [{at: [down, down, down], min: 0.001}]", pathText{moves: thereAndBack}, "1 never"},
		{"points: [{at: [down, up, down], max: 0.029}]", pathText{moves: thereAndBack}, "1 never"},
		{"points: [{at: [down, up, down], max: 0.03}]", pathText{moves: thereAndBack}, "never never"},
		{"points: [{at: [up, up, down], min: 0.01}]", pathText{points: worstCase, moves: "000 011 001 010 0.1"}, "0 never"},
		{"known: [P(A) >= 0, P(B and C) <= 0.56]", pathText{moves: "000 111 110 001 0; 001 010 000 011 0.1; 000 011 001 010 0.1"}, "never 2"},
		{"known: [P(A and B) = 0.7]", pathText{moves: beckersMoves}, "never 0"},
		{"known: [P(A and B) >= 0.72]", pathText{moves: thereAndBack}, "never never"},
	} {
		a, err := verify.Path(t.Context(), testmodel.Parse(t, twoOfThree+test.known), test.path.path(t), nil)
		if err != nil {
			t.Fatalf("%s: %v", test.known, err)
		}
		place := func(v *verify.Violation) string {
			if v == nil {
				return "never"
			}
			return fmt.Sprint(v.Move)
		}
		if got := place(a.LeftBounds) + " " + place(a.LeftFacts); got != test.want {
			t.Errorf("%s: got %s, want %s", test.known, got, test.want)
		}
	}
}

func TestAProductCannotFillAStateOfProbabilityZero(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 1/2, B: 1}\nsystem: A\npoints: [{min: 0.01}]")
	if a, err := verify.AssessPath(t.Context(), m, &theta.Path{}); err != nil || a.LeftBounds == nil {
		t.Errorf("got %v and %v, want a start outside the bounds", a, err)
	}
}

func TestPathErrorsThatAreNoRejections(t *testing.T) {
	stop := errors.New("stop")
	_, err := verify.Path(t.Context(), testmodel.Parse(t, twoOfThree), pathText{moves: beckersMoves}.path(t), func(theta.Move) error { return stop })
	if !errors.Is(err, stop) {
		t.Errorf("got %v, want the visitor's error", err)
	}
	if _, err := verify.Path(t.Context(), testmodel.Parse(t, wideLines), &theta.Path{}, nil); err == nil || !strings.Contains(err.Error(), "is an interval") {
		t.Errorf("got %v, want that independence has no meaning here", err)
	}
	if _, err := verify.Path(t.Context(), testmodel.Bench(t, "marginals-200"), &theta.Path{}, nil); !errors.Is(err, model.ErrLimit) {
		t.Errorf("got %v, want a limit for an end of 2^200 points", err)
	}
}
