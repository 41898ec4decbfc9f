package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relbound/relbound/internal/base/diag"
)

// Some cells do not store what they show. A date stores a count of days, TRUE stores 1, and a
// formula that was never worked out stores nothing or 0. Excelize's stream of rows does not tell
// these from numbers, so each is replaced in the sheet's XML by the text that CSV would hold.

// cellXML is a <c> element.
type cellXML struct {
	Place   string `xml:"r,attr"`
	Style   int    `xml:"s,attr"`
	Type    string `xml:"t,attr"`
	Formula *struct {
		Text   string `xml:",chardata"`
		Type   string `xml:"t,attr"`
		Range  string `xml:"ref,attr"`
		Shared string `xml:"si,attr"`
	} `xml:"f"`
	Value  *string `xml:"v"`
	Inline *struct {
		Text string   `xml:"t"`
		Runs []string `xml:"r>t"`
	} `xml:"is"`
}

// respeller replaces such cells in the sheets of one workbook.
type respeller struct {
	file         string
	styles       []display
	from1904     bool
	uncalculated bool              // the workbook asks to be worked out when it is opened
	shared       map[string]string // the formulas that several cells of the sheet share
	unworked     map[string]bool   // the texts that stand for formulas without a value
}

func newRespeller(file string, book *excelize.File, styles []display) *respeller {
	// A workbook whose properties cannot be read has no sheets either.
	calculation, _ := book.GetCalcProps()
	properties, _ := book.GetWorkbookProps()
	return &respeller{
		file: file, styles: styles, unworked: map[string]bool{},
		from1904:     properties.Date1904 != nil && *properties.Date1904,
		uncalculated: calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad,
	}
}

// mayDiffer matches, among other things, the start of a formula and the type of a truth value or a date.
var mayDiffer = regexp.MustCompile(`[<:]f[\s/>]|=\s*["'][bd]["']`)

// sheet returns the XML of a sheet with the cells replaced.
func (r *respeller) sheet(data []byte) ([]byte, error) {
	if !slices.ContainsFunc(r.styles, func(d display) bool { return d != asNumber }) && !mayDiffer.Match(data) {
		return data, nil
	}
	var edited bytes.Buffer
	r.shared = map[string]string{}
	for decoder, copied := newDecoder(data), int64(0); ; {
		from := decoder.InputOffset()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return append(edited.Bytes(), data[copied:]...), nil
		}
		var c cellXML
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "c" {
			err = decoder.DecodeElement(&c, &start)
		}
		if err != nil {
			return nil, damaged(r.file, err)
		}
		text, err := r.shown(&c)
		if err != nil {
			return nil, err
		}
		if text != "" {
			edited.Write(data[copied:from])
			writeTextCell(&edited, c.Place, text)
			copied = decoder.InputOffset()
		}
	}
}

// writeTextCell ignores errors, since a buffer takes every write.
func writeTextCell(w *bytes.Buffer, place, text string) {
	w.WriteString(`<c t="str" r="`)
	_ = xml.EscapeText(w, []byte(place))
	w.WriteString(`"><v>`)
	_ = xml.EscapeText(w, []byte(text))
	w.WriteString("</v></c>")
}

// beforeTime matches the T between a date and its time.
var beforeTime = regexp.MustCompile(`(\d)T`)

// shown returns the text for a cell, or "" if what it stores will do.
func (r *respeller) shown(c *cellXML) (string, error) {
	value := ""
	if c.Value != nil {
		value = strings.TrimSpace(*c.Value)
	}
	if c.Inline != nil {
		value += strings.TrimSpace(c.Inline.Text + strings.Join(c.Inline.Runs, ""))
	}
	if formula, pending := r.pending(c, value); pending {
		if first, last, _ := strings.Cut(c.Formula.Range, ":"); c.Formula.Type != "shared" && last != "" && last != first {
			// The other cells of the range may not be in the file at all.
			return "", diag.Errorf(diag.Pos{File: r.file}, "the formula that fills %s was saved without its values", diag.Quote(c.Formula.Range)).
				Advise(recalculate)
		}
		r.unworked[clean("="+formula)] = true
		return "=" + formula, nil
	}
	switch c.Type {
	case "b":
		return map[string]string{"0": "FALSE", "1": "TRUE"}[value], nil
	case "d":
		return beforeTime.ReplaceAllString(strings.TrimSuffix(strings.TrimSuffix(value, "Z"), "T00:00:00"), "$1 "), nil
	case "", "n":
		if stored, err := strconv.ParseFloat(value, 64); err == nil && 0 <= c.Style && c.Style < len(r.styles) {
			return r.styles[c.Style].spell(stored, r.from1904), nil
		}
	}
	return "", nil
}

// pending returns the formula of a cell, and reports whether it has one that was never worked out.
func (r *respeller) pending(c *cellXML, value string) (formula string, pending bool) {
	if c.Formula == nil {
		return "", false
	}
	if formula = c.Formula.Text; formula == "" {
		formula = r.shared[c.Formula.Shared]
	} else if c.Formula.Type == "shared" {
		r.shared[c.Formula.Shared] = formula
	}
	if value != "" {
		placeholder, err := strconv.ParseFloat(value, 64)
		return formula, r.uncalculated && err == nil && placeholder == 0
	}
	// An empty text is a value, but libraries write one for any formula. It counts where the formula can give it.
	isText := c.Type == "str" && c.Value != nil || c.Inline != nil
	return formula, !isText || r.uncalculated || !strings.Contains(formula, `""`)
}
