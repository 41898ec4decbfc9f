package sheet

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// maxDigits bounds a number in a table. Sums of cells are reduced, which takes quadratic time.
const maxDigits = 50_000

const recalculate = "have the spreadsheet work out its value, and save it again"

// Probability reads a cell as an exact number that is too small to group thousands, so that a
// comma in it marks decimals. Its range is left for the caller to judge.
func (r Row) Probability(column int) (*big.Rat, error) {
	if unit := r.table.units[column]; !isShare(unit) {
		return nil, diag.Errorf(r.Pos(column), "the column %s is in %s, and holds probabilities", diag.Quote(r.table.Header[column]), diag.Quote(unit)).
			Advise("give them as shares of 1 or in %%")
	}
	return r.parse(column, number.ParseDecimalComma)
}

// Number reads a cell as an exact number of any size. It refuses 8,760 and, in a file whose
// semicolons suggest decimal commas, 8.760: either could be in thousands.
func (r Row) Number(column int) (*big.Rat, error) {
	text := r.Digits(column)
	if r.table.source.separator == ';' && isNumber(text) {
		if _, err := number.Parse(strings.Replace(text, ".", ",", 1)); err != nil && strings.Contains(text, ".") {
			return nil, diag.Errorf(r.Pos(column), "the point in %s could mark decimals or thousands", diag.Quote(text)).
				Advise("write %s0 or %s", text, strings.Replace(text, ".", "", 1))
		}
	}
	return r.parse(column, number.Parse)
}

func (r Row) parse(column int, parse func(string) (*big.Rat, error)) (*big.Rat, error) {
	if len(r.Cells[column]) > maxDigits {
		return nil, diag.At(r.Pos(column), diag.Limitf("a number in a table may have at most %d digits", maxDigits))
	}
	x, err := parse(r.Digits(column))
	return x, r.explain(column, err)
}

// Digits returns the text from which a cell's number is read.
func (r Row) Digits(column int) string {
	text := r.Cells[column]
	if r.table.source.format == workbook {
		text = fromBinary(text)
	}
	if isPercent(r.table.units[column]) && !strings.HasSuffix(text, "%") && isNumber(text) {
		text += "%"
	}
	return text
}

// errorValue matches what a spreadsheet shows for a formula that went wrong, such as #REF! or #NAME?.
var errorValue = regexp.MustCompile(`^#[A-Z/0]+[!?]$`)

// Worked returns an error if a cell that is read as a name holds a formula that has no value or went wrong.
func (r Row) Worked(column int) error {
	if text := r.Cells[column]; r.table.source.unworked[text] || errorValue.MatchString(text) {
		return diag.Errorf(r.Pos(column), "the cell under %s holds %s", diag.Quote(r.table.Header[column]), diag.Quote(text)).Advise(recalculate)
	}
	return nil
}

// fromBinary undoes a workbook's storing 0.07 in binary, and writing it as 7.0000000000000007E-2.
func fromBinary(text string) string {
	stored, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return text
	}
	// With 0 digits, FormatFloat gives the fewest that identify the float.
	for _, digits := range []int{0, 16, 17} {
		if significand(strconv.FormatFloat(stored, 'e', digits-1, 64)) == significand(text) {
			return typed(stored)
		}
	}
	return text
}

// significand returns the digits of a decimal, without the zeros at either end.
func significand(decimal string) string {
	mantissa, _, _ := strings.Cut(strings.ToLower(decimal), "e")
	return strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
}

// explain places the error of a number, and names the ways in which spreadsheets change one.
func (r Row) explain(column int, err error) error {
	if err == nil {
		return nil
	}
	text, heading := r.Cells[column], diag.Quote(r.table.Header[column])
	switch {
	case text == "":
		return diag.Errorf(r.Pos(column), "the cell under %s is empty", heading).Advise("give it a number")
	case strings.HasPrefix(text, "#") || strings.HasPrefix(text, "="):
		return diag.Errorf(r.Pos(column), "the cell under %s holds %s, not a number", heading, diag.Quote(text)).
			Advise(recalculate)
	case clock.MatchString(text):
		return diag.Errorf(r.Pos(column), "%s, under %s, is a time of day or a duration", diag.Quote(text), heading).
			Advise("write a plain number, such as 1.5 for 1:30 hours, in a cell that is formatted as a number")
	case looksLikeDate(text):
		return diag.Errorf(r.Pos(column), "%s, under %s, looks like a date", diag.Quote(text), heading).
			Advise("a spreadsheet turns a fraction such as 1/3 into one unless the cell is formatted as text")
	}
	return diag.At(r.Pos(column), err)
}

var (
	clock     = regexp.MustCompile(`^\d+:\d\d`)
	timeOfDay = regexp.MustCompile(`[ T]\d+:\d\d.*`)
)

// looksLikeDate recognises 3-Jan, 01. Mrz, 1/3/2025 and 2025-01-03, with or without a time.
func looksLikeDate(text string) bool {
	text = timeOfDay.ReplaceAllString(text, "")
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-/. ", r) })
	numbers, months := 0, 0
	for _, part := range parts {
		if _, err := strconv.Atoi(part); err == nil {
			numbers++
		} else if utf8.RuneCountInString(part) == len("Jan") {
			months++
		}
	}
	return numbers == 3 && len(parts) == 3 && strings.ContainsAny(text, "-/") || numbers > 0 && months == 1 && len(parts) <= 3
}

func isNumber(text string) bool {
	_, err := number.ParseDecimalComma(text)
	return err == nil
}
