package modelfile

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

var update = flag.Bool("update", false, "rewrite the messages in testdata/errors.txt")

// TestErrors reads testdata/errors.txt, in which blank lines separate the cases. Each is a model,
// and after "! " the message that it must get. A line "@two" stands for two components.
func TestErrors(t *testing.T) {
	const path = "testdata/errors.txt"
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	cases := strings.Split(strings.TrimSpace(string(data)), "\n\n")
	for k, c := range cases {
		text, want, _ := strings.Cut(c, "\n! ")
		_, err := parse(strings.Replace(text, "@two", "components: {A: 0.9, B: 0.8}", 1), Options{})
		if err == nil {
			t.Fatalf("no error in\n%s", text)
		}
		got := strings.TrimPrefix(err.Error(), "testdata/")
		if got = strings.ReplaceAll(got, `testdata\\`, "testdata/"); got != want && !*update {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
		cases[k] = text + "\n! " + got
	}
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(cases, "\n\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestErrorsOfOptions(t *testing.T) {
	for want, options := range map[string]Options{
		`--event: "Q" is not a known component or event; use one of "A"`: {Event: "A or Q"},
		"m.yaml: --group-by matches no label and no name":                {Groups: Grouping{By: regexp.MustCompile("^pump")}},
		"m.yaml: --groups ccf takes the common-cause groups":             {Groups: Grouping{CommonCauses: true}},
		"--node-up is for a network file":                                {Network: reader.Network{NodeUp: "0.9"}},
		"--top names a gate of a fault tree":                             {Top: "G"},
		"the mission time cannot be negative, and is -1":                 {Time: number.Int(-1)},
	} {
		if _, err := parse("components: {A: 0.9}\nsystem: A", options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for want, files := range map[string][]input.File{
		"no model was given": nil,
		"a.yaml: only fault trees in other formats can form one model together": {{Name: "b.xml"}, {Name: "a.yaml"}},
	} {
		if _, err := Parse(files, Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
