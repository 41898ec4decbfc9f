// Package ftrex reads the .ftp files that CAFTA writes for FTREX, a dialect of FTAP's format:
//
//	TOP + G1 -C      a gate: + is "or", * is "and", a number is a vote, and - negates an input
//	G1 2 A B
//	     C           an indented line continues the one before
//	ENDTREE
//	PROCESS TOP      the gates to solve
//	IMPORT
//	  1.0E-03 A      a probability
//	  2.0E-01 B I    the frequency of an initiator; by CAFTA's custom, so is that of a name like %LOSP
//	LIMIT 1.0E-12    a cut-off, which an exact result does without
//	*XEQ
package ftrex

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/gatetree"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// Reader implements reader.Reader.
type Reader struct{}

// Format implements reader.Reader.
func (Reader) Format() reader.Format {
	return reader.Format{Name: "FTREX", Extensions: []string{".ftp"}, InFolders: []string{".ftp"}}
}

var signature = regexp.MustCompile(`(?i)\A\s*\*\*(CHAR\d|DBNAME|FTITLE)|\nENDTREE *\n`)

// Recognises implements reader.Reader.
func (Reader) Recognises(data []byte) bool { return signature.MatchString(input.Head(data)) }

// Read implements reader.Reader. The top gate is by default the one to PROCESS, if there is just one.
func (Reader) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	p := &parser{tree: gatetree.Tree{Negations: "-/", IgnoreCase: true, Undefined: "give it a line under IMPORT"}}
	for _, f := range files {
		if err := p.read(f); err != nil {
			return nil, err
		}
	}
	if !p.tree.HasEvents() {
		return nil, diag.Errorf(diag.Pos{File: input.Label(files[0].Name)}, "the file gives no probabilities under IMPORT").
			Advise("export it from CAFTA with its database open, or also name a file that has them")
	}
	if len(p.process) == 1 {
		p.tree.Top = p.process[0]
	}
	return p.tree.Model(options)
}

type section int

const (
	gates section = iota
	commands
	processed
	imported
)

type parser struct {
	tree    gatetree.Tree
	process []string
	section section
	gate    *gatetree.Gate // the last, which the next line may continue
}

func (p *parser) read(f input.File) error {
	text, err := input.Decode(f.Name, f.Data)
	if err != nil {
		return err
	}
	p.tree.Files, p.section = append(p.tree.Files, f.Name), gates
	pos := diag.Pos{File: input.Label(f.Name)}
	for line := range strings.Lines(text) {
		pos.Line++
		words := strings.Fields(line)
		switch {
		case len(words) == 0 || line[0] == '*' || words[0][0] == ';' || strings.HasPrefix(words[0], "**"):
		case p.section == gates:
			err = p.gateLine(pos, words, !strings.HasPrefix(line, words[0]))
		default:
			err = p.commandLine(pos, words)
		}
		if err != nil {
			return err
		}
	}
	if p.section == gates {
		return diag.Errorf(pos, "the file ends before ENDTREE").Advise("it is cut short, or no FTREX file")
	}
	return nil
}

func (p *parser) gateLine(pos diag.Pos, words []string, indented bool) error {
	end := len(words) == 1 && strings.EqualFold(words[0], "ENDTREE")
	signed := len(words) > 1 && (words[1] == "+" || words[1] == "*")
	if indented && p.gate != nil && !end && !signed {
		p.gate.Inputs = append(p.gate.Inputs, words...)
		return nil
	}
	if p.gate != nil {
		if err := p.tree.AddGate(*p.gate); err != nil {
			return err
		}
	}
	if end {
		p.gate, p.section = nil, commands
		return nil
	}
	k, ok := threshold(words)
	if !ok {
		return diag.Errorf(pos, "%s is no gate", diag.Quote(strings.Join(words, " "))).
			Advise("write a name, then +, * or a number, then the inputs; indent a line that continues a gate")
	}
	p.gate = &gatetree.Gate{Name: words[0], Pos: pos, K: k, Inputs: words[2:]}
	return nil
}

func threshold(words []string) (k int, ok bool) {
	switch {
	case len(words) < 2:
		return 0, false
	case words[1] == "+":
		return 1, true
	case words[1] == "*":
		return gatetree.All, true
	}
	k, err := strconv.Atoi(words[1])
	return k, err == nil && k >= 0
}

// commandLine passes over the commands that only bound a search for cut sets, and refuses the unknown.
func (p *parser) commandLine(pos diag.Pos, words []string) error {
	switch strings.ToUpper(words[0]) {
	case "PROCESS":
		p.section, p.process = processed, append(p.process, words[1:]...)
	case "IMPORT":
		p.section = imported
	case "LIMIT", "MAXSIZE", "ALL":
		p.section = commands
	case "TRUE", "FALSE":
		return diag.Errorf(pos, "the command %s is not read", words[0]).Advise("give those events the probability 1 or 0 under IMPORT")
	default:
		return p.listLine(pos, words)
	}
	return nil
}

func (p *parser) listLine(pos diag.Pos, words []string) error {
	source := problem.Source{Pos: pos, Text: strings.Join(words, " ")}
	_, err := number.ParseDecimalComma(words[0])
	marked := len(words) == 3 && strings.EqualFold(words[2], "I")
	switch {
	case p.section == processed:
		p.process = append(p.process, words...)
		return nil
	case p.section != imported && (err != nil || len(words) < 2):
		return diag.Errorf(pos, "the command %s is not read", diag.Quote(words[0])).Advise("remove it, if it does not change the logic")
	case err != nil || len(words) < 2:
		return diag.Errorf(pos, "%s is not a probability and a name", diag.Quote(source.Text)).Advise("write a line like 1.0E-03 PUMP-A")
	}
	e := gatetree.Stated(words[1], words[0], marked || strings.HasPrefix(words[1], "%"), source)
	if len(words) > 2 && !marked {
		e.Down = gatetree.Refuse(diag.Errorf(pos, "the mark %s after %s is not read", diag.Quote(strings.Join(words[2:], " ")), diag.Quote(e.Name)).
			Advise("only I, for an initiator, may follow a name"))
	}
	return p.tree.AddEvent(e)
}
