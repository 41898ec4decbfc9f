package modelfile

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/read/ftrex"
	"github.com/relbound/relbound/internal/read/galileo"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/mard"
	"github.com/relbound/relbound/internal/read/netfile"
	"github.com/relbound/relbound/internal/read/openpsa"
	"github.com/relbound/relbound/internal/read/reader"
	"github.com/relbound/relbound/internal/read/unread"
)

// readers lists the formats other than our own. Where two recognise a file, the first reads it.
var readers = append([]reader.Reader{
	netfile.GraphML{}, // before Open-PSA, which takes any XML
	openpsa.Reader{},
	ftrex.Reader{},
	mard.Reader{},
	galileo.Reader{},
	netfile.GML{},
	netfile.Table{},
}, unread.Readers...)

// ReaderOf chooses a file's reader by its content, or else by its extension.
// It returns nil for any other file, which is read as our own YAML or JSON.
func ReaderOf(f input.File) reader.Reader {
	for _, r := range readers {
		if r.Recognises(f.Data) {
			return r
		}
	}
	for _, r := range readers {
		if hasExtension(f.Name, r.Format().Extensions) {
			return r
		}
	}
	return nil
}

// modelExtensions returns the extensions that mark a model in a folder.
func modelExtensions() []string {
	extensions := []string{".yaml", ".yml", ".json"}
	for _, r := range readers {
		extensions = append(extensions, r.Format().InFolders...)
	}
	return extensions
}

func hasExtension(name string, extensions []string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// formatNames lists the formats that are read, for a message.
func formatNames() string {
	var names []string
	for _, r := range readers {
		if format := r.Format(); !format.Unread {
			names = append(names, format.Name)
		}
	}
	return alternatives(names)
}

// alternatives joins one or more words as in "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
