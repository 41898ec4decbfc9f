package modelfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/relbound/relbound/internal/base/diag"
)

// FindModels returns the files that the arguments name, each once, in the order of the arguments.
//
// A file stands for itself, as does "-". A folder stands for the model files in and
// below it, in the order of their names, without hidden files and folders. Anything else is
// tried as a glob, in which ** crosses folders. A folder or a glob without a model is an error.
//
// A missing file is listed, so that it fails alone when it is read, unless it is all there is.
func FindModels(args []string) ([]string, error) {
	var paths []string
	for _, arg := range args {
		if _, err := os.Stat(arg); err != nil && arg != "-" && !isGlob(arg) && len(args) == 1 {
			return nil, unlisted(arg, err)
		}
		found, err := expand(arg)
		if err != nil {
			return nil, err
		}
		paths = append(paths, found...)
	}
	seen := make(map[string]bool, len(paths))
	return slices.DeleteFunc(paths, func(path string) bool {
		path = filepath.Clean(path)
		repeat := seen[path]
		seen[path] = true
		return repeat
	}), nil
}

// ErrNoModels is wrapped by the error for a folder or a glob that holds no model file.
var ErrNoModels = errors.New("no model files")

func expand(arg string) ([]string, error) {
	matches := []string{arg}
	if _, err := os.Stat(arg); err != nil && isGlob(arg) {
		if matches, err = doublestar.FilepathGlob(arg, doublestar.WithNoHidden()); err != nil {
			return nil, diag.Errorf(diag.Pos{}, "%s is neither a file nor a valid glob", diag.Quote(arg))
		}
		slices.Sort(matches)
	}
	var paths []string
	for _, match := range matches {
		if info, err := os.Stat(match); err != nil || !info.IsDir() {
			paths = append(paths, match)
		} else if paths, err = appendFolder(paths, match); err != nil {
			return nil, err
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: %w (%s)", arg, ErrNoModels, alternatives(modelExtensions()))
	}
	return paths, nil
}

func isGlob(arg string) bool { return strings.ContainsAny(arg, "*?[{") }

// appendFolder does not follow links to folders, which could form a loop.
func appendFolder(paths []string, folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, unlisted(folder, err)
	}
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, "."):
		case entry.IsDir():
			if paths, err = appendFolder(paths, filepath.Join(folder, name)); err != nil {
				return nil, err
			}
		case hasExtension(name, modelExtensions()):
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths, nil
}

func unlisted(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return diag.Errorf(diag.Pos{File: path}, "%v", err)
}
