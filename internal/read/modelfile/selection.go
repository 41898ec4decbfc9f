package modelfile

import (
	"cmp"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/expr"
	"github.com/relbound/relbound/internal/read/reader"
)

// importKeys say what to read from an imported file. Each is a flag too.
var (
	networkKeys = []string{"terminals", "up", "down", "node_up", "node_down"}
	importKeys  = append([]string{"top", "sequence"}, networkKeys...)
)

func flagOf(key string) string { return "--" + strings.ReplaceAll(key, "_", "-") }

// importFlags returns what the flags give for each of importKeys.
func (o *Options) importFlags() map[string][]string {
	flags := map[string][]string{"sequence": o.Sequences, "terminals": o.Network.Terminals}
	for key, value := range map[string]string{
		"top": o.Top, "up": o.Network.Up, "down": o.Network.Down, "node_up": o.Network.NodeUp, "node_down": o.Network.NodeDown,
	} {
		if value != "" {
			flags[key] = []string{value}
		}
	}
	return flags
}

// purpose says what one of importKeys is for.
func purpose(key string) string {
	switch key {
	case "top":
		return "names a gate of a fault tree"
	case "sequence":
		return "names a sequence of an event tree"
	}
	return "is for a network file"
}

// refuseSettings refuses those of importKeys that do not suit the model, as keys and as flags.
func (c *compiler) refuseSettings(keys []string, why string) error {
	flags := c.options.importFlags()
	for _, key := range keys {
		if n := c.sections[key].Key; n != nil {
			return n.Errorf("%q %s, and %s", key, purpose(key), why).Advise(`remove it, or name such a file under "import"`)
		}
		if len(flags[key]) > 0 {
			advice := "leave it out"
			if key == "top" || key == "sequence" {
				advice += "; --event bounds any event of the model"
			}
			return c.modelError("%s %s, and %s", flagOf(key), purpose(key), why).Advise("%s", advice)
		}
	}
	return nil
}

// readerOptions joins the flags and the keys beside "import".
func (c *compiler) readerOptions() (reader.Options, error) {
	chosen := c.options.importFlags()
	for _, rivals := range [][]string{{"top", "sequence"}, {"terminals"}, {"up", "down"}, {"node_up", "node_down"}} {
		if err := c.chooseOne(chosen, rivals); err != nil {
			return reader.Options{}, err
		}
	}
	one := func(key string) string { return strings.Join(chosen[key], "") }
	return reader.Options{
		Top: one("top"), Time: c.time, TimeVaried: c.options.timeVaried,
		Sequences: chosen["sequence"], AllSequences: c.options.AllSequences, Mentioned: c.mentioned(), Gates: c.options.Gates,
		Network: reader.Network{
			Terminals: chosen["terminals"], Up: one("up"), Down: one("down"), NodeUp: one("node_up"), NodeDown: one("node_down"),
		},
	}, nil
}

// chooseOne settles keys of which at most one may be given. A flag for any of them, which chosen
// already holds, replaces them all.
func (c *compiler) chooseOne(chosen map[string][]string, rivals []string) (err error) {
	var flags, keys []string
	for _, key := range rivals {
		if len(chosen[key]) > 0 {
			flags = append(flags, flagOf(key))
		}
		if c.sections.has(key) {
			keys = append(keys, key)
		}
	}
	switch {
	case len(flags) > 1:
		return diag.Errorf(diag.Pos{}, "%s cannot be combined with %s", flags[0], flags[1]).Advise("give one of them")
	case len(keys) > 1:
		return c.sections[keys[1]].Key.Errorf("%q cannot stand beside %q", keys[1], keys[0]).Advise("keep one")
	case len(flags) == 1 || len(keys) == 0:
		return nil
	}
	key := keys[0]
	values := []*document.Node{c.sections.value(key)}
	if n := values[0]; len(n.Items) > 0 && (key == "sequence" || key == "terminals") {
		values = n.Items
	}
	what := cmp.Or(map[string]string{"top": "a gate", "sequence": "a sequence", "terminals": "a vertex"}[key], "an attribute, or a probability")
	chosen[key], err = each(values, func(n *document.Node) (string, error) { return readName(n, what) })
	return err
}

// mentioned returns the names in the model's expressions that it does not define itself.
// What is malformed is passed over here, and refused when it is compiled.
func (c *compiler) mentioned() (mentioned []string) {
	expressions := []*document.Node{c.setting("event", c.options.Event), c.setting("given", c.options.Given)}
	seen := map[string]bool{}
	if n := c.sections.value("events"); n != nil {
		for _, e := range n.Entries {
			name, _ := readName(e.Key, "an event")
			seen[name], expressions = true, append(expressions, e.Value)
		}
	}
	if n := c.sections.value("known"); n != nil {
		expressions = append(expressions, n.Items...)
	}
	for _, n := range expressions {
		if n == nil {
			continue
		}
		for _, name := range expr.Names(n.Text) {
			if !seen[name] {
				seen[name], mentioned = true, append(mentioned, name)
			}
		}
	}
	return mentioned
}
