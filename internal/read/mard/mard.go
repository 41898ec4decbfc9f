// Package mard reads fault trees in MAR-D, the flat files that SAPHIRE exports: the logic (.FTL),
// the basic events' probabilities (.BEI) and their descriptions (.BED).
//
// In all of them a line that starts with * is a comment, and "PROJECT =" or "PROJECT, TREE =" heads a section.
package mard

import (
	"cmp"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/gatetree"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// The kinds of file, by their extensions.
const (
	logicFile       = ".ftl"
	eventFile       = ".bei"
	descriptionFile = ".bed"
)

// Reader implements reader.Reader.
type Reader struct{}

// Format implements reader.Reader.
func (Reader) Format() reader.Format {
	return reader.Format{Name: "SAPHIRE MAR-D", Extensions: []string{logicFile, eventFile, descriptionFile}, InFolders: []string{logicFile}}
}

var (
	logicStart       = regexp.MustCompile(`(?i)\A(\s*\*.*\n)*\s*[^\n:#,]+,[^\n:]+= *\n(\s*\*.*\n)*\s*\S+[ \t]+(OR|AND|NOR|NAND|TRAN|\d+/\d+)\s`)
	eventStart       = regexp.MustCompile(`(?im)^\* *Name *, *FdT *,`)
	descriptionStart = regexp.MustCompile(`(?im)^\* *Name *, *Descriptions? *,`)
)

func kindByContent(data []byte) string {
	switch head := input.Head(data); {
	case logicStart.MatchString(head):
		return logicFile
	case eventStart.MatchString(head):
		return eventFile
	case descriptionStart.MatchString(head):
		return descriptionFile
	}
	return ""
}

// Recognises implements reader.Reader.
func (Reader) Recognises(data []byte) bool { return kindByContent(data) != "" }

// Read implements reader.Reader. A .BEI or .BED that is not given is sought beside each .FTL, under the same name.
func (Reader) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	byKind, err := gather(files)
	if err != nil {
		return nil, err
	}
	p := &project{tree: gatetree.Tree{Negations: "/", IgnoreCase: true, Undefined: "add it to the .BEI file, or also name the .FTL file that defines it"}, labels: map[string]string{}}
	for _, stage := range []struct {
		kind string
		read func(lines) error
	}{{logicFile, p.readLogic}, {descriptionFile, p.readDescriptions}, {eventFile, p.readEvents}} {
		for _, f := range byKind[stage.kind] {
			text, err := input.Decode(f.Name, f.Data)
			if err == nil {
				err = stage.read(linesOf(f.Name, text))
			}
			if err != nil {
				return nil, err
			}
			p.tree.Files = append(p.tree.Files, f.Name)
		}
	}
	if err := p.define(); err != nil {
		return nil, err
	}
	return p.tree.Model(options)
}

// project is what the files have said so far. Its maps go by folded names.
type project struct {
	tree      gatetree.Tree
	pages     []*page
	transfers []string
	labels    map[string]string
	rows      []eventRow
}

func (p *project) define() error {
	if err := p.defineGates(); err != nil {
		return err
	}
	return p.defineEvents()
}

// gather sorts the files by kind, and adds the side files.
func gather(files []input.File) (map[string][]input.File, error) {
	byKind := map[string][]input.File{}
	for _, f := range files {
		kind := cmp.Or(kindByContent(f.Data), strings.ToLower(filepath.Ext(f.Name)))
		byKind[kind] = append(byKind[kind], f)
	}
	pos := diag.Pos{File: input.Label(files[0].Name)}
	if byKind[logicFile] == nil {
		return nil, diag.Errorf(pos, "this MAR-D file holds no logic").Advise("name the .FTL file")
	}
	for _, kind := range []string{eventFile, descriptionFile} {
		if byKind[kind] != nil {
			continue
		}
		for _, f := range slices.Concat(byKind[logicFile], byKind[eventFile]) {
			name := beside(f.Name, kind)
			if name == "" || slices.ContainsFunc(byKind[kind], func(found input.File) bool { return found.Name == name }) {
				continue
			}
			data, err := input.ReadRegular(name)
			if err != nil {
				return nil, err
			}
			byKind[kind] = append(byKind[kind], input.File{Name: name, Data: data})
		}
	}
	if byKind[eventFile] == nil {
		return nil, diag.Errorf(pos, "the probabilities are in a .BEI file, and none of this name lies beside it").Advise("name that file too")
	}
	return byKind, nil
}

// beside returns the file that has this name with another extension, in any letter case, or "".
func beside(name, extension string) string {
	if name == input.Stdin {
		return ""
	}
	folder, base := filepath.Split(name)
	stem, found := strings.TrimSuffix(base, filepath.Ext(base)), ""
	entries, _ := os.ReadDir(filepath.Clean(folder)) // a folder that cannot be listed has none
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), stem+extension) && (found == "" || strings.HasPrefix(entry.Name(), stem)) {
			found = folder + entry.Name()
		}
	}
	return found
}

// lines are those of a file that are not blank, without surrounding space.
type lines = iter.Seq2[diag.Pos, string]

func linesOf(name, text string) lines {
	return func(yield func(diag.Pos, string) bool) {
		pos := diag.Pos{File: input.Label(name)}
		for line := range strings.Lines(text) {
			pos.Line++
			if line = strings.TrimSpace(line); line != "" && !yield(pos, line) {
				return
			}
		}
	}
}

func endsSection(line string) bool { return strings.EqualFold(line, "^EOS") }
