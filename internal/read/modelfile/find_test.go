package modelfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestFindModels(t *testing.T) {
	files := fstest.MapFS{}
	for _, name := range []string{"b.yaml", "a.YML", "notes.txt", "odd[1].json", "sub/c.xml", "sub/deep/d.yaml", ".git/e.yaml", ".f.yaml", "empty/g.csv"} {
		files[name] = &fstest.MapFile{}
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", files); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{
		".":                     "a.YML b.yaml odd[1].json sub/c.xml sub/deep/d.yaml",
		"notes.txt -":           "notes.txt -",
		"odd[1].json":           "odd[1].json",
		"b.yaml absent.yaml":    "b.yaml absent.yaml",
		"**/*.yaml":             "b.yaml sub/deep/d.yaml",
		"s*":                    "sub/c.xml sub/deep/d.yaml",
		"./sub/deep/d.yaml sub": "./sub/deep/d.yaml sub/c.xml",
	} {
		paths, err := FindModels(strings.Fields(args))
		if got := filepath.ToSlash(strings.Join(paths, " ")); err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", args, got, err, want)
		}
	}
	for _, arg := range []string{"empty", "*.none"} {
		if _, err := FindModels([]string{"b.yaml", arg}); !errors.Is(err, ErrNoModels) {
			t.Errorf("%s gives %v", arg, err)
		}
	}
	if _, err := FindModels([]string{"absent.yaml"}); err == nil || !strings.HasPrefix(err.Error(), "absent.yaml: ") {
		t.Errorf("a missing file gives %v", err)
	}
}
