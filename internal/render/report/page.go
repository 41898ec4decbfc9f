package report

import (
	_ "embed" // for the template and its styles
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/lp"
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
	Title, Scope, Verdict, Version string
	Status                         lp.Status
	Sections                       []*section
}

func (p *page) write(w io.Writer) error { return parsedPage().Execute(w, p) }

type section struct {
	ID, Title string
	Blocks    []block
}

// block is one thing in a section. Just one of its fields is set.
type block struct {
	Heading, Text, Note, Command string
	Lines                        []string
	Cards                        []card
	Table                        *htmlTable
	Figure                       *figure
	Downloads                    []download
}

// card shows one headline figure.
type card struct{ Name, Value, Detail string }

type htmlTable struct {
	Header []string
	Rows   [][]string
	Folded string // if set, the table is folded away behind this text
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

// shownRows is how much of a long table is shown unasked.
const shownRows = 15

// table adds a table, and folds away the end of a long one.
func (s *section) table(header []string, rows [][]string) {
	if len(rows) <= 2*shownRows {
		s.add(block{Table: &htmlTable{Header: header, Rows: rows}})
		return
	}
	rest := rows[shownRows:]
	s.add(block{Table: &htmlTable{Header: header, Rows: rows[:shownRows]}})
	s.add(block{Table: &htmlTable{Header: header, Rows: rest, Folded: "Show the other " + number.Count(len(rest), "row")}})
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
