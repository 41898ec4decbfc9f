package opb

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
)

// literal is the variable x_n as n, or its negation as −n.
type literal int

// The first variable of every formula is false.
const (
	never  literal = 1
	always literal = -1
)

func (l literal) not() literal { return -l }

func (l literal) String() string {
	if l < 0 {
		return fmt.Sprintf("~x%d", -l)
	}
	return fmt.Sprintf("x%d", l)
}

// term is weight where the literal holds, and 0 elsewhere.
type term struct {
	weight int
	literal
}

// each returns a term of this weight for each literal.
func each(weight int, literals []literal) []term {
	terms := make([]term, len(literals))
	for k, l := range literals {
		terms[k] = term{weight, l}
	}
	return terms
}

// Formula is a set of linear inequalities over variables that are 0 or 1.
type Formula struct {
	variables, rows int
	comments, body  bytes.Buffer
}

// comment adds a line. A user's text must be given through %q, which keeps it on that line.
func (f *Formula) comment(format string, args ...any) {
	fmt.Fprintf(&f.comments, "* %s\n", fmt.Sprintf(format, args...))
}

// variable returns a new variable, and says in a comment what it means.
func (f *Formula) variable(format string, args ...any) literal {
	f.variables++
	f.comment("x%d: %s", f.variables, fmt.Sprintf(format, args...))
	return literal(f.variables)
}

// atLeast adds the row Σ terms ≥ bound in the form that every solver reads: each variable at most
// once, no negation, and at least one term.
func (f *Formula) atLeast(bound int, terms ...term) {
	weights := map[literal]int{}
	for _, t := range terms {
		if t.literal < 0 { // w·~x = w − w·x
			weights[t.not()] -= t.weight
			bound -= t.weight
		} else {
			weights[t.literal] += t.weight
		}
	}
	maps.DeleteFunc(weights, func(_ literal, weight int) bool { return weight == 0 })
	if len(weights) == 0 {
		weights[never] = 1
	}
	for _, l := range slices.Sorted(maps.Keys(weights)) {
		fmt.Fprintf(&f.body, "%+d %s ", weights[l], l)
	}
	fmt.Fprintf(&f.body, ">= %d ;\n", bound)
	f.rows++
}

// clause requires that one of the literals hold.
func (f *Formula) clause(literals ...literal) { f.atLeast(1, each(1, literals)...) }

// Write writes the formula as an OPB file.
func (f *Formula) Write(w io.Writer) error {
	_, err := fmt.Fprintf(w, "* #variable= %d #constraint= %d\n%s%s", f.variables, f.rows, f.comments.Bytes(), f.body.Bytes())
	return err
}
