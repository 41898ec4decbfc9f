package openpsa

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// readFolder writes the files, and reads those that are named.
func readFolder(t *testing.T, folder string, texts map[string]string, named ...string) (*reader.Model, error) {
	t.Helper()
	for name, text := range texts {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	var files []input.File
	for _, name := range named {
		files = append(files, input.File{Name: filepath.Join(folder, name), Data: []byte(texts[name])})
	}
	return Reader{}.Read(files, reader.Options{})
}

func TestIncludes(t *testing.T) {
	texts := map[string]string{
		"data.xml": model(abc), "sub dir/data.xml": abc, "sub dir/outer.xml": model(`<include file="../data.xml"/>`),
		"or.xml": tag("or", "", ref("a"), ref("b")), "both.xml": model(defineGate("other", ref("c")), abc),
	}
	top := defineGate("top", tag("and", "", `<include file="or.xml"/>`, `<include file="or.xml"/>`))
	for _, c := range [][]string{
		{`<include file="data.xml"/>`, "m.xml"},
		{`<include file="data.xml"/>`, "m.xml", "data.xml"},
		{`<xi:include href="./data.xml" xpointer="xpointer(/opsa-mef/*)"/>`, "data.xml", "m.xml"},
		{`<xi:include href="sub%20dir/data.xml"><xi:fallback/></xi:include>`, "m.xml"},
		{`<include file="sub dir\outer.xml"/><include file="data.xml"/>`, "m.xml"},
		{`<model-data><xi:include href="both.xml" xpointer="xpointer(/opsa-mef/model-data/*)"/></model-data>`, "m.xml"},
	} {
		texts["m.xml"] = model(top, c[0])
		if tree, err := readFolder(t, t.TempDir(), texts, c[1:]...); err != nil || marginals(tree) != "a=1/10 b=1/5" || len(tree.Files) < 3 {
			t.Errorf("%q: got %v, %v", c, tree, err)
		}
	}
}

func TestBadIncludes(t *testing.T) {
	folder := t.TempDir()
	texts := map[string]string{"data.xml": model(abc), "in/data.xml": model(abc), "in/bad.xml": model("<what/>")}
	cases := map[string]string{
		`<include file="../data.xml"/>`:                               "not a file in or below the model's folder",
		`<include file="` + filepath.Join(folder, "data.xml") + `"/>`: "not a file in or below the model's folder",
		`<xi:include href="file:data.xml"/>`:                          "not a file in or below the model's folder",
		`<include file="m.xml"/>`:                                     "include itself",
		`<include/>`:                                                  "names no file",
		`<include file="bad.xml"/>`:                                   "bad.xml:2:1: <what> is not an Open-PSA definition",
		`<xi:include href="data.xml" parse="text"/>`:                  "only XML",
		`<xi:include href="data.xml" xpointer="xpointer(//*[1])"/>`:   "not supported",
		`<xi:include href="data.xml" xpointer="xpointer(/other/*)"/>`: "selects nothing",
	}
	if os.Mkdir(filepath.Join(folder, "in"), 0o700) == nil && os.Symlink(folder, filepath.Join(folder, "in", "link")) == nil {
		cases[`<include file="link/data.xml"/>`] = "not a file in or below the model's folder"
	}
	for include, want := range cases {
		texts["in/m.xml"] = model(defineGate("top", ref("a")), include)
		if _, err := readFolder(t, folder, texts, "in/m.xml"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", include, err, want)
		}
	}
}

func TestIncludesThatMultiplyAreRefused(t *testing.T) {
	texts := map[string]string{"m.xml": model(defineGate("top", `<include file="9.xml"/>`), abc), "0.xml": ref("a")}
	for i := range 9 {
		texts[fmt.Sprint(i+1, ".xml")] = tag("or", "", strings.Repeat(fmt.Sprintf(`<include file="%d.xml"/>`, i), 10))
	}
	if _, err := readFolder(t, t.TempDir(), texts, "m.xml"); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
