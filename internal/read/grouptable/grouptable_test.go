package grouptable

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
)

const tree = `<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><and><basic-event name="a"/><basic-event name="b"/><basic-event name="c"/><basic-event name="d"/></and></define-gate>
</define-fault-tree><model-data>
<define-basic-event name="a"><label>PMP-A</label><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><label>PMP-B</label><float value="0.1"/></define-basic-event>
<define-basic-event name="c"><label>A valve</label><float value="0.1"/></define-basic-event>
<define-basic-event name="d"><label>A valve</label><float value="0.1"/></define-basic-event>
</model-data></opsa-mef>`

// groupsOf returns the groups that a table gives the tree, after a change of beta, or the error.
func groupsOf(text string) string {
	table, err := Read(context.Background(), input.File{Name: "g.csv", Data: []byte(text)})
	if err != nil {
		return err.Error()
	}
	p, err := modelfile.Parse([]input.File{{Name: "t.xml", Data: []byte(tree)}}, modelfile.Options{Groups: modelfile.Grouping{Table: table}})
	if err == nil {
		p, err = p.WithParameters(problem.Settings{problem.Beta: big.NewRat(1, 2)})
	}
	if err != nil {
		return err.Error()
	}
	var groups []string
	for g, group := range p.Groups {
		groups = append(groups, fmt.Sprint(group.Name, group.Members, p.BetaOf(g)))
	}
	return strings.Join(groups, ", ")
}

func TestTables(t *testing.T) {
	for text, want := range map[string]string{
		"event,group\nb,P\na,P\nc,V\nd,V":                                          "P[0 1] 1/2, V[2 3] 1/2",
		"Our groups\n\nBeta;Group;Basic event;Why\n0,1;P;pmp-a;\n;p;B;x\n10%;P;a;": "P[0 1] 1/10",
		"event,group\nA  valve,V\na,P":                                             "V[2 3] 1/2",
		"event,group\na,P\nc,none\nd,None\nb,P":                                    "P[0 1] 1/2",
		"event,group\na,P\nPMP-C,P":                                                `g.csv:3:1: "PMP-C" is not a known name or label of an event; did you mean "PMP-A"?`,
		"event,group\na,P\nPMP-A,Q":                                                `g.csv:3:1: "PMP-A" is in two groups, here and on line 2`,
		"event,group\na,P\nb,P\nPMP-C,":                                            `g.csv:4:1: "PMP-C" is not a known name or label of an event`,
		"event,group\ntop,P":                                                       `g.csv:2:1: "top" is an event, where a component is needed`,
		"event,group\na,P\nb,\nc,V\nd,":                                            `g.csv:3:1: "b" has no group, and each group is named only once`,
		"event,group,beta\na,P,0.1\nb,P,0.2":                                       `g.csv:3:3: the group "P" has the beta 0.2 here, and 0.1 above`,
		"event,group,beta\na,P,5":                                                  "g.csv:2:3: beta must be from 0 to 1, not 5",
		"event,group,beta (%)\na,P,0.5\nb,P,-":                                     "P[0 1] 1/200",
		"event,group,Beta in %\na,P,1\nb,P,1":                                      "P[0 1] 1/100",
		"event,group\na,#REF!\nb,#REF!":                                            `g.csv:2:2: the cell under "group" holds "#REF!"`,
		"event,group\na,=A1\nb,=A1":                                                "=A1[0 1] 1/2",
		"event,grup\na,P":                                                          `g.csv:1: the table has no column "group"`,
		"event,group\n,P\na,P":                                                     "g.csv:2:1: the row names no event",
		"event,group":                                                              "g.csv:1: the table has no groups",
	} {
		if got := groupsOf(text); got != want && !strings.HasPrefix(got, want+";") {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestGroupOfOneRowIsTold(t *testing.T) {
	text := "event,group\na,pumps\nb,pumps.\nA valve,valves"
	table, err := Read(context.Background(), input.File{Name: "g.csv", Data: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	p, err := modelfile.Parse([]input.File{{Name: "t.xml", Data: []byte(tree)}}, modelfile.Options{Groups: modelfile.Grouping{Table: table}})
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(p.Notices, "\n"); !strings.Contains(got, `check the spelling of "pumps", "pumps.".`) {
		t.Errorf("got %q", got)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("event,group,beta\na,P,0.1\nPMP-B,P,\nc,\n")
	f.Fuzz(func(t *testing.T, text string) {
		if got := groupsOf(text); strings.ContainsRune(got, 0) {
			t.Errorf("got %q", got)
		}
	})
}
