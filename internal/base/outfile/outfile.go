// Package outfile writes a file whole or leaves it as it was.
package outfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// drafts holds the names of the temporary files that Write has open.
var drafts sync.Map

// Write makes the file at path hold what write writes, or else leaves it as it was: the text
// goes to a temporary file beside it, which is synced and then renamed. The writer is buffered
// and keeps its first error, so write need not check each call.
//
// A symbolic link is followed and an existing file keeps its permissions. A device or a pipe
// cannot be replaced, and is written directly.
func Write(path string, write func(io.Writer) error) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return writeDirectly(path, write)
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	draft := filepath.Join(filepath.Dir(target), ".relbound-"+rand.Text()[:12]+".tmp")
	drafts.Store(draft, nil)
	defer drafts.Delete(draft)
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return CannotWrite(path, err)
	}
	defer os.Remove(draft)
	defer file.Close()
	if info != nil {
		// Some file systems have no permissions, which is no reason to lose the result.
		_ = file.Chmod(info.Mode().Perm())
	}
	if err := fill(path, file, write); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return CannotWrite(path, err)
	}
	return CannotWrite(path, os.Rename(draft, target))
}

func writeDirectly(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return CannotWrite(path, err)
	}
	defer file.Close()
	return fill(path, file, write)
}

func fill(path string, file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	err := write(buffer)
	if flushErr := buffer.Flush(); flushErr != nil {
		return CannotWrite(path, flushErr)
	}
	return err
}

// CannotWrite words an error of the file system by the name that the user knows, which is not
// that of a temporary file. It returns nil if err is nil.
func CannotWrite(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}

// RemoveDrafts removes the temporary files of unfinished calls to Write,
// for a process that is about to exit without waiting for them.
func RemoveDrafts() {
	for draft := range drafts.Range {
		os.Remove(fmt.Sprint(draft))
	}
}
