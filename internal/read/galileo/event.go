package galileo

import (
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/gatetree"
)

// neutral holds, for the attributes that are not read, the value at which each changes nothing.
var neutral = map[string]int64{"cov": 1, "res": 0, "repl": 1, "repair": 0, "phases": 1, "interval": 0}

func (p *parser) event(s statement) error {
	name, values := s.tokens[0].text, map[string]string{}
	var refusal error
	var remark string
	for rest := s.tokens[1:]; len(rest) > 0; rest = rest[3:] {
		if len(rest) < 3 || !rest[1].is("=") {
			return diag.Errorf(s.pos, "%s, in the event %s, is no attribute with a value", diag.Quote(rest[0].text), diag.Quote(name)).
				Advise(`write one like prob=0.01, and end the event with ";"`)
		}
		key, value := strings.ToLower(rest[0].text), rest[2].text
		if _, repeated := values[key]; repeated {
			return diag.Errorf(s.pos, "the event %s has %s twice", diag.Quote(name), diag.Quote(key)).Advise("keep one")
		}
		values[key] = value
		switch harmless, known := neutral[key]; {
		case key == "prob", key == "lambda", known && equals(value, harmless):
		case key == "dorm": // it acts only under a spare gate
		case key == "cov" && equals(value, 0):
			remark = "cov=0 was taken to mean that coverage is not modelled (%s)."
		default:
			refusal = diag.Errorf(s.pos, "%s, in the event %s, is not read", diag.Quote(key+"="+value), diag.Quote(name)).Advise("give the event prob or lambda alone")
		}
	}
	e := p.distributed(name, values["prob"], values["lambda"], problem.Source{Pos: s.pos, Text: s.String()})
	if e.Remark = remark; refusal != nil {
		e.Down = gatetree.Refuse(refusal)
	}
	return p.tree.AddEvent(e)
}

func (p *parser) distributed(name, prob, lambda string, source problem.Source) gatetree.Event {
	if prob != "" && (lambda == "" || equals(lambda, 0)) {
		return gatetree.Stated(name, prob, false, source)
	}
	return gatetree.Event{Name: name, Source: source, Timed: !equals(lambda, 0), Down: func() (*big.Rat, error) {
		switch {
		case prob != "" || lambda == "":
			return nil, diag.Errorf(source.Pos, "the event %s needs either prob or lambda", diag.Quote(name)).Advise("give it one of the two")
		case equals(lambda, 0):
			return new(big.Rat), nil
		case p.time == nil:
			return nil, diag.Errorf(source.Pos, "%s has a failure rate, and there is no mission time", diag.Quote(name)).Advise("give one with --time, in the unit of the rates")
		}
		return gatetree.Exponential(source.Pos, lambda, p.time)
	}}
}

func equals(text string, n int64) bool {
	x, err := number.Parse(text)
	return err == nil && x.Cmp(number.Int(n)) == 0
}
