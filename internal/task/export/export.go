// Package export writes the linear program behind one bound, for other solvers to read.
//
// The program is the plain one: a variable for the probability of every point of the lattice, and
// a row for the total, for each marginal and for each fact (program.go). It is streamed, row by
// row (rowwise.go) or column by column (mps.go), and never held in memory. Of a user's text only
// ASCII letters and digits enter a name, and the rest stands in comments (names.go).
package export

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/model"
)

// Format is a file format for linear programs.
type Format string

// The formats.
const (
	LP    Format = "lp"    // that of lp_solve
	CPLEX Format = "cplex" // CPLEX LP
	MPS   Format = "mps"   // free MPS
)

// Write writes the program whose optimum is one bound of m. It returns what the user should know
// of the file, such as that numbers were rounded.
func Write(ctx context.Context, w io.Writer, m *model.Model, sense model.Sense, format Format) (notices []string, err error) {
	p, err := newProgram(ctx, m, sense)
	if err != nil {
		return nil, err
	}
	f := &file{Writer: bufio.NewWriterSize(w, 1<<16), program: p, roundedIn: map[string]int{}}
	switch format {
	case LP:
		err = lpSolveDialect.write(ctx, f)
	case CPLEX:
		err = cplexDialect.write(ctx, f)
	case MPS:
		err = writeMPS(ctx, f)
	default:
		err = fmt.Errorf("unknown format %q", format)
	}
	if err != nil {
		return nil, err
	}
	return f.notices, f.Flush()
}

// file is a program being written. Its writer keeps the first error, for eachPoint and Flush to report.
type file struct {
	*bufio.Writer
	*program
	commentMark string
	respell     func(decimal string) string // if the format needs it
	notices     []string
	rounded     []rounding
	roundedIn   map[string]int // index into rounded, by place
}

// rounding tells of the numbers in one place that were rounded.
type rounding struct {
	place string
	first *big.Rat
	count int
}

// print writes texts one after the other.
func (f *file) print(texts ...string) {
	for _, text := range texts {
		_, _ = f.WriteString(text) // see file
	}
}

// maxComment keeps a line within what every reader takes.
const maxComment = 200

// comment writes any text as one harmless line.
func (f *file) comment(format string, args ...any) {
	text := output.Safe(fmt.Sprintf(format, args...))
	if len(text) > maxComment {
		text = strings.ToValidUTF8(text[:maxComment], "") + "..."
	}
	f.print(f.commentMark, " ", text, "\n")
}

// eachPoint visits the lattice in order, the last component changing fastest.
// It stops when the context ends or the output fails.
func (f *file) eachPoint(ctx context.Context, visit func(x model.Point, index int)) error {
	const pointsPerCheck = 1 << 10
	x := make(model.Point, len(f.components))
	for index := range f.points {
		if index%pointsPerCheck == 0 {
			if _, err := f.Write(nil); err != nil || ctx.Err() != nil {
				return cmp.Or(err, ctx.Err())
			}
		}
		visit(x, index)
		f.advance(x)
	}
	return nil
}

const (
	// exactDigits holds a product of 24 marginals of two digits each, and is about all that CLP reads.
	exactDigits = 50
	// roundedDigits is more than a float64 keeps, so a floating-point solver loses nothing to rounding here.
	roundedDigits = 20
)

// numeral writes the numbers of one place in the file, such as a row. Most repeat the one before.
type numeral struct {
	file  *file
	place string
	last  *big.Rat
	text  string
	exact bool
}

func (f *file) numeral(place string) *numeral { return &numeral{file: f, place: place} }

// of returns x as a decimal, which is all that the formats have.
func (n *numeral) of(x *big.Rat) string {
	if x != n.last && (n.last == nil || x.Num().Cmp(n.last.Num()) != 0 || x.Denom().Cmp(n.last.Denom()) != 0) {
		n.last = x
		if n.text, n.exact = number.Digits(x, exactDigits); !n.exact {
			n.text, _ = number.Digits(x, roundedDigits)
		}
		if n.file.respell != nil {
			n.text = n.file.respell(n.text)
		}
	}
	if !n.exact {
		n.file.noteRounding(n.place, x)
	}
	return n.text
}

func (f *file) noteRounding(place string, x *big.Rat) {
	at, known := f.roundedIn[place]
	if !known {
		at = len(f.rounded)
		f.rounded, f.roundedIn[place] = append(f.rounded, rounding{place: place, first: x}), at
	}
	f.rounded[at].count++
}

// listRoundings comes last in a file, when they are all known.
func (f *file) listRoundings() {
	if f.rounded == nil {
		return
	}
	f.comment("These numbers have no short decimal, and were rounded to %d significant digits:", roundedDigits)
	total := 0
	for _, r := range f.rounded {
		total += r.count
		if r.count == 1 {
			f.comment("  %s: %s", r.place, number.Fraction(r.first))
		} else {
			f.comment("  %s: %d numbers, the first %s", r.place, r.count, number.Fraction(r.first))
		}
	}
	f.notices = append(f.notices, fmt.Sprintf("%s had to be rounded to %d significant digits, first in %s; the end of the file lists where.",
		number.Count(total, "number"), roundedDigits, f.rounded[0].place))
}
