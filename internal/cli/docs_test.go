package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

// ellipsis, alone on a line of an example's output, stands for any number of lines.
const ellipsis = "..."

// example is one "$ command" of a console block, with the output that the page shows for it.
type example struct {
	command  string
	from, to int // the output is lines[from:to] of the page
}

// TestDocs runs the commands in the console blocks of the README and the docs. Those of one page
// run in order, in a scratch folder that holds a copy of testdata. With -update, it rewrites the
// outputs that differ.
func TestDocs(t *testing.T) {
	if testing.Short() {
		t.Skip("the scripts cover the same commands")
	}
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples are written for a Unix shell")
	}
	for _, page := range testmodel.Pages(t) {
		t.Run(filepath.Base(filepath.Dir(page))+"/"+strings.TrimSuffix(filepath.Base(page), ".md"), func(t *testing.T) {
			t.Parallel()
			checkPage(t, page)
		})
	}
}

func checkPage(t *testing.T, page string) {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	lines := splitLines(string(text))
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS("../../testdata")); err != nil {
		t.Fatal(err)
	}
	var rewritten []string
	copied, status := 0, 0
	for _, e := range examples(lines) {
		var got []string
		got, status = runExample(t, folder, e.command, status)
		switch want := lines[e.from:e.to]; {
		case matches(want, got):
			if status == int(command.ExitBadInput) && !strings.Contains(strings.Join(want, "\n"), "relbound: ") {
				t.Errorf("%s:%d: $ %s\nfails where the page skips:\n%s", page, e.from, e.command, strings.Join(got, "\n"))
			}
		case *update:
			rewritten, copied = slices.Concat(rewritten, lines[copied:e.from], refit(want, got)), e.to
		default:
			t.Errorf("%s:%d: $ %s\nprints:\n%s\n\nThe page has:\n%s\n\nIf the page is out of date, run this test with -update.",
				page, e.from, e.command, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
	if rewritten != nil {
		if err := os.WriteFile(page, []byte(strings.Join(append(rewritten, lines[copied:]...), "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func splitLines(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimRight(line, " \r\n"))
	}
	return lines
}

func examples(lines []string) []example {
	var found []example
	for i := 0; i < len(lines); i++ {
		if lines[i] != "```console" {
			continue
		}
		for i++; i < len(lines) && lines[i] != "```"; {
			e := example{command: strings.TrimPrefix(lines[i], "$ ")}
			for i++; strings.HasSuffix(e.command, `\`); i++ {
				e.command += "\n" + lines[i]
			}
			for e.from = i; i < len(lines) && lines[i] != "```" && !strings.HasPrefix(lines[i], "$ "); {
				i++
			}
			for e.to = i; e.to > e.from && lines[e.to-1] == ""; {
				e.to--
			}
			found = append(found, e)
		}
	}
	return found
}

// runExample returns both streams of a command as a terminal would show them, and its exit code.
// The command sees the previous code as $?.
func runExample(t *testing.T, folder, command string, previous int) (lines []string, status int) {
	command = strings.ReplaceAll(command, "go run ./cmd/relbound", "relbound")
	shell := exec.CommandContext(t.Context(), "sh", "-c", fmt.Sprintf("(exit %d); %s", previous, command))
	shell.Dir, shell.Env = folder, append(os.Environ(), "COLUMNS=")
	out, err := shell.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	lines = splitLines(string(out))
	for _, line := range lines {
		if strings.HasPrefix(line, "sh: ") && strings.HasSuffix(line, "not found") && os.Getenv("CI") != "true" {
			t.Skip(line)
		}
	}
	return lines, shell.ProcessState.ExitCode()
}

func matches(want, got []string) bool {
	skip := slices.Index(want, ellipsis)
	if skip < 0 {
		return slices.Equal(want, got)
	}
	if len(got) < skip || !slices.Equal(want[:skip], got[:skip]) {
		return false
	}
	for resume := skip; resume <= len(got); resume++ {
		if matches(want[skip+1:], got[resume:]) {
			return true
		}
	}
	return false
}

// refit cuts got to the shape of want: as many lines before the first ellipsis and after the
// last, and between two of them as many from the line that began the excerpt, if it is still there.
func refit(want, got []string) []string {
	skip := slices.Index(want, ellipsis)
	if skip < 0 || skip >= len(got) {
		return got
	}
	head, rest, got := append(slices.Clone(got[:skip]), ellipsis), want[skip+1:], got[skip:]
	if !slices.Contains(rest, ellipsis) {
		return append(head, got[max(0, len(got)-len(rest)):]...)
	}
	if start := slices.Index(got, rest[0]); start >= 0 {
		got = got[start:]
	}
	return append(head, refit(rest, got)...)
}

func TestEllipsisSkipsLinesAndNothingElse(t *testing.T) {
	got := []string{"a", "b", "c", "d"}
	for _, test := range []struct {
		want, refitted string
	}{
		{"a b c d", ""},
		{"a ... d", ""},
		{"... b ...", ""},
		{"a b ... c d", ""},
		{"a b c", "a b c d"},
		{"x ... y", "a ... d"},
		{"... c", "... d"},
		{"... b x ...", "... b c ..."},
	} {
		want := strings.Fields(test.want)
		if matches(want, got) != (test.refitted == "") {
			t.Errorf("matches(%q) = %v", want, matches(want, got))
		}
		if refitted := strings.Join(refit(want, got), " "); test.refitted != "" && refitted != test.refitted {
			t.Errorf("refit(%q) = %q, want %q", want, refitted, test.refitted)
		}
	}
}
