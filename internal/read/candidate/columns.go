package candidate

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/sheet"
)

// keyword returns a heading without the differences that do not count in a word of our own.
func keyword(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

func headsProbabilities(heading string) bool {
	switch keyword(heading) {
	case "p", "px", "f", "fx", "pr", "prob", "probability", "probabilities", "mass", "pmf", "jointpmf", "jointprobability", "percent":
		return true
	}
	return false
}

func headsPoints(heading string) bool { return keyword(heading) == "at" || keyword(heading) == "point" }

func (r *reader) isHeading(heading string) bool {
	_, isComponent := r.components.Find(heading)
	return isComponent || headsProbabilities(heading) || headsPoints(heading) || moveColumn(heading) >= 0 ||
		r.column != "" && strings.EqualFold(heading, r.column)
}

// columns says where the parts of a distribution stand in a table.
type columns struct {
	states      []int // by component; nil if the points stand in one column
	point       int
	probability int
}

func (r *reader) findColumns(t *sheet.Table) (*columns, error) {
	states, others, err := r.stateColumns(t)
	if err != nil {
		return nil, err
	}
	c := &columns{states: states}
	var missing []string
	for i, column := range states {
		if column < 0 {
			missing = append(missing, r.joint[i].Name)
		}
	}
	if missing != nil {
		at := slices.IndexFunc(others, func(column int) bool { return headsPoints(t.Header[column]) })
		if at < 0 {
			return nil, diag.Errorf(t.HeaderPos(-1), "there is no column for %s among the headings %s", names.List(missing), names.List(t.Header)).
				Advise("head one column with the name of each component")
		}
		c.states, c.point = nil, others[at]
		others = slices.Delete(others, at, at+1)
	}
	c.probability, err = r.probabilityColumn(t, others)
	return c, err
}

// stateColumns returns the column of each component, or −1, and the columns that are left.
func (r *reader) stateColumns(t *sheet.Table) (states, others []int, err error) {
	states = slices.Repeat([]int{-1}, len(r.joint))
	for column, heading := range t.Header {
		i, ok := r.components.Find(heading)
		// Beside a component P, the heading p still means the probabilities.
		if ok && heading != r.joint[i].Name && headsProbabilities(heading) && slices.Contains(t.Header, r.joint[i].Name) {
			ok = false
		}
		_, outside := r.outsiders.Find(heading)
		switch {
		case !ok && outside && !headsProbabilities(heading):
			_, err := r.component(heading)
			return nil, nil, diag.At(t.HeaderPos(column), err)
		case !ok:
			others = append(others, column)
		case states[i] >= 0:
			return nil, nil, diag.Errorf(t.HeaderPos(column), "columns %d and %d are both for the component %s", states[i]+1, column+1,
				diag.Quote(r.joint[i].Name)).Advise("remove or rename one")
		default:
			states[i] = column
		}
	}
	return states, others, nil
}

// probabilityColumn picks one of the columns that hold no states. It does not guess between two
// that could each be the distribution.
func (r *reader) probabilityColumn(t *sheet.Table, others []int) (int, error) {
	switch {
	case r.column != "":
		return r.chosenColumn(t, others)
	case len(others) == 1:
		return others[0], nil
	}
	surveys, err := r.survey(t, others)
	if err != nil {
		return 0, err
	}
	var likely, possible []int
	for k, column := range others {
		if headsProbabilities(t.Header[column]) || surveys[k].sumsToOne() {
			likely = append(likely, column)
		} else if surveys[k].couldBeProbabilities() {
			possible = append(possible, column)
		}
	}
	// The candidate may be wrong, so a column that does not sum to 1 is ruled out only by another's heading.
	if !slices.ContainsFunc(likely, func(column int) bool { return headsProbabilities(t.Header[column]) }) {
		likely = append(likely, possible...)
		slices.Sort(likely)
	}
	switch len(likely) {
	case 0:
		return 0, diag.Errorf(t.HeaderPos(-1), "there is no column of probabilities").Advise("head one with p, or name it with --column")
	case 1:
		r.Notices = append(r.Notices, fmt.Sprintf("The probabilities were read from the column %s.", diag.Quote(t.Header[likely[0]])))
		return likely[0], nil
	}
	return 0, diag.Errorf(t.HeaderPos(-1), "several columns could hold the probabilities: %s", names.List(headings(t, likely))).
		Advise("pick one with --column")
}

// chosenColumn finds the column that the user named.
func (r *reader) chosenColumn(t *sheet.Table, among []int) (int, error) {
	known := headings(t, among)
	k, err := names.NewIndex(known).Resolve(t.HeaderPos(-1), "column of numbers", r.column)
	if err != nil {
		return 0, err
	}
	if slices.Contains(known[k+1:], known[k]) {
		return 0, diag.Errorf(t.HeaderPos(among[k]), "several columns are headed %s", diag.Quote(known[k])).Advise("rename all but one")
	}
	return among[k], nil
}

func headings(t *sheet.Table, columns []int) (list []string) {
	for _, column := range columns {
		list = append(list, t.Header[column])
	}
	return list
}

// survey summarises a column, to tell probabilities from row numbers, flags and notes.
type survey struct {
	unfit      bool // it has text, or numbers beyond any probability
	fractional bool
	sum        float64
}

func (s survey) couldBeProbabilities() bool { return !s.unfit && s.fractional }
func (s survey) sumsToOne() bool            { return s.couldBeProbabilities() && math.Abs(s.sum-1) < 0.2 }

func (r *reader) survey(t *sheet.Table, columns []int) ([]survey, error) {
	surveys := make([]survey, len(columns))
	for row, err := range t.Rows(r.ctx) {
		if err != nil {
			return nil, err
		}
		for k, column := range columns {
			s := &surveys[k]
			if s.unfit || row.Cells[column] == "" {
				continue
			}
			p, err := row.Probability(column)
			if s.unfit = err != nil; !s.unfit {
				rough := number.Ratio(p.Num(), p.Denom(), 0)
				s.unfit, s.fractional, s.sum = math.Abs(rough) > 1.5, s.fractional || !p.IsInt(), s.sum+rough
			}
		}
	}
	return surveys, nil
}
