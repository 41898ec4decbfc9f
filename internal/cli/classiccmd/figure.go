package classiccmd

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/classic"
	"github.com/relbound/relbound/lp"
)

// figure is a result of classic in each form of output. The zero value is an absent result.
type figure classic.Value

func exactFigure(x *big.Rat) figure { return figure{Rat: x} }

// IsZero lets JSON leave an absent figure out.
func (f figure) IsZero() bool { return f.Rat == nil }

// MarshalJSON writes a number. A rounded one has its digits in place of a fraction.
func (f figure) MarshalJSON() ([]byte, error) {
	if !f.Rounded {
		return json.Marshal(output.Exact(f.Rat))
	}
	digits, _ := number.Digits(f.Rat, bigmath.Digits)
	return json.Marshal(struct {
		*output.Number
		Digits string `json:"digits"`
	}{output.Approximate(f.Rat), digits})
}

func (f figure) String() string {
	switch {
	case f.Rat == nil:
		return ""
	case f.Rounded:
		return number.About(f.Rat)
	}
	return number.Decimal(f.Rat)
}

// cells returns the fraction and the decimal for CSV. The decimal is not that of a float64,
// which would make 0 of 1e-400.
func (f figure) cells() []string {
	const float64Digits = 17
	if f.Rat == nil {
		return []string{"", ""}
	}
	decimal, _ := number.Digits(f.Rat, float64Digits)
	if f.Rounded {
		return []string{"", decimal}
	}
	return []string{f.Rat.RatString(), decimal}
}

// figureHeader names the cells of figures.
func figureHeader(figures ...string) (header []string) {
	for _, name := range figures {
		header = append(header, name+"_exact", name)
	}
	return header
}

func figureCells(figures ...figure) (cells []string) {
	for _, f := range figures {
		cells = append(cells, f.cells()...)
	}
	return cells
}

// figureRange is the lowest and the highest value of a figure.
type figureRange struct {
	Min figure `json:"min"`
	Max figure `json:"max"`
}

func (r figureRange) String() string {
	if r.Min.Rat.Cmp(r.Max.Rat) == 0 {
		return r.Min.String()
	}
	return r.Min.String() + " to " + r.Max.String()
}

// chanceRange is a range of reliability, and the same as a range of failure.
type chanceRange struct {
	Reliability figureRange `json:"reliability"`
	Failure     figureRange `json:"failure"`
}

func chanceRangeOf(r classic.Range) chanceRange {
	return chanceRange{
		Reliability: figureRange{figure(r.Worst.Works), figure(r.Best.Works)},
		Failure:     figureRange{figure(r.Best.Fails), figure(r.Worst.Fails)},
	}
}

func chanceRangeHeader() []string {
	return figureHeader("min_reliability", "max_reliability", "min_failure", "max_failure")
}

func (r chanceRange) cells() []string {
	return figureCells(r.Reliability.Min, r.Reliability.Max, r.Failure.Min, r.Failure.Max)
}

// provedRange is the verified range under any dependence.
type provedRange struct {
	Status lp.Status `json:"status"`
	chanceRange
}

// textbook is the value of a formula, and the bounds that go with it if there are any.
type textbook struct {
	Reliability figure       `json:"reliability,omitzero"`
	Failure     figure       `json:"failure,omitzero"`
	Bounds      *provedRange `json:"bounds,omitempty"`
}

func textbookOf(c classic.Chance) textbook {
	return textbook{Reliability: figure(c.Works), Failure: figure(c.Fails)}
}

func textbookHeader() []string {
	return slices.Concat(figureHeader("reliability", "failure"), chanceRangeHeader())
}

func (t textbook) cells() []string {
	var bounds chanceRange
	if t.Bounds != nil {
		bounds = t.Bounds.chanceRange
	}
	return slices.Concat(figureCells(t.Reliability, t.Failure), bounds.cells())
}

// lines returns rows of a table that start with the labels, and go on with the case of dependence,
// the reliability and the probability of failure.
func (t textbook) lines(labels ...string) [][]string {
	line := func(name string, reliability, failure figure) []string {
		return slices.Concat(labels, []string{name, reliability.String(), failure.String()})
	}
	lines := [][]string{line("independent", t.Reliability, t.Failure)}
	if b := t.Bounds; b != nil {
		worst, best := "worst dependence", "best dependence"
		if b.Status == lp.Enclosed {
			worst, best = "no worse than", "no better than"
		}
		lines = append(lines, line(worst, b.Reliability.Min, b.Failure.Max), line(best, b.Reliability.Max, b.Failure.Min))
	}
	return lines
}

// textbookColumns is the header that goes with lines.
func textbookColumns(labels ...string) []string {
	return slices.Concat(labels, []string{"Case", "Reliability", "Failure"})
}

// titledTable writes a table, below a line and a blank line if it has a title.
func titledTable(w io.Writer, title string, header []string, rows [][]string) {
	if title != "" {
		output.Line(w, "%s", title)
		output.Line(w, "")
	}
	output.Table(w, header, rows)
}

// nextTable is titledTable after a blank line.
func nextTable(w io.Writer, title string, header []string, rows [][]string) {
	output.Line(w, "")
	titledTable(w, title, header, rows)
}

// remark writes a paragraph of one line below a table.
func remark(w io.Writer, format string, args ...any) {
	output.Line(w, "")
	output.Line(w, format, args...)
}

// describeUnit words what is known of a unit, to follow "with".
func describeUnit(u classic.Unit) string {
	switch {
	case u.Rate == nil:
		return "reliability " + number.Decimal(u.Reliability)
	case u.Time == nil:
		return "failure rate " + number.Decimal(u.Rate)
	}
	return "failure rate " + number.Decimal(u.Rate) + " over time " + number.Decimal(u.Time)
}

// describeGroup words a k-out-of-n group, with the switch or voter in series if there is one.
func describeGroup(need, units int, unit classic.Unit, gateName string, gate *classic.Unit) string {
	text := fmt.Sprintf("%d of %s needed, each with %s", need, number.Count(units, "unit"), describeUnit(unit))
	if gate != nil {
		text += "; a " + gateName + " with " + describeUnit(classic.Unit{Reliability: gate.Reliability, Rate: gate.Rate})
	}
	return text + "."
}
