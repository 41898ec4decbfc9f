package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// The three transmission lines, under names that would be markup if they were not escaped.
const hostile = `
name: </title><script>console.error(1)</script>
target: 0.85
components:
  <img src=x onerror=console.error(2)>: 0.9
  </text></svg><script>console.error(3)</script>: 0.8
  'a,"b': 0.7
system: {cuts: [[<img src=x onerror=console.error(2)>, </text></svg><script>console.error(3)</script>],
  [<img src=x onerror=console.error(2)>, 'a,"b'], [</text></svg><script>console.error(3)</script>, 'a,"b']]}
`

// tab is a page open in Chromium, and all that it logged or asked for.
type tab struct {
	t   *testing.T
	ctx context.Context

	mu                 sync.Mutex
	messages, requests []string
}

func open(t *testing.T, page string) *tab {
	t.Helper()
	browser, err := exec.LookPath("chromium")
	switch {
	case testing.Short():
		t.Skip("starts a browser")
	case err != nil && os.Getenv("CI") == "true":
		t.Fatal(err)
	case err != nil:
		t.Skip(err)
	}
	file := filepath.Join(t.TempDir(), "report.html")
	testmodel.NoError(t, os.WriteFile(file, []byte(page), 0o600))
	ctx, stop := context.WithTimeout(context.Background(), time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser))...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	opened := &tab{t: t, ctx: ctx}
	testmodel.NoError(t, chromedp.Listen(ctx, opened.record))
	testmodel.NoError(t, chromedp.Do(ctx, chromedp.Navigate("file://"+file)))
	return opened
}

func (b *tab) record(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, "data:") {
			b.requests = append(b.requests, filepath.Base(e.Request.URL))
		}
	case *log.EventEntryAdded:
		b.messages = append(b.messages, e.Entry.Text)
	case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown:
		b.messages = append(b.messages, fmt.Sprintf("%T", e))
	}
}

// each returns the value of a JavaScript expression for each element e that a selector finds.
func (b *tab) each(selector, expression string) []string {
	b.t.Helper()
	values, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]string](
		fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => String(%s))", selector, expression)))
	if err != nil {
		b.t.Fatal(err)
	}
	return values
}

func (b *tab) expect(selector, expression string, want ...string) {
	b.t.Helper()
	if got := b.each(selector, expression); !slices.Equal(got, want) {
		b.t.Errorf("%s: got %q, want %q", selector, got, want)
	}
}

// expectLegible checks, with the browser's own fonts, that no text of a picture is cut off or covers another.
func (b *tab) expectLegible() {
	b.t.Helper()
	faults := b.each("svg", `[...e.querySelectorAll('text')].flatMap((text, _, all) => {
		const a = text.getBoundingClientRect(), page = e.getBoundingClientRect(), slack = 2;
		const covers = b => a.left < b.right && b.left < a.right && a.top + slack < b.bottom && b.top + slack < a.bottom;
		const cut = a.left < page.left - 1 || a.right > page.right + 1 || a.top < page.top - 1 || a.bottom > page.bottom + 1;
		return cut || all.some(other => other != text && covers(other.getBoundingClientRect())) ? [text.textContent] : [];
	})`)
	if len(faults) == 0 || strings.Join(faults, "") != "" {
		b.t.Errorf("by picture, these texts are cut off or overlap: %q", faults)
	}
}

// plant returns a tree of 240 components with long names, in 60 groups.
func plant() string {
	var components, groups, trains []string
	for g := range 60 {
		var members, down []string
		for k := range 4 {
			name := fmt.Sprintf("MAIN_COOLING_WATER_PUMP_%d_%d", g, k)
			components, members, down = append(components, fmt.Sprintf("%s: {down: %de-4}", name, g+1)), append(members, name), append(down, name+"=down")
		}
		groups, trains = append(groups, "["+strings.Join(members, ", ")+"]"), append(trains, "atleast(3, "+strings.Join(down, ", ")+")")
	}
	return fmt.Sprintf("components: {%s}\ndependent: [%s]\nfailure: (%s) or (%s)\ntarget: 0.5",
		strings.Join(components, ", "), strings.Join(groups, ", "), strings.Join(trains[:10], " or "), strings.Join(trains[10:], " or "))
}

func TestALargeTreePrintsOnSixPages(t *testing.T) {
	b := open(t, written(t, solved(t, testmodel.Parse(t, plant()))))
	b.expectLegible()
	pdf, err := chromedp.Run(b.ctx, chromedp.PrintToPDF())
	testmodel.NoError(t, err)
	if pages := bytes.Count(pdf, []byte("/Type /Page\n")); pages < 3 || pages > 6 {
		t.Errorf("%d pages", pages)
	}
}

func TestPageInChromium(t *testing.T) {
	r := solved(t, testmodel.Parse(t, hostile))
	r.Files = []File{{`"><b>.yaml`, []byte(hostile)}}
	b := open(t, written(t, r))

	b.expect("h1", "e.innerText", "</title><script>console.error(1)</script>")
	b.expect("script, img, b", "e.outerHTML")
	b.expect(".banner strong", "e.innerText", "Target missed")
	b.expect("#conclusion .value", "e.innerText", "1", "0.902", "0.7")
	b.expect("#gains td:last-child", "e.textContent", "0.7", "0.5", "0.6", "0.7")
	b.expect("#path tr:last-child td:last-child", "e.textContent", "0.7", "1")
	b.expect("svg", "e.getBoundingClientRect().height > 50", "true", "true", "true", "true")
	b.expect("details[open]", "e.id")
	b.expect("html", "e.scrollWidth <= e.clientWidth", "true")
	// 0.902 lies 0.098/0.3 of the way along the bar from the best case, 1, to the worst, 0.7.
	b.expect("#conclusion svg", "(([bar, mark]) => ((mark.x + mark.width/2 - bar.x) / bar.width).toFixed(2))"+
		"([...e.querySelectorAll('path')].map(p => p.getBBox()))", "0.33")
	b.expectLegible()

	var files [][]byte
	for _, url := range b.each("a[download]", "e.href") {
		_, encoded, _ := strings.Cut(url, ",")
		data, err := base64.StdEncoding.DecodeString(encoded)
		testmodel.NoError(t, err)
		files = append(files, data)
	}
	checkDownloads(t, files)

	// One message of our own shows that the console is being heard.
	b.each("html", "console.log('done')")
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.messages) != 1 || !slices.Equal(b.requests, []string{"report.html"}) {
		t.Errorf("the page logged %q and asked for %q", b.messages, b.requests)
	}
}

func checkDownloads(t *testing.T, files [][]byte) {
	t.Helper()
	if len(files) != 2 {
		t.Fatalf("%d downloads, want the model and the certificate", len(files))
	}
	m, err := model.Parse("model.yaml", files[0])
	testmodel.NoError(t, err)
	certificate, err := verify.ReadCertificate(m, certificateName, bytes.NewReader(files[1]))
	testmodel.NoError(t, err)
	if err := verify.Bounds(t.Context(), m, certificate); err != nil {
		t.Error(err)
	}
}
