// Package reader is the interface between package modelfile and the readers of other programs'
// formats. To add a format, implement Reader in a package of its own and list it in
// modelfile/formats.go. It is then read as a model, under "import", and in folders.
package reader

import (
	"math/big"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
)

// Reader reads one format. One for a format that is only recognised returns an error from Read.
type Reader interface {
	Format() Format
	// Recognises reports whether the bytes of a file, as they are stored, are in this format.
	Recognises(data []byte) bool
	// Read reads one or more files that together form one model.
	Read(files []input.File, options Options) (*Model, error)
}

// Format says what a format and its files are called. Extensions are in lower case, with the dot.
type Format struct {
	Name       string
	Extensions []string // of its files, the usual one first
	InFolders  []string // those that mark a model in a folder: not those of side files or tables
	Unread     bool     // it is only recognised
}

// Options choose what to read from a model.
type Options struct {
	Top        string   // the top gate; needed only if there are several
	Time       *big.Rat // the mission time; nil for the format's default
	TimeVaried bool     // the caller shows the time beside each result, so no notice should state it

	Sequences    []string // the event-tree sequences whose union is the quantity, in place of a top gate
	AllSequences bool     // the quantities are all the sequences, over one set of components
	// Mentioned lists the names in the model's own expressions. A gate or basic event among them
	// belongs to the model even if it is not under the top. Others are passed over.
	Mentioned []string
	// Gates, if not nil, is told the top gates and all gates of a tree, before one is chosen.
	Gates func(tops, all []string)

	Network Network
}

// Network says what a file that holds only a graph does not. Each of Up, Down, NodeUp and NodeDown
// is a probability, or the attribute or column that holds one, or empty.
type Network struct {
	Terminals                  []string // the one word "all" stands for every vertex
	Up, Down, NodeUp, NodeDown string
}

// Model is what a reader returns. All its events are in the one circuit.
type Model struct {
	Files      []string // every file that was read, side files included
	Components []problem.Component
	Circuit    *logic.Circuit
	Gates      map[string]logic.Ref    // the events that expressions may name
	GateLabels map[string]string       // may be nil
	Quantities []problem.NamedQuantity // at least one; the first is the one that the options chose
	Notices    []string

	Rounded      bool // some probability was rounded to bigmath.Digits significant digits
	CommonCauses []problem.CommonCause
	// Others holds the Name and Label of each basic event of the files that is no component.
	Others []problem.Component
}
