package promises

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
)

var (
	codeBlock   = regexp.MustCompile("(?ms)^```.*?^```$")
	link        = regexp.MustCompile(`\]\(([^)#\s]*)(?:#([^)\s]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func read(t *testing.T, file string) string {
	t.Helper()
	text, err := os.ReadFile(file)
	testmodel.NoError(t, err)
	return string(text)
}

// prose returns a page without its code blocks, in which # and ]( mean other things.
func prose(t *testing.T, page string) string {
	t.Helper()
	return codeBlock.ReplaceAllString(read(t, page), "")
}

// anchors names the headings of a page as GitHub does.
func anchors(t *testing.T, page string) (names []string) {
	t.Helper()
	for _, match := range heading.FindAllStringSubmatch(prose(t, page), -1) {
		names = append(names, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}

func TestEveryLinkOfTheManualResolves(t *testing.T) {
	for _, page := range testmodel.Pages(t) {
		for _, match := range link.FindAllStringSubmatch(prose(t, page), -1) {
			file, anchor, target := match[1], match[2], page
			if strings.Contains(file, "://") {
				continue
			}
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}

func TestTheIndexListsEveryPage(t *testing.T) {
	docs := testmodel.Path("..", "docs")
	index := prose(t, filepath.Join(docs, "README.md"))
	for _, page := range testmodel.Pages(t) {
		name, err := filepath.Rel(docs, page)
		testmodel.NoError(t, err)
		if filepath.Base(page) != "README.md" && !strings.Contains(index, "]("+filepath.ToSlash(name)+")") {
			t.Errorf("docs/README.md does not link to %s", name)
		}
	}
}

func TestTheGuidesGoProgramPrintsWhatThePageSays(t *testing.T) {
	page := read(t, testmodel.Path("..", "docs", "guide", "go-and-python.md"))
	match := regexp.MustCompile("(?s)```go\n(.*?)```\n\nIt prints `(.*?)`").FindStringSubmatch(page)
	if match == nil {
		t.Fatal("the page has no program with its output")
	}
	program := filepath.Join(t.TempDir(), "main.go")
	testmodel.NoError(t, os.WriteFile(program, []byte(match[1]), 0o666))
	if got := strings.TrimSpace(goTool(t, "run", program)); got != match[2] {
		t.Errorf("the program prints %q, and the page says %q", got, match[2])
	}
}
