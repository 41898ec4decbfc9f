package report

import (
	_ "embed" // for the template and its styles
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/relbound/relbound/internal/base/output"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyles string
)

var parsedPage = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"safe":   output.Safe,
		"styles": func() template.CSS { return template.CSS(pageStyles) },
	}).Parse(pageTemplate))
})

type page struct {
	Title, Scope, Version string
	Sections, Appendix    []*section
}

func (p *page) write(w io.Writer) error { return parsedPage().Execute(w, p) }

type section struct {
	ID, Title string
	Blocks    []block
	Printed   bool // a section of the appendix is printed even when it is folded
}

// block is one thing in a section. Just one of its fields is set.
type block struct {
	Heading, Text, Finding, Note, Command string
	Banner                                *banner
	List                                  []item
	Cards                                 []card
	Table                                 *htmlTable
	Figure                                *figure
	Downloads                             []download
}

// banner states the conclusion. Only its class "met" has the colour of a pass.
type banner struct{ Class, Headline, Text string }

// item is an entry of a list, which may open with a few words in bold.
type item struct{ Lead, Text string }

// card shows one headline figure.
type card struct{ Name, Value, Detail string }

type htmlTable struct {
	Header  []string
	Rows    [][]string
	Numeric []bool // by column
}

type figure struct {
	SVG     template.HTML
	Caption string
}

type download struct {
	Name, Size, Digest string
	URL                template.URL
}

func (s *section) add(b block) { s.Blocks = append(s.Blocks, b) }

func (s *section) heading(format string, args ...any) {
	s.add(block{Heading: fmt.Sprintf(format, args...)})
}

func (s *section) text(format string, args ...any) { s.add(block{Text: fmt.Sprintf(format, args...)}) }

// note is text that a reader must not overlook.
func (s *section) note(format string, args ...any) { s.add(block{Note: fmt.Sprintf(format, args...)}) }

var numeral = regexp.MustCompile(`^([≤≥≈×<] ?)?(-?[0-9][-0-9.e/]*%?|–)?$`)

// table adds a table if it has rows, without the columns that are empty in all of them.
func (s *section) table(header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	t := &htmlTable{Rows: make([][]string, len(rows))}
	for k, heading := range header {
		if !slices.ContainsFunc(rows, func(row []string) bool { return row[k] != "" }) {
			continue
		}
		t.Header = append(t.Header, heading)
		t.Numeric = append(t.Numeric, k > 0 && !slices.ContainsFunc(rows, func(row []string) bool { return !numeral.MatchString(row[k]) }))
		for i, row := range rows {
			t.Rows[i] = append(t.Rows[i], row[k])
		}
	}
	s.add(block{Table: t})
}

// chart is a picture that escapes its own text, as those of package plot do.
type chart interface{ WriteSVG(io.Writer) error }

func (s *section) figure(c chart, caption string) error {
	var svg strings.Builder
	err := c.WriteSVG(&svg)
	s.add(block{Figure: &figure{SVG: template.HTML(svg.String()), Caption: caption}})
	return err
}

// capital raises the first letter of one of our own words.
func capital(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

// sentence makes one of a notice, which may lack its capital and its full stop.
func sentence(notice string) string {
	if first, _, _ := strings.Cut(notice, " "); slices.Contains([]string{"a", "each", "the", "beta"}, first) {
		notice = capital(notice)
	}
	return strings.TrimSuffix(notice, ".") + "."
}
