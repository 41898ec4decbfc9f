package sheet

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"

	"github.com/relbound/relbound/internal/base/number"
)

// display is what the number format of a cell makes of the number that it stores.
type display uint8

const (
	asNumber      display = iota
	asPercentage          // 0.05 shows as 5%
	beforePercent         // 5 shows as 5%, for the sign is mere text in the format
	asDate
	asClock // a time of day or a duration
)

// displaysOf returns the display of each style, given the part of a workbook that holds them.
func displaysOf(part []byte) ([]display, error) {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var sheet struct {
		Custom []format `xml:"numFmts>numFmt"`
		Styles []format `xml:"cellXfs>xf"`
	}
	if err := newDecoder(part).Decode(&sheet); err != nil {
		return nil, err
	}
	custom := map[int]display{}
	for _, f := range sheet.Custom {
		custom[f.ID] = customDisplay(f.Code)
	}
	displays := make([]display, len(sheet.Styles))
	for k, style := range sheet.Styles {
		var defined bool
		if displays[k], defined = custom[style.ID]; !defined {
			displays[k] = builtinDisplay(style.ID)
		}
	}
	return displays, nil
}

// builtinDisplay knows the formats that a workbook names by number alone. Those from 27 to 36 and
// from 50 on are East Asian and Thai.
func builtinDisplay(id int) display {
	in := func(first, last int) bool { return first <= id && id <= last }
	switch {
	case in(9, 10) || in(67, 68):
		return asPercentage
	case in(18, 21) || in(32, 33) || in(45, 47) || in(75, 76) || in(78, 80):
		return asClock
	case in(14, 22) || in(27, 36) || in(50, 58) || in(71, 81):
		return asDate
	}
	return asNumber
}

// customDisplay reads a format code, of which the first section is for positive numbers.
func customDisplay(code string) display {
	const longest = 255 // as in a spreadsheet
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code[:min(len(code), longest)])
	if len(sections) == 0 {
		return asNumber
	}
	d, letters := asNumber, ""
	for _, token := range sections[0].Items {
		switch {
		case token.TType == nfp.TokenTypeElapsedDateTimes:
			return asClock
		case token.TType == nfp.TokenTypeDateTimes:
			letters += strings.ToLower(token.TValue)
		case token.TType == nfp.TokenTypePercent:
			d = asPercentage
		case token.TType == nfp.TokenTypeLiteral && strings.TrimSpace(token.TValue) == "%":
			d = beforePercent
		}
	}
	switch {
	case strings.ContainsAny(letters, "hs") && !strings.ContainsAny(letters, "yd"):
		return asClock
	case strings.ContainsAny(letters, "ymd"):
		return asDate
	}
	return d
}

// spell writes a stored number as it is displayed, but in full and in one form for all languages.
// It returns "" for a plain number.
func (d display) spell(stored float64, from1904 bool) string {
	const lastDay = 2958465 // 9999-12-31
	switch {
	case d == asNumber || math.IsNaN(stored) || math.IsInf(stored, 0):
		return ""
	case d == beforePercent:
		return typed(stored) + "%"
	case d == asPercentage:
		share, _ := number.Parse(typed(stored)) // a finite float is a number
		return number.Plain(number.Mul(share, number.Int(100))) + "%"
	case stored < 0 || stored > lastDay:
		return "########"
	case d == asClock:
		seconds := int64(math.Round(stored * 24 * 60 * 60))
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	date, _ := excelize.ExcelDateToTime(stored, from1904) // fails only below 0
	return strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")
}

// typed returns the decimal that a float in a workbook stands for. One that is a short decimal but for its
// last bits, as the results of 0.1+0.2 and 1-0.9999 are, stands for that decimal, which the cell shows.
func typed(stored float64) string {
	const (
		cellDigits  = 15 // all that a spreadsheet can show
		shortDigits = 12
		mostChange  = 1e-10 // relative
	)
	text := strconv.FormatFloat(stored, 'g', -1, 64)
	if len(significand(text)) <= shortDigits {
		return text
	}
	// The error of a product lies in the last digits, and that of a difference in the last places.
	for _, by := range []struct {
		format  byte
		leading int
	}{{'e', 1}, {'f', 0}} {
		round := func(digits int) float64 {
			x, _ := strconv.ParseFloat(strconv.FormatFloat(stored, by.format, digits-by.leading, 64), 64)
			return x
		}
		short := round(shortDigits)
		hidesFailure := short == 1 && stored < 1
		if short == round(cellDigits) && math.Abs(short-stored) <= mostChange*math.Abs(stored) && !hidesFailure {
			return strconv.FormatFloat(short, 'g', -1, 64)
		}
	}
	return text
}
