package modelfile_test

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/starter"
)

func compileSchema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	schema, err := jsonschema.NewCompiler().Compile("../../../docs/model.schema.json")
	testmodel.NoError(t, err)
	return schema
}

// validate reads a model as an editor would, with a general YAML decoder.
func validate(t *testing.T, schema *jsonschema.Schema, text string) error {
	t.Helper()
	var value any
	testmodel.NoError(t, yaml.Unmarshal([]byte(text), &value))
	return schema.Validate(value)
}

func TestSchemaAcceptsModels(t *testing.T) {
	schema := compileSchema(t)
	if got, want := slices.Sorted(maps.Keys(schema.Properties)), slices.Sorted(slices.Values(modelfile.Keys())); !slices.Equal(got, want) {
		t.Errorf("the schema has the keys %q, and the reader %q", got, want)
	}
	texts := []string{"import: [a.xml, b.xml]\ntop: G\nknown:\nexpect: infeasible"}
	for _, e := range starter.All() {
		texts = append(texts, e.Text)
	}
	files, seeds := testmodel.Files(t, "*/*.yaml"), 60
	if testing.Short() {
		files, seeds = nil, 5
	}
	for seed := range seeds {
		texts = append(texts, testmodel.Random(seed, testmodel.Everything()))
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		testmodel.NoError(t, err)
		texts = append(texts, string(data))
	}
	for _, text := range texts {
		if err := validate(t, schema, text); err != nil {
			t.Errorf("%v, in\n%.500s", err, text)
		}
	}
}

func TestSchemaAcceptsWhatTheReaderDoes(t *testing.T) {
	schema := compileSchema(t)
	for _, text := range []string{
		"@",
		"Components: {A: {OK: Rest, open: 5 %}, X: {Weibull: {Shape: 1, SCALE: 2}}}\nSYSTEM: X > 1\nExpect: Infeasible",
		"components: {A: {ok: REST, open: .5}, X: {weibull: {Shape: 1, scale: 2}}}\nvalue: [{When: A=ok, gives: −1}]\ndependent: All",
		"@system: A\nname:\ntime:\nfailure:\nvalue:\nimport:\nbeta:\ngiven:\ntarget:\nexpect: {min: , max: 1}",
		"@system: {network: {edges: {A: [1, 2]}, nodes: {B: 2}, terminals: ALL, directed: 'True'}}\npoints: [{MAX: 1}]",
		"@system: A\ndependent: {g: [A], h: {Members: [B], beta: 10%}}\nbeta: 0,1\ngiven: B\ntarget: 9/10",
		"@system: A\ndependent: [[A], [B]]\nexpect: INFEASIBLE",
		"components: {A: &a {ok: rest, open: 0.1}, B: {open: 0.2, <<: *a}}\nsystem: A=ok",
		"import: testdata/tree.xml\ntop:\nsystem:\ncomponents:",
	} {
		text = strings.Replace(text, "@", "components: {A: 0.9, B: 0.8}\n", 1)
		_, err := modelfile.Parse([]input.File{{Name: "m.yaml", Data: []byte(text)}}, modelfile.Options{Event: "true"})
		if verdict := validate(t, schema, text); err != nil || verdict != nil {
			t.Errorf("the reader says %v and the schema %v, of\n%s", err, verdict, text)
		}
	}
}

func TestSchemaAndReaderRefuseAlike(t *testing.T) {
	schema := compileSchema(t)
	for _, text := range []string{
		"system: A", "@system: A\nfailure: A", "@system: A\ncolour: red", "@import: a.xml", "@system: A\ntop: G",
		"components: {A: 90}\nsystem: A", "components: {A: high}\nsystem: A", "components: {A: [0.5]}\nsystem: A",
		"components: {A: {}}\nsystem: A", "components: {A: {weibull: {shape: 1}}}\nsystem: A > 1",
		"@system: {paths: [A]}", "@system: {paths: [[A]], cuts: [[A]]}", "@system: {network: {edges: {A: [s]}, terminals: all}}",
		"@value: [{when: A}]", "@system: A\npoints: [{where: A}]", "@system: A\npoints: [{at: {}, where: A, max: 1}]",
		"@system: A\ndependent: [[[A]]]", "@system: A\nexpect: {lowest: 1}",
		"@system: A\nbeta: 2", "@system: A\ndependent: {g: {beta: 0.1}}", "@system: A\ndependent: [[A], A]", "@system: A\nup: 0.9",
	} {
		text = strings.Replace(text, "@", "components: {A: 0.9}\n", 1)
		_, err := modelfile.Parse([]input.File{{Name: "m.yaml", Data: []byte(text)}}, modelfile.Options{})
		if verdict := validate(t, schema, text); err == nil || verdict == nil {
			t.Errorf("the reader says %v and the schema %v, of\n%s", err, verdict, text)
		}
	}
}
