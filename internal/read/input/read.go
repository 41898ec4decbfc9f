// Package input reads and decodes every input file. It bounds a file's size, and turns
// whatever an editor or a spreadsheet saved into UTF-8 with "\n" line ends, so that no parser
// has to know about encodings.
package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
)

// Stdin is the name that stands for standard input.
const Stdin = "-"

// MaxBytes bounds a file that is read whole. It holds a table of a million points.
const MaxBytes = 256 << 20

// File is the name of a file and its bytes as they are stored.
type File struct {
	Name string
	Data []byte
}

// Label returns what messages call the file with this name.
func Label(name string) string {
	if name == Stdin {
		return "standard input"
	}
	return name
}

// Open opens the named file, or stdin for "-". A nil stdin is the process's own.
func Open(name string, stdin io.Reader) (io.ReadCloser, error) {
	if name == Stdin {
		if stdin == nil {
			stdin = os.Stdin
		}
		return io.NopCloser(stdin), nil
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return nil, diag.Errorf(diag.Pos{File: name}, "this is a folder").Advise("name a file in it")
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, unreadable(name, err)
	}
	return f, nil
}

// Read returns the bytes of the named file, or of stdin for "-", as they are stored.
func Read(name string, stdin io.Reader) ([]byte, error) {
	r, err := Open(name, stdin)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return ReadAll(name, r, MaxBytes)
}

// ReadAll reads at most limit bytes to the end of r. A file that is larger is refused unread.
func ReadAll(name string, r io.Reader, limit int64) ([]byte, error) {
	var size int64
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil {
			size = info.Size()
		}
	}
	// Pipes and devices have no size. What arrives is kept in pieces, and joined only if it fits.
	const leastPiece, mostPiece = 4 << 10, 8 << 20
	var pieces [][]byte
	for total, next := int64(0), max(size+1, leastPiece); max(size, total) <= limit; next = min(2*next, mostPiece) {
		piece := bytes.NewBuffer(make([]byte, 0, next+bytes.MinRead))
		n, err := piece.ReadFrom(io.LimitReader(r, next))
		pieces, total = append(pieces, piece.Bytes()), total+n
		switch {
		case err != nil:
			return nil, unreadable(name, err)
		case n == next || total > limit:
		case len(pieces) == 1:
			return pieces[0], nil
		default:
			return slices.Concat(pieces...), nil
		}
	}
	return nil, diag.Limitf("%s is larger than %d MiB", Label(name), limit>>20)
}

// ReadRegular is Read for a name that another file gave. That must not be able to stall the
// program on a pipe or a terminal, so only an ordinary file is read.
func ReadRegular(name string) ([]byte, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, unreadable(name, err)
	}
	if name == Stdin || !info.Mode().IsRegular() {
		return nil, diag.Errorf(diag.Pos{File: name}, "this is not an ordinary file")
	}
	return Read(name, nil)
}

func unreadable(name string, err error) error {
	pos := diag.Pos{File: Label(name)}
	switch {
	case name == "":
		return diag.Errorf(pos, "a file's name is empty")
	case errors.Is(err, fs.ErrNotExist):
		return diag.Errorf(pos, "no such file").Advise("check the name and the folder")
	}
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	return diag.Errorf(pos, "cannot read the file: %v", err)
}
