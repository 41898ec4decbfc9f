package starter

import (
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/regress"
)

func TestExamplesGiveWhatTheyExpect(t *testing.T) {
	if len(All()) == 0 {
		t.Fatal("there are no examples")
	}
	for _, e := range All() {
		options := regress.Options{Read: modelfile.Options{Stdin: strings.NewReader(e.Text)}}
		if outcome := regress.Check(t.Context(), "-", options); outcome.Verdict != regress.Passed {
			t.Errorf("%s: %s: %q", e.Name, outcome.Verdict, outcome.Lines())
		}
		if !strings.HasPrefix(e.Text, "# "+e.Summary()+"\n") {
			t.Errorf("%s does not begin with its summary", e.Name)
		}
	}
}
