package batch

import (
	"strings"
	"testing"
)

func TestBareNamesThatMayMeanTheOtherState(t *testing.T) {
	const refused, noted = "write A=down or A=up", "alone sets"
	of := func(marginal string) string { return "components: {A: " + marginal + "}\nsystem: A" }
	for _, c := range []struct{ model, table, vary, err, notice string }{
		{model: of("{down: 0.002}"), vary: "a=1:0:0.25", err: refused},
		{model: of("{DOWN: [0.001, 0.002]}"), vary: "P(A)=0.1:0.1:1", err: refused},
		{model: of("{up: rest, down: 1%}"), table: "A\n0.99\n2%\n", err: refused},
		{model: of("{down: 0.002}"), vary: "A=0.5:1:0.1", notice: noted},
		{model: of("{down: 0.9}"), vary: "A=0.1:0.2:0.1", notice: noted},
		{model: of("{down: 0.002}"), vary: "A=up=0:1:1"},
		{model: of("{down: 0.002}"), vary: "A=failed=0:1:1"},
		{model: of("0.998"), table: "A\n0.001\n0.002\n", notice: noted},
		{model: of("0.998"), vary: "A=0:1:0.5"},
		{model: tree, vary: "e=0.99:0.99:1", notice: noted},
		{model: tree, vary: "e=0.01:0.01:1"},
	} {
		s, err := sweep(t, c.model, c.table, strings.Fields(c.vary)...)
		if err != nil || c.err != "" {
			if err == nil || c.err == "" || !strings.Contains(err.Error(), c.err) {
				t.Errorf("%+v: the error is %v", c, err)
			}
		} else if notices := strings.Join(s.Notices(), " "); (notices == "") != (c.notice == "") || !strings.Contains(notices, c.notice) {
			t.Errorf("%+v: the notices are %q", c, notices)
		}
	}
}
