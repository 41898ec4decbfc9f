package openpsa

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/reader"
)

func collect(formula string) string { return tag("collect-formula", "", formula) }

func weigh(expression string) string { return tag("collect-expression", "", expand(expression)) }

func end(sequence string) string { return named("sequence", sequence) }

// fork has the states s0, s1 and so on.
func fork(event string, paths ...string) string {
	for k := range paths {
		paths[k] = tag("path", fmt.Sprintf(`state="s%d"`, k), paths[k])
	}
	return tag("fork", `functional-event="`+event+`"`, paths...)
}

func set(kind, name, direction, to string) string {
	return tag("set-"+kind, `name="`+name+`" direction="`+direction+`"`, to)
}

func treeNamed(name, initial string, more ...string) string {
	return named("define-event-tree", name, named("define-functional-event", "F"), named("define-sequence", "S"),
		named("define-sequence", "R"), strings.Join(more, ""), tag("initial-state", "", initial))
}

// plantWith has the initiator I, and the gate g, which is b if the house event h is set and else a.
func plantWith(parts ...string) string {
	return model(append(parts, `<define-initiating-event name="I" event-tree="T"/>`, abc, named("define-house-event", "h"),
		named("define-parameter", "p", float("0.5")), named("define-basic-event", "d", expand("$p")),
		defineGate("g", tag("or", "", tag("and", "", ref("h"), ref("b")), tag("and", "", tag("not", "", ref("h")), ref("a")))))...)
}

// expectation sums a quantity over all points, under independence.
func expectation(m *reader.Model, q problem.NamedQuantity) string {
	sum, x := new(big.Rat), make([]uint16, len(m.Components))
	e := m.Circuit.Evaluator(problem.Roots(q.Terms)...)
	for bits := range 1 << len(x) {
		mass := number.Int(1)
		for i := range x {
			x[i] = uint16(bits >> i & 1)
			mass.Mul(mass, m.Components[i].Lo[x[i]])
		}
		e.At(x)
		for _, term := range q.Terms {
			if e.Holds(term.When) {
				sum.Add(sum, number.Mul(mass, term.Gives))
			}
		}
	}
	return number.Plain(sum)
}

const on = "<true/>"

var (
	takeG   = collect(ref("g"))
	splitA  = fork("F", collect(tag("not", "", ref("a")))+end("R"), collect(ref("a"))+end("S"))
	wasS1   = `<test-functional-event name="F" state="s1"/>`
	toLater = named("define-sequence", "L", named("event-tree", "U"))

	// plants gives the probability of the sequence S.
	plants = map[string]string{
		plantWith(treeNamed("T", splitA)): "0.1",
		plantWith(treeNamed("T", collect(tag("not", "", ref("g")))+collect(ref("b"))+end("S"))):                                                 "0.18",
		plantWith(treeNamed("T", fork("F", collect(ref("a"))+end("S"), collect(ref("b"))+end("S")))):                                            "0.28",
		plantWith(treeNamed("T", takeG+set("house-event", "h", "forward", on)+takeG+end("S"))):                                                  "0.02",
		plantWith(treeNamed("T", fork("F", set("house-event", "h", "forward", on)+end("R"), takeG+end("S")))):                                   "0.1",
		plantWith(treeNamed("T", takeG+set("house-event", "h", "backward", on)+end("S"))):                                                       "0.2",
		plantWith(treeNamed("T", set("house-event", "h", "backward", on)+takeG+end("S"))):                                                       "0.1",
		plantWith(treeNamed("T", takeG+set("house-event", "h", "both", `<bool value="true"/>`)+takeG+end("S"))):                                 "0.2",
		plantWith(treeNamed("T", takeG+set("gate", "g", "forward", ref("c"))+takeG+end("S"))):                                                   "0.03",
		plantWith(treeNamed("T", set("basic-event", "a", "forward", float("0.7"))+takeG+end("S"))):                                              "0.7",
		plantWith(treeNamed("T", set("parameter", "p", "forward", expand("(div $p 2)"))+collect(ref("d"))+end("S"))):                            "0.25",
		plantWith(treeNamed("T", weigh("$p")+set("parameter", "p", "forward", float("0.1"))+weigh("$p")+end("S"))):                              "0.05",
		plantWith(treeNamed("T", fork("F", weigh("0.25")+end("S"), weigh("0.25")+end("S"), weigh("0.5")+end("R")))):                             "0.5",
		plantWith(treeNamed("T", weigh("0.5")+fork("F", collect(ref("a"))+end("S"), collect(ref("b"))+end("S")))):                               "0.14",
		plantWith(treeNamed("T", tag("if", "", named("test-initiating-event", "I"), takeG, weigh("0"))+end("S"))):                               "0.1",
		plantWith(treeNamed("T", named("rule", "r")+end("S")), named("define-rule", "r", tag("block", "", takeG))):                              "0.1",
		plantWith(treeNamed("T", fork("F", end("R"), named("branch", "B")), named("define-branch", "B", tag("if", "", wasS1, takeG)+end("S")))): "0.1",
		plantWith(treeNamed("T", set("house-event", "h", "forward", on)+collect(ref("c"))+end("L"), toLater), treeNamed("U", takeG+end("S"))):   "0.06",
	}
)

