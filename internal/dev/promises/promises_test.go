// Package promises tests what the project promises as a whole: that released programs still
// compile, and that docs/proof.md lists all the code that must be trusted.
package promises

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

var update = flag.Bool("update", false, "rewrite the counts in docs/proof.md")

func goTool(t *testing.T, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir = testmodel.Path("..")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, out)
	}
	return string(out)
}

func TestReleasedProgramsCompile(t *testing.T) {
	for _, program := range testmodel.Files(t, "released/*.go") {
		goTool(t, "build", "-o", os.DevNull, "./testdata/released/"+filepath.Base(program))
	}
}

// lines counts the lines of a package without its tests.
func lines(t *testing.T, folder string) (count int) {
	t.Helper()
	for _, file := range testmodel.Files(t, filepath.Join("..", folder, "*.go")) {
		if text, _ := os.ReadFile(file); !strings.HasSuffix(file, "_test.go") {
			count += strings.Count(string(text), "\n")
		}
	}
	return count
}

func TestTheListOfTrustedCodeIsTrue(t *testing.T) {
	page := testmodel.Path("..", "docs", "proof.md")
	text, err := os.ReadFile(page)
	testmodel.NoError(t, err)
	listed, row := map[string]bool{"internal/solve/varorder": true}, regexp.MustCompile("(?m)^(\\| [^|]+ \\| (`[^|]+) \\| )[0-9,]+ \\|")
	counted := row.ReplaceAllStringFunc(string(text), func(line string) string {
		cells, total := row.FindStringSubmatch(line), 0
		for folder := range strings.SplitSeq(strings.ReplaceAll(cells[2], "`", ""), ", ") {
			if strings.Contains(folder, "/") {
				folder = "internal/" + folder
			}
			listed[folder], total = true, total+lines(t, folder)
		}
		return fmt.Sprintf("%s%s |", cells[1], number.Grouped((total+50)/100*100))
	})
	if *update {
		err = os.WriteFile(page, []byte(counted), 0o666)
	} else if counted != string(text) {
		t.Error("the counts in docs/proof.md are out of date; run this test with -update")
	}
	testmodel.NoError(t, err)
	for _, file := range regexp.MustCompile("`(task/[a-z/]+\\.go)`").FindAllStringSubmatch(string(text), -1) {
		if _, err := os.Stat(testmodel.Path("..", "internal", file[1])); err != nil {
			t.Errorf("docs/proof.md names a file that is gone: %v", err)
		}
	}
	for path := range strings.FieldsSeq(goTool(t, "list", "-deps", "./verify", "./internal/proof/...")) {
		if folder, ours := strings.CutPrefix(path, "github.com/relbound/relbound/"); ours && !listed[folder] {
			t.Errorf("a check depends on %s, which docs/proof.md does not list", folder)
		}
	}
}
