// Package galileo reads static fault trees in Galileo's textual format, as Storm and DFTCalc do:
//
//	toplevel "T";
//	"T" or "G" "A";
//	"G" 2of3 "A" "B" "C";
//	"A" prob=0.01;
//	"B" lambda=1e-4 dorm=0;
package galileo

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/gatetree"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// Reader implements reader.Reader.
type Reader struct{}

// Format implements reader.Reader.
func (Reader) Format() reader.Format {
	return reader.Format{Name: "Galileo", Extensions: []string{".dft"}, InFolders: []string{".dft"}}
}

var signature = regexp.MustCompile(`(?im)^toplevel[ \t]+[^:;\n]+;`)

// Recognises implements reader.Reader.
func (Reader) Recognises(data []byte) bool { return signature.MatchString(input.Head(data)) }

// Read implements reader.Reader. A failure rate needs the mission time, for the format has no unit.
func (Reader) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	p := &parser{tree: gatetree.Tree{Undefined: "define it, or correct its name"}, time: options.Time, defined: map[string]definition{}}
	for _, f := range files {
		text, err := input.Decode(f.Name, f.Data)
		if err != nil {
			return nil, err
		}
		p.tree.Files = append(p.tree.Files, f.Name)
		if err := statements(input.Label(f.Name), text, p.statement); err != nil {
			return nil, err
		}
	}
	return p.tree.Model(options)
}

type parser struct {
	tree    gatetree.Tree
	time    *big.Rat
	defined map[string]definition
}

type definition struct {
	pos    diag.Pos
	isGate bool
}

func (p *parser) statement(s statement) error {
	first := s.tokens[0]
	switch {
	case first.is("toplevel") && len(s.tokens) == 2:
		if p.tree.Top != "" && p.tree.Top != s.tokens[1].text {
			return diag.Errorf(s.pos, "this is a second toplevel").Advise("keep one; --top chooses any other gate")
		}
		p.tree.Top = s.tokens[1].text
		return nil
	case first.is("toplevel"):
		return diag.Errorf(s.pos, "toplevel takes one name").Advise(`end it with ";"`)
	case first.is("param"):
		return diag.Errorf(s.pos, "parameters are not read").Advise("write numbers in their place")
	case len(s.tokens) == 1 || first.text == "":
		return diag.Errorf(s.pos, "%s is neither a gate nor a basic event", diag.Quote(s.String())).Advise(`write "G" or "A" "B"; or "A" prob=0.01;`)
	}
	isGate := !slices.ContainsFunc(s.tokens[1:min(3, len(s.tokens))], func(t token) bool { return t.is("=") }) || dynamic(s.tokens[1]) != ""
	if earlier, ok := p.defined[first.text]; ok && earlier.isGate != isGate {
		return gatetree.Redefined(first.text, s.pos, earlier.pos)
	}
	p.defined[first.text] = definition{s.pos, isGate}
	if isGate {
		return p.gate(s)
	}
	return p.event(s)
}

// dynamic describes a kind of gate whose outcome depends on the order of events, and is empty for any other.
func dynamic(kind token) string {
	word := strings.ToLower(kind.text)
	if end := strings.IndexAny(word, "-_<"); end >= 0 { // as in pand-incl, pand_i and pand<=
		word = word[:end]
	}
	switch word {
	case "pand", "por", "sand":
		return "a priority gate"
	case "wsp", "csp", "hsp", "spare":
		return "a spare gate"
	case "fdep", "pdep", "rdep":
		return "a dependency"
	case "seq", "mutex":
		return "a restriction"
	}
	return ""
}

var vote = regexp.MustCompile(`^(?:vot(\d{1,9})|(\d{1,9})of(\d{1,9}))$`)

// gate refuses a dynamic gate wherever it stands, for one beside the tree still acts on its events.
func (p *parser) gate(s statement) error {
	g, kind := gatetree.Gate{Name: s.tokens[0].text, Pos: s.pos, K: 1}, s.tokens[1]
	if what := dynamic(kind); what != "" {
		return diag.Errorf(s.pos, "%s is %s (%s), which is dynamic", diag.Quote(g.Name), what, kind.text).
			Advise("only static trees are read: and, or, and votes such as 2of3")
	}
	for _, t := range s.tokens[2:] {
		if t.is("=") || !t.quoted && s.tokens[0].quoted && (t.is("and") || t.is("or")) {
			return diag.Errorf(s.pos, "the gate %s runs into the next definition", diag.Quote(g.Name)).Advise(`end it with ";"`)
		}
		g.Inputs = append(g.Inputs, t.text)
	}
	counts := vote.FindStringSubmatch(strings.ToLower(kind.text))
	switch {
	case kind.is("or"):
	case kind.is("and"):
		g.K = gatetree.All
	case kind.is("not") && len(g.Inputs) == 1:
		g.Negated = true
	case counts == nil:
		return diag.Errorf(s.pos, "%s is not a known kind of gate", diag.Quote(kind.text)).Advise("use and, or, or a vote such as 2of3")
	default:
		g.K, _ = strconv.Atoi(counts[1] + counts[2])
		g.Of, _ = strconv.Atoi(counts[3]) // 0 for a vote that does not say
	}
	return p.tree.AddGate(g)
}
