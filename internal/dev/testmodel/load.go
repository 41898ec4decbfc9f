// Package testmodel gives tests their models: the sample files, text written in place, and
// seeded random ones. Only tests may import it.
package testmodel

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/relbound/relbound/model"
)

// Parse returns the model that text describes, or ends the test.
func Parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("model.yaml", []byte(text))
	if err != nil {
		t.Fatalf("%v, in\n%s", err, text)
	}
	return m
}

// Load returns the model in these files, or ends the test.
func Load(t testing.TB, files ...string) *model.Model {
	t.Helper()
	m, err := model.Load(files...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Case returns the model testdata/cases/NAME.yaml, or ends the test.
func Case(t testing.TB, name string) *model.Model {
	t.Helper()
	return Load(t, Path("cases", name+".yaml"))
}

// Bench returns the model testdata/bench/NAME.yaml, or ends the test.
func Bench(t testing.TB, name string) *model.Model {
	t.Helper()
	return Load(t, Path("bench", name+".yaml"))
}

// Files returns the files that a pattern such as "cases/*.yaml" matches under testdata.
// It ends the test if there are none, so that a loop over them cannot pass by being empty.
func Files(t testing.TB, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob(Path(pattern))
	if len(files) == 0 {
		t.Fatalf("no file matches %s (%v)", Path(pattern), err)
	}
	return files
}

// Pages returns the README and every page of the manual.
func Pages(t testing.TB) []string {
	t.Helper()
	return slices.Concat(Files(t, "../README.md"), Files(t, "../docs/*.md"), Files(t, "../docs/*/*.md"))
}

// Path returns the path of a file under the module's testdata, from any of its packages.
func Path(elements ...string) string {
	// A test runs in the folder of its package, some way below the one that holds go.mod.
	root := "."
	for range 8 {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
		root = filepath.Join(root, "..")
	}
	return filepath.Join(root, "testdata", filepath.Join(elements...))
}

// NoError ends a test at an error that it did not expect.
func NoError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
