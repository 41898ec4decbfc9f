package output

import (
	"bytes"
	"fmt"
	"io"
	"reflect"
	"strings"
	"sync"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twcache"
	"github.com/olekukonko/tablewriter/tw"
)

// canvas is a table and what it has drawn.
type canvas struct {
	table *tablewriter.Table
	drawn bytes.Buffer
}

// canvases are reused because a new table allocates a cache of 400 KiB,
// which takes longer than solving a small model.
var canvases = sync.Pool{New: func() any {
	c := new(canvas)
	c.table = tablewriter.NewTable(&c.drawn,
		tablewriter.WithRendition(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		}),
		tablewriter.WithPadding(tw.Padding{Right: "  ", Overwrite: true}),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignment(tw.AlignLeft),
		// Reset allocates the cache anew, and cells that are strings never use it.
		tablewriter.WithStringerCacheCustom(twcache.NewLRU[reflect.Type, reflect.Value](1)),
	)
	return c
}}

// Table writes aligned columns under a ruled header. Every cell is made Safe. To fit the Width of w,
// the widest cells are wrapped, and columns that still have no room go to a further table.
// Errors are left to w, as by Line: laying out strings in a buffer has none of its own.
func Table(w io.Writer, header []string, rows [][]string) {
	cells := [][]string{safeCells(header)}
	for _, row := range rows {
		cells = append(cells, safeCells(row))
	}
	for k, part := range fit(cells, Width(w)) {
		if k > 0 {
			fmt.Fprintln(w)
		}
		draw(w, part)
	}
}

// draw writes cells, which may have several lines. The first row is the header.
func draw(w io.Writer, cells [][]string) {
	c, _ := canvases.Get().(*canvas)
	defer canvases.Put(c)
	c.table.Reset()
	c.drawn.Reset()
	c.table.Header(cells[0])
	for _, row := range cells[1:] {
		_ = c.table.Append(row)
	}
	_ = c.table.Render()
	for line := range strings.Lines(c.drawn.String()) {
		// Each cell is padded on its right, and the rule runs on under the last one's padding.
		fmt.Fprintln(w, strings.TrimSuffix(strings.TrimRight("  "+line, " \n"), "──"))
	}
}

func safeCells(cells []string) []string {
	safe := make([]string, len(cells))
	for i, cell := range cells {
		safe[i] = Safe(cell)
	}
	return safe
}
