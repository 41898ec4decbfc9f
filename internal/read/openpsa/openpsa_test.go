package openpsa

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// model returns a file in which each part stands on a line of its own, the first on line 2.
func model(parts ...string) string {
	return "<opsa-mef>\n" + strings.Join(parts, "\n") + "\n</opsa-mef>\n"
}

func tag(name, attributes string, content ...string) string {
	return fmt.Sprintf("<%s %s>%s</%[1]s>", name, attributes, strings.Join(content, ""))
}

func named(element, name string, content ...string) string {
	return tag(element, `name="`+name+`"`, content...)
}

func float(text string) string { return `<float value="` + text + `"/>` }

func ref(name string) string { return named("event", name) }

func defineGate(name, formula string) string { return named("define-gate", name, formula) }

func defineEvent(name, p string) string { return named("define-basic-event", name, float(p)) }

var abc = tag("model-data", "", defineEvent("a", "0.1"), defineEvent("b", "0.2"), defineEvent("c", "0.3"))

func read(options reader.Options, texts ...string) (*reader.Model, error) {
	var files []input.File
	for i, text := range texts {
		files = append(files, input.File{Name: fmt.Sprintf("%d.xml", i+1), Data: []byte(text)})
	}
	return Reader{}.Read(files, options)
}

func mustRead(t *testing.T, options reader.Options, texts ...string) *reader.Model {
	t.Helper()
	tree, err := read(options, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

// marginals lists the components, as in "a=1/10 b=1/5".
func marginals(tree *reader.Model) string {
	var list []string
	for _, c := range tree.Components {
		list = append(list, c.Name+"="+c.Lo[1].RatString())
	}
	return strings.Join(list, " ")
}

// occurs evaluates the top gate when just the named basic events occur.
func occurs(tree *reader.Model, events map[string]bool) bool {
	top := tree.Quantities[0].Terms[0].When
	x := make([]uint16, len(tree.Components))
	for i, c := range tree.Components {
		if events[c.Name] {
			x[i] = 1
		}
	}
	e := tree.Circuit.Evaluator(top)
	e.At(x)
	return e.Holds(top)
}

// randomFormula returns a formula over a, b and c, and its meaning in the words of the specification.
func randomFormula(random *rand.Rand, depth int) (string, func(map[string]bool) bool) {
	if depth == 0 {
		name := []string{"a", "b", "c", "a", "b", "c", "on", "off"}[random.IntN(8)]
		return ref(name), func(events map[string]bool) bool { return events[name] || name == "on" }
	}
	op := []string{"and", "or", "nand", "nor", "xor", "iff", "not", "imply", "atleast", "cardinality"}[random.IntN(10)]
	n := map[string]int{"not": 1, "imply": 2}[op]
	if n == 0 {
		n = 1 + random.IntN(4)
	}
	texts, meanings := make([]string, n), make([]func(map[string]bool) bool, n)
	for i := range n {
		texts[i], meanings[i] = randomFormula(random, random.IntN(depth))
	}
	least := random.IntN(n + 1)
	most := least + random.IntN(3)
	attributes := map[string]string{"atleast": fmt.Sprintf(`min="%d"`, least), "cardinality": fmt.Sprintf(`min="%d" max="%d"`, least, most)}
	return tag(op, attributes[op], texts...), func(events map[string]bool) bool {
		count, chained := 0, true
		for _, holds := range meanings {
			if chained = chained == holds(events); holds(events) {
				count++
			}
		}
		return map[string]bool{
			"and": count == n, "or": count > 0, "nand": count < n, "nor": count == 0, "not": count == 0,
			"xor": count%2 == 1, "iff": chained, "imply": !meanings[0](events) || meanings[n-1](events),
			"atleast": count >= least, "cardinality": least <= count && count <= most,
		}[op]
	}
}

func TestFormulasMatchTheirTruthTables(t *testing.T) {
	houses := named("define-house-event", "on", `<constant value="true"/>`) + named("define-house-event", "off")
	random := rand.New(rand.NewPCG(4, 2))
	for range 300 {
		formula, holds := randomFormula(random, 3)
		tree := mustRead(t, reader.Options{}, model(defineGate("top", formula), abc, houses))
		for bits := range 8 {
			events := map[string]bool{"a": bits&1 != 0, "b": bits&2 != 0, "c": bits&4 != 0}
			if occurs(tree, events) != holds(events) {
				t.Fatalf("%s is wrong at %v", formula, events)
			}
		}
	}
}

func TestComponentsAreThoseUnderTheTopInOrderOfDefinition(t *testing.T) {
	tree := mustRead(t, reader.Options{Top: "one"},
		model(named("define-fault-tree", "T", defineGate("one", tag("or", "", ref("c"), ref("g"))), defineGate("two", ref("undefined")))),
		model(named("define-fault-tree", "T", defineGate("g", tag("and", "", ref("a"), `<constant value="false"/>`))), abc))
	if got, want := marginals(tree), "a=1/10 c=3/10"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := slices.Sorted(maps.Keys(tree.Gates)); !slices.Equal(got, []string{"g", "one"}) || tree.Quantities[0].Name != "T, gate one" {
		t.Errorf("got the gates %v of %q", got, tree.Quantities[0].Name)
	}
}

var nested = model(
	defineEvent("x", "0.5"),
	named("define-fault-tree", "T",
		named("define-gate", "top", tag("or", "", ref("x"), ref("A.g"), ref("T.B.x"), ref("shown"))),
		tag("define-parameter", `name="p" role="private"`, float("0.25")),
		tag("define-component", `name="A" role="private"`,
			defineEvent("x", "0.1"), defineGate("g", ref("x")),
			tag("define-basic-event", `name="shown" role="public"`, named("parameter", "p"))),
		tag("define-component", `name="B" role="private"`, defineEvent("x", "0.2"), defineGate("g", ref("x")))))

func TestPrivateNames(t *testing.T) {
	for top, want := range map[string]string{
		"top": "x=1/2 T.A.x=1/10 shown=1/4 T.B.x=1/5", "T.top": "x=1/2 T.A.x=1/10 shown=1/4 T.B.x=1/5",
		"T.B.g": "T.B.x=1/5", "t.a.G": "T.A.x=1/10",
	} {
		if got := marginals(mustRead(t, reader.Options{Top: top}, nested)); got != want {
			t.Errorf("under %s: got %s, want %s", top, got, want)
		}
	}
	for top, want := range map[string]string{
		"":  "1.xml: the model has 2 top gates: top, T.B.g; choose one with --top",
		"g": `1.xml: 2 gates go by "g": T.A.g, T.B.g; choose one with --top`,
		"x": `1.xml: the model has no gate "x"; its top gates are top, T.B.g`,
	} {
		if _, err := read(reader.Options{Top: top}, nested); err == nil || err.Error() != want {
			t.Errorf("under %q: got %v, want %s", top, err, want)
		}
	}
}

var group = tag("define-CCF-group", `name="pumps" model="MGL"`,
	tag("members", "", named("basic-event", "a"), named("basic-event", "b")),
	tag("factors", "", tag("factor", `level="2"`, float("0.1"))), tag("distribution", "", float("0.01")))

func TestWhatIsPassedOverIsTold(t *testing.T) {
	tree := mustRead(t, reader.Options{Time: number.Int(24)}, model(
		named("define-event-tree", "loss", tag("initial-state", `any="thing"`, named("gate", "top"))),
		named("define-basic-event", "a", tag("label", "", "\n Pump A &amp;\n <![CDATA[its motor]]>")), group,
		defineGate("top", tag("and", "", ref("a"), ref("b")))))
	notices := tree.Notices
	if got := marginals(tree); got != "a=1/100 b=1/100" || len(notices) != 3 {
		t.Fatalf("got %s and %q", got, notices)
	}
	if got := tree.Components[0].Label; got != "Pump A & its motor" {
		t.Errorf("got the label %q", got)
	}
	for i, want := range []string{"Event trees were passed over (loss)", "common-cause group (pumps) has its total", "time was not used"} {
		if !strings.Contains(notices[i], want) {
			t.Errorf("got %q, want %q", notices[i], want)
		}
	}
}

func TestSavedForms(t *testing.T) {
	const name = "Клапан"
	plain := model(defineGate("top", ref(name)), defineEvent(name, "0.1"))
	declaring := func(label string) string { return `<?xml version="1.0" encoding="` + label + `"?>` + plain }
	encode := func(e encoding.Encoding, text string) string {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	for form, text := range map[string]string{
		"BOM and CRLF":           "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16":                 encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), declaring("UTF-16")),
		"a declared code page":   encode(charmap.Windows1251, declaring("windows-1251")),
		"a stale declaration":    declaring("ISO-8859-1"),
		"a document type":        `<!DOCTYPE opsa-mef SYSTEM "mef.dtd"><!-- note -->` + plain,
		"name spaces":            strings.Replace(plain, ">", ` xmlns="urn:mef" xmlns:x="urn:x" x:version="2">`, 1),
		"capitals":               strings.NewReplacer("define-gate", "Define-Gate", "name=", "NAME=").Replace(plain),
		"spaces, decimal commas": strings.Replace(plain, "0.1", " 1,0E-001 ", 1),
	} {
		if tree, err := read(reader.Options{}, text); err != nil || marginals(tree) != name+"=1/10" {
			t.Errorf("%s: got %v, %v", form, tree, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	top := func(formula string) string { return model(defineGate("top", formula), abc) }
	beside := func(part string) string { return model(part, defineGate("top", ref("a")), abc) }
	for text, want := range map[string]string{
		"":                         "1.xml: the file holds no <opsa-mef>",
		"<html/>":                  "1.xml:1:1: <html> is not the root",
		model() + model():          "comes after the end of the model",
		model(abc):                 "the model defines no gate",
		"<opsa-mef><model-data>":   "1.xml:1:11: <model-data> is never closed",
		top("<or>"):                "</define-gate> does not match <or> of line 2",
		top("a or b"):              `1.xml:2: stray text "a or b"`,
		top(""):                    `<define-gate name="top"> has the wrong number of arguments: 0`,
		top("<and/>"):              "<and> is empty",
		top(ref("z")):              `1.xml:2:25: <event name="z"> is not defined`,
		top(ref("A")):              "did you mean a?",
		top(ref("top")):            "depends on itself, through top, top",
		top(ref("a&#10;") + "&x;"): "entities are neither expanded nor fetched",
		top(ref("a&#133;b")):       "has a control character",

		top(named("gate", "a")):                                       "names a basic-event, defined at 1.xml:3",
		top(tag("event", `name="a" type="house-event"`)):              "names a basic-event",
		top(tag("event", `name="a" negated="true"`)):                  `has an attribute "negated"`,
		top(tag("event", `name="a" name="b"`)):                        "has the attribute name twice",
		top(tag("priority-and", "", ref("a"), ref("b"))):              "<priority-and> is not an Open-PSA formula",
		top(tag("not", "", ref("a"), ref("b"))):                       "it takes 1",
		top(tag("atleast", "", ref("a"))):                             "has no min",
		top(tag("atleast", `min="1.5"`, ref("a"))):                    "give a whole number",
		top(tag("atleast", `min="3"`, ref("a"), ref("b"))):            "asks for 3 of only 2 arguments",
		top(tag("atleast", `min="1" max="1"`, ref("a"))):              `has an attribute "max"`,
		top(tag("cardinality", `min="1" max="0"`, ref("a"))):          "has min 1 above max 0",
		top(`<constant value="yes"/>`):                                "write true or false",
		beside(`<include file="more.xml"/>`):                          `1.xml:2:1: <include> cannot read "more.xml": no such file`,
		beside(`<xi:include href="../more.xml"/>`):                    "not a file in or below the model's folder",
		beside(named("define-substitution", "s")):                     `1.xml:2:1: <define-substitution name="s"> would change the answer`,
		beside(named("define-alignment", "s")):                        "would change the answer",
		beside(named("define-markov-chain", "s")):                     "is not an Open-PSA definition",
		beside(tag("define-component", `name="s" role="secret"`)):     "write public or private",
		beside(defineGate("a", ref("b"))):                             `has defined already, at 1.xml:2:1`,
		beside(group):                                                 "has defined already",
		beside(named("define-CCF-group", "g", "<members/>")):          "needs both <members> and <distribution>",
		beside(defineGate("g", ref("h")) + defineGate("h", ref("g"))): "depends on itself, through g, h, g",

		model(defineGate("top", ref("a")), named("define-basic-event", "a")):                  "has no probability",
		model(defineGate("top", ref("a")), defineEvent("a", "1.5")):                           `1.xml:3:1: <define-basic-event name="a"> has the probability 1.5`,
		model(defineGate("top", ref("h")), named("define-house-event", "h", float("1"))):      "cannot be the value of a house event",
		strings.Replace(nested, ref("shown"), ref("g"), 1):                                    "is private: refer to it as T.A.g",
		`<!DOCTYPE opsa-mef [<!ATTLIST define-gate role CDATA "private">]>` + top(ref("a")):   "could give attributes default values",
		`<!DOCTYPE opsa-mef [<!ENTITY more SYSTEM "more.xml">]>` + beside("&more;"):           "neither expanded nor fetched",
		`<?xml version="1.0" encoding="klingon"?>` + beside(tag("label", "", "caf\xe9 noir")): `the encoding "klingon" is unknown`,
	} {
		_, err := read(reader.Options{}, text)
		if _, bad := errors.AsType[*diag.Error](err); !bad || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %q", text, err, want)
		}
	}
}

func TestDepthLimits(t *testing.T) {
	deep := strings.Repeat("<not>", maxNesting) + ref("a") + strings.Repeat("</not>", maxNesting)
	if _, err := read(reader.Options{}, model(defineGate("top", deep), abc)); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("deep nesting gave %v", err)
	}
	if _, err := read(reader.Options{}, model(named("define-fault-tree", strings.Repeat("x", maxPath+1)))); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("a long path gave %v", err)
	}
	if testing.Short() {
		return
	}
	const each = maxNesting / 2
	gates := []string{abc, defineGate("g0", ref("a"))}
	for i := range maxDepth/each + 1 {
		gates = append(gates, defineGate(fmt.Sprint("g", i+1), strings.Repeat("<or>", each)+ref(fmt.Sprint("g", i))+strings.Repeat("</or>", each)))
	}
	if _, err := read(reader.Options{}, model(gates...)); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("a long chain gave %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(nested)
	f.Add(model(group, defineGate("top", tag("cardinality", `min="1" max="2"`, ref("a"), tag("xor", "", ref("a"), ref("b"))))))
	for expression := range expressions {
		f.Add(withProbability(expression))
	}
	for text := range plants {
		f.Add(text)
	}
	f.Add(twoInitiators)
	f.Add(withGroup("phi-factor", "0.5 0.5"))
	f.Fuzz(func(t *testing.T, text string) {
		var options reader.Options
		if strings.Contains(text, "define-event-tree") {
			options = []reader.Options{{AllSequences: true}, {Sequences: []string{"S"}}}[len(text)%2]
		}
		tree, err := read(options, text)
		if err != nil {
			if _, bad := errors.AsType[*diag.Error](err); !bad && !errors.Is(err, diag.ErrLimit) {
				t.Errorf("an error that is neither bad input nor a limit: %v", err)
			}
			return
		}
		for _, c := range tree.Components {
			if c.Lo[0].Sign() < 0 || c.Lo[1].Sign() < 0 {
				t.Errorf("%s has the marginal %v", c.Name, c.Lo)
			}
		}
		occurs(tree, nil)
	})
}

func TestSpellingOfXFTA(t *testing.T) {
	tree := mustRead(t, reader.Options{}, `<!DOCTYPE open-psa><open-psa author="A">`+
		defineGate("top", tag("and", "", ref("A.e"), "<true/>", tag("not", "", ref("h"))))+named("define-house-event", "h", "<false/>")+
		named("define-basic-event", "A.e", tag("mul", "", float("1e-5"), "<mission-time/>"))+"</open-psa>")
	if got := marginals(tree); got != "A.e=219/2500" || !occurs(tree, map[string]bool{"A.e": true}) || occurs(tree, nil) {
		t.Errorf("got %s, or the wrong top", got)
	}
}

func TestMentionedEventsJoinTheModel(t *testing.T) {
	text := model(defineGate("one", ref("b")), defineGate("two", ref("a")), abc, defineEvent("d", "0.4"))
	tree := mustRead(t, reader.Options{Top: "one", Mentioned: []string{"TWO", "c", "up"}}, text)
	if got := marginals(tree); got != "a=1/10 b=1/5 c=3/10" || tree.Gates["two"] != tree.Circuit.Is(0, 1) || len(tree.Others) != 1 {
		t.Errorf("got %s, the gates %v and the others %v", got, tree.Gates, tree.Others)
	}
}
