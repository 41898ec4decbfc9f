// Package input is the door through which every file comes. It bounds a file's size, and turns
// whatever an editor or a spreadsheet saved into UTF-8 with "\n" line ends, so that no parser
// has to know about encodings.
package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/relbound/relbound/internal/diag"
)

// Stdin is the name that stands for standard input.
const Stdin = "-"

// MaxBytes bounds a file that is read whole. It holds a table of a million points.
const MaxBytes = 256 << 20

// Label returns what messages call the file with this name.
func Label(name string) string {
	if name == Stdin {
		return "standard input"
	}
	return name
}

// Open opens the named file, or stdin for "-". A nil stdin is the process's own.
func Open(name string, stdin io.Reader) (io.ReadCloser, error) {
	r, _, err := open(name, stdin)
	return r, err
}

// open also returns the size of the file, or 0 where that is not known.
func open(name string, stdin io.Reader) (io.ReadCloser, int64, error) {
	if name == Stdin {
		if stdin == nil {
			stdin = os.Stdin
		}
		return io.NopCloser(stdin), 0, nil
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, 0, unreadable(name, err)
	}
	info, err := f.Stat()
	switch {
	case err != nil:
		f.Close()
		return nil, 0, unreadable(name, err)
	case info.IsDir():
		f.Close()
		return nil, 0, diag.Errorf(diag.Pos{File: name}, "this is a folder").Advise("name a file in it")
	}
	return f, info.Size(), nil
}

// Read returns the bytes of the named file, or of stdin for "-", as they are stored.
func Read(name string, stdin io.Reader) ([]byte, error) {
	r, size, err := open(name, stdin)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if size > MaxBytes {
		return nil, tooLarge(name)
	}
	// Pipes and devices have no size, so the limit is enforced on what arrives as well.
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(r, MaxBytes+1)); err != nil {
		return nil, unreadable(name, err)
	}
	if data.Len() > MaxBytes {
		return nil, tooLarge(name)
	}
	return data.Bytes(), nil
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

func tooLarge(name string) error {
	return diag.Limitf("%s is larger than %d MiB", Label(name), MaxBytes>>20)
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
