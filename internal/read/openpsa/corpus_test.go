package openpsa

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// corpus returns the files of a folder of the reference corpus, by name.
func corpus(t testing.TB, folder string) map[string]input.File {
	t.Helper()
	root := os.Getenv("RELBOUND_CORPUS")
	if root == "" {
		t.Skip("RELBOUND_CORPUS is not set")
	}
	entries, err := os.ReadDir(filepath.Join(root, folder))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]input.File{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(root, folder, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		files[entry.Name()] = input.File{Name: entry.Name(), Data: data}
	}
	return files
}

func TestCorpusHasTheListedEvents(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 4 MB of XML")
	}
	for _, folder := range []string{"aralia", "reactor"} {
		files := corpus(t, folder)
		for _, line := range strings.Split(strings.TrimSpace(string(files["answers.tsv"].Data)), "\n")[1:] {
			fields := strings.Split(line, "\t")
			file, top, events := fields[0], strings.TrimPrefix(fields[1], "-"), fields[2]
			tree, err := Reader{}.Read([]input.File{files[file]}, reader.Options{Top: top})
			if err != nil {
				t.Error(err)
			} else if got := strconv.Itoa(len(tree.Components)); got != events {
				t.Errorf("%s %s has %s basic events, want %s", file, top, got, events)
			}
		}
	}
}

func BenchmarkReadAralia(b *testing.B) {
	files := corpus(b, "aralia")
	for b.Loop() {
		for name, file := range files {
			if filepath.Ext(name) != ".xml" {
				continue
			}
			if _, err := (Reader{}).Read([]input.File{file}, reader.Options{}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