func TestInstructions(t *testing.T) {
	for text, want := range plants {
		m, err := read(reader.Options{Sequences: []string{"S"}}, text)
		if err != nil {
			t.Errorf("%s\n%v", text, err)
		} else if got := expectation(m, m.Quantities[0]); got != want {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

var twoInitiators = plantWith(
	treeNamed("T", fork("F", collect(ref("a"))+end("S"), collect(ref("b"))+end("L")), toLater), treeNamed("U", collect(ref("c"))+end("S")),
	named("define-initiating-event", "J", named("basic-event", "a")), named("define-initiating-event", "K", named("parameter", "p")),
	tag("define-initiating-event-group", `name="both" event-tree="V"`, named("initiating-event", "J"), named("initiating-event", "K")),
	treeNamed("V", splitA), treeNamed("alone", weigh("0.3")+end("S")),
	named("define-consequence", "early", named("initiating-event", "I"), end("T.S")),
	named("define-consequence", "late", named("initiating-event", "I"), end("U.S")),
	named("define-consequence-group", "melt", named("consequence", "early"), named("consequence", "late")))

func TestAllSequences(t *testing.T) {
	m := mustRead(t, reader.Options{AllSequences: true}, twoInitiators)
	var got []string
	for _, q := range m.Quantities {
		got = append(got, fmt.Sprint(q.Initiator, " ", q.Sequence, " ", q.Frequency, " ", expectation(m, q)))
	}
	const want = "J S 1/10 1, J R 1/10 0, K S 1/2 0.1, K R 1/2 0.9, I T.S <nil> 0.1, I U.S <nil> 0.06, alone S <nil> 0.3"
	if strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestAnInitiatorInTheFaultTreesMayOccurSeveralTimesAYear(t *testing.T) {
	text := model(tag("define-initiating-event", `name="I" event-tree="T"`, named("basic-event", "trip")), abc,
		named("define-basic-event", "trip", float("2.5")), treeNamed("T", collect(tag("and", "", ref("trip"), ref("b")))+end("S")))
	m := mustRead(t, reader.Options{Sequences: []string{"S"}}, text)
	if q := m.Quantities[0]; expectation(m, q) != "0.2" || q.Frequency.RatString() != "5/2" {
		t.Errorf("got %s at the frequency %v, want 0.2 at 5/2", expectation(m, q), q.Frequency)
	}
	if q := mustRead(t, reader.Options{AllSequences: true}, text).Quantities[0]; !q.Apart {
		t.Error("the sequence shares components in which its initiator has no probability")
	}
}

func TestChoosingSequences(t *testing.T) {
	for chosen, want := range map[string]string{
		"I.T.S": "0.1", "u.s": "0.06", "L": "0.2", "T.S U.S T.S": "0.154", "melt": "0.154", "K.S K.R": "1",
		"S":       "5 sequences go by \"S\": J.S, K.S, I.T.S, I.U.S, alone.S",
		"T.S K.S": "follow different initiators",
		"Z":       "no sequence \"Z\"; its sequences are S, R",
	} {
		m, err := read(reader.Options{Sequences: strings.Fields(chosen)}, twoInitiators)
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && expectation(m, m.Quantities[0]) != want {
			t.Errorf("%s: got %v, %v, want %s", chosen, m, err, want)
		}
	}
}

func TestBadEventTrees(t *testing.T) {
	for text, want := range map[string]string{
		model(defineGate("top", ref("a")), abc):                                                             "has no event tree",
		plantWith(treeNamed("V", splitA)):                                                                   `names the event tree "T"`,
		plantWith(treeNamed("T", takeG)):                                                                    "leads nowhere",
		plantWith(treeNamed("T", end("Z"))):                                                                 `<sequence name="Z"> is not defined`,
		plantWith(treeNamed("T", end("R"))):                                                                 "is the end of no path",
		plantWith(treeNamed("T", fork("G", end("S")))):                                                      "add <define-functional-event>",
		plantWith(treeNamed("T", strings.ReplaceAll(splitA, "s1", "s0"))):                                   "repeats the state",
		plantWith(treeNamed("T", `<collect-formula negate="true"/>`+splitA)):                                `has an attribute "negate"`,
		plantWith(treeNamed("T", "<skip/>"+splitA)):                                                         "is not an instruction",
		plantWith(treeNamed("T", collect(ref("z"))+splitA)):                                                 "is not defined",
		plantWith(treeNamed("T", weigh("2")+splitA)):                                                        "has the value 2",
		plantWith(treeNamed("T", weigh("0.5")+splitA)):                                                      "has no union",
		plantWith(treeNamed("T", named("event-tree", "T")+splitA)):                                          "only in <define-sequence>",
		plantWith(treeNamed("T", set("house-event", "h", "up", on)+splitA)):                                 "write forward",
		plantWith(treeNamed("T", set("house-event", "a", "both", on)+splitA)):                               "names a basic-event",
		plantWith(treeNamed("T", set("gate", "g", "both", ref("g"))+takeG+splitA)):                          "depends on itself",
		plantWith(treeNamed("T", takeG+set("basic-event", "a", "forward", float("1"))+splitA)):              "meets a with the probability 1",
		plantWith(treeNamed("T", tag("if", "", named("test-initiating-event", "J"), on)+splitA)):            "names no initiating event",
		plantWith(treeNamed("T", end("L"), toLater), treeNamed("U", end("L"))):                              "leads back to itself",
		plantWith(treeNamed("T", named("branch", "B"), named("define-branch", "B", named("branch", "B")))):  "leads back to itself",
		plantWith(treeNamed("T", named("rule", "r")+splitA), named("define-rule", "r", named("rule", "r"))): "leads back to itself",
	} {
		_, err := read(reader.Options{Sequences: []string{"S", "R"}}, text)
		if _, bad := errors.AsType[*diag.Error](err); !bad || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %q", text, err, want)
		}
	}
}

func TestPathsThatMultiplyAreRefused(t *testing.T) {
	branches, rules := named("define-branch", "B0", end("S")), named("define-rule", "r0", "<block/>")
	for i := range 60 {
		next, rule := named("branch", fmt.Sprint("B", i)), named("rule", fmt.Sprint("r", i))
		branches += named("define-branch", fmt.Sprint("B", i+1), fork("F", next, next))
		rules += named("define-rule", fmt.Sprint("r", i+1), rule, rule)
	}
	for _, text := range []string{
		plantWith(treeNamed("T", named("branch", "B60"), branches)),
		plantWith(treeNamed("T", named("rule", "r60")+end("S")), rules),
	} {
		if _, err := read(reader.Options{AllSequences: true}, text); !errors.Is(err, diag.ErrLimit) {
			t.Errorf("got %v", err)
		}
	}
}
