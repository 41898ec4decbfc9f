package batch

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/outfile"
)

// Existing says what to do with results that are already in the file.
type Existing int

// The choices.
const (
	Refuse Existing = iota
	Resume
	Overwrite
)

// spareSuffix ends the name of the file that holds the earlier rows while a run is resumed.
const spareSuffix = ".resume"

// Store is Run with the rows written to a file, where they appear as they are found.
//
// To resume, the file's whole rows are first added to a spare file beside it, and then the file
// is written afresh with those that still hold. Whenever the run stops, every row found so far is
// in one of the two. The spare is removed once the results are complete and on disk.
func (b *Batch) Store(ctx context.Context, path string, existing Existing) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return outfile.Write(path, func(w io.Writer) error { return b.Run(ctx, w) })
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return outfile.CannotWrite(path, err)
	}
	defer file.Close()
	if !claim(file) {
		return diag.Errorf(diag.Pos{File: path}, "another batch is writing this file").
			Advise("wait for it to end, or give each run its own --out")
	}
	b.earlier = &earlier{}
	defer b.earlier.close()
	if err := b.prepare(file, existing); err != nil {
		return err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	if err := file.Truncate(0); err != nil {
		return outfile.CannotWrite(path, err)
	}
	if err := b.Run(ctx, &lineFile{file: file}); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return outfile.CannotWrite(path, err)
	}
	b.earlier.close()
	if err := os.Remove(path + spareSuffix); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// prepare makes sure that nothing is lost when the file is emptied.
func (b *Batch) prepare(file *os.File, existing Existing) error {
	opening := b.Format.opening()
	start, err := io.ReadAll(io.NewSectionReader(file, 0, int64(len(opening))))
	if err != nil {
		return err
	}
	_, err = os.Stat(file.Name() + spareSuffix)
	// A power cut can leave zeros where the last writes should be, and an empty array ends early.
	ours := strings.HasPrefix(opening, string(bytes.TrimRight(start, "\x00]\n")))
	switch pos := (diag.Pos{File: file.Name()}); {
	case existing == Overwrite || len(start) == 0 && err != nil:
		return nil
	case existing == Refuse:
		return diag.Errorf(pos, "the file exists").Advise("add --resume to finish its batch, or --overwrite to start again")
	case !ours:
		return diag.Errorf(pos, "the file holds no batch results in this format").
			Advise("resume with the --format that wrote it, or add --overwrite in place of --resume")
	}
	return b.earlier.gather(b.Format, file)
}

// lineFile writes whole lines to a file. When the disk fills up, it takes back the torn one.
type lineFile struct {
	file *os.File
	size int64
}

func (f *lineFile) Write(lines []byte) (int, error) {
	n, err := f.file.Write(lines)
	if err != nil {
		n = bytes.LastIndexByte(lines[:n], '\n') + 1
		// Should this fail too, the torn row still has no digest that fits.
		_ = f.file.Truncate(f.size + int64(n))
	}
	f.size += int64(n)
	return n, outfile.CannotWrite(f.file.Name(), err)
}

// earlier finds the rows of earlier runs in the spare file. Only their places are kept in memory.
type earlier struct {
	spare  *os.File
	places map[key]place
}

type place struct{ offset, length int64 }

// gather indexes the spare file, and adds the rows of the results that it lacks.
func (e *earlier) gather(format Format, results *os.File) (err error) {
	name := results.Name() + spareSuffix
	if e.spare, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
		return outfile.CannotWrite(name, err)
	}
	e.places = map[key]place{}
	size, err := eachRow(format, e.spare, func(k key, row []byte, offset int64) {
		e.places[k] = place{offset, int64(len(row))}
	})
	if err != nil {
		return err
	}
	added := bufio.NewWriter(e.spare)
	_, err = eachRow(format, results, func(k key, row []byte, _ int64) {
		if _, known := e.places[k]; !known {
			// The line break comes first, in case the spare ends in a torn row. Flush reports errors.
			_, _ = added.Write(append([]byte{'\n'}, row...))
			e.places[k] = place{size + 1, int64(len(row))}
			size += 1 + int64(len(row))
		}
	})
	if err != nil {
		return err
	}
	return outfile.CannotWrite(name, errors.Join(added.Flush(), e.spare.Sync()))
}

// eachRow visits the whole rows of a file, and returns its size.
func eachRow(format Format, file io.Reader, visit func(k key, row []byte, offset int64)) (size int64, err error) {
	for lines := bufio.NewReader(file); ; {
		line, err := lines.ReadBytes('\n')
		if k, row, ok := unseal(format, line); ok {
			visit(k, row, size)
		}
		if size += int64(len(line)); errors.Is(err, io.EOF) {
			return size, nil
		} else if err != nil {
			return size, err
		}
	}
}

// find returns the earlier row with one of the keys. One that cannot be read is solved again.
func (e *earlier) find(format Format, keys ...key) (Row, bool) {
	if e == nil {
		return Row{}, false
	}
	for _, k := range keys {
		at, known := e.places[k]
		if !known {
			continue
		}
		line := make([]byte, at.length)
		if _, err := e.spare.ReadAt(line, at.offset); err != nil {
			continue
		}
		row, tail := format.cutTail(line)
		line = slices.Concat(row, tail)
		if outcome, err := format.read(line); err == nil {
			return Row{Outcome: outcome, Kept: true, line: line}, true
		}
	}
	return Row{}, false
}

func (e *earlier) close() {
	if e.spare != nil {
		e.spare.Close()
	}
}
