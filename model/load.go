package model

import (
	"errors"
	"io"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// Options change how a model is read. The zero value takes the files as they are.
type Options struct {
	// Top picks the gate of a fault tree whose probability is bounded.
	Top string
	// Time replaces the mission time.
	Time *big.Rat
	// Event is an expression whose probability is bounded in place of the model's quantity.
	Event string
	// Sequence picks a sequence of an event tree in place of a gate.
	Sequence string
	// Groups, if not nil, replaces the model's groups. A member that the files define, and that
	// the quantity does not depend on, is passed over.
	Groups *Groups
	// Beta, Target and Given replace the keys of these names.
	Beta, Target *big.Rat
	Given        string
	// Stdin is read for the file "-". Nil stands for os.Stdin.
	Stdin io.Reader
	// MaxPoints and MaxNodes bound the lattice that may be enumerated and the size of a decision
	// diagram, in solving and in checking alike. Zero stands for the default.
	MaxPoints, MaxNodes int
}

// Load reads a model from one YAML or JSON file, or from the Open-PSA files that form one model.
func Load(files ...string) (*Model, error) { return LoadWith(Options{}, files...) }

// LoadWith is Load with options.
func LoadWith(options Options, files ...string) (*Model, error) {
	read := modelfile.Options{
		Top: options.Top, Time: options.Time, Event: options.Event, Stdin: options.Stdin,
		Beta: options.Beta, Target: options.Target, Given: options.Given,
		Limits: problem.Limits{Points: options.MaxPoints, Nodes: options.MaxNodes},
	}
	if options.Sequence != "" {
		read.Sequences = []string{options.Sequence}
	}
	if options.Groups != nil {
		read.Dependent = options.Groups.node()
	}
	return seal(modelfile.Load(files, read))
}

// Parse reads a model in YAML, JSON or Open-PSA XML from memory. Errors call it by name, and a
// file that it imports is sought in the folder of that name.
func Parse(name string, data []byte) (*Model, error) {
	return seal(modelfile.Parse([]input.File{{Name: name, Data: data}}, modelfile.Options{}))
}

// Position returns the place of the bad input that an error of this module reports. Lines and
// columns count from 1, and columns count characters. What is not known is left zero.
func Position(err error) (file string, line, column int) {
	if bad, ok := errors.AsType[*diag.Error](err); ok {
		return bad.Pos.File, bad.Pos.Line, bad.Pos.Column
	}
	return "", 0, 0
}

func seal(p *problem.Problem, err error) (*Model, error) {
	if err != nil {
		return nil, err
	}
	p.Orders = varorder.Heuristics{}
	return problem.Seal[Model](p), nil
}
