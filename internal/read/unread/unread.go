// Package unread names the formats that are known and not read, so that such a file is not
// reported as bad YAML.
package unread

import (
	"regexp"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// Readers refuse each of those formats.
var Readers = []reader.Reader{
	format{"SAPHIRE JSInp", []string{".jsinp"}, regexp.MustCompile(`(?i)\A\s*\{[^{]*"saphiresolveinput"\s*:`), "export the trees as MAR-D, and name the .FTL file"},
	format{"a SAPHIRE project, index or event tree", []string{".sra", ".mard", ".etl"}, nil, "export the fault trees as MAR-D, and name the .FTL file"},
	format{"OpenFTA", []string{".fta", ".ped"}, regexp.MustCompile(`(?i)\A\s*[^\n:#]*\.ped *\n\s*S `), "convert it to Open-PSA XML"},
	format{"XFTA's S2ML+SBE", []string{".sbe"}, regexp.MustCompile(`(?m)^(gate|basic-event) +[\w.-]+ *=[^:\n]*;`), "have XFTA save the model as Open-PSA XML"},
	format{"a CAFTA tree or database", []string{".caf", ".eta", ".rr"}, nil, "have CAFTA write an FTREX file (.ftp)"},
}

type format struct {
	name       string
	extensions []string
	signature  *regexp.Regexp
	advice     string
}

func (f format) Format() reader.Format {
	return reader.Format{Name: f.name, Extensions: f.extensions, Unread: true}
}

func (f format) Recognises(data []byte) bool {
	return f.signature != nil && f.signature.MatchString(input.Head(data))
}

func (f format) Read(files []input.File, _ reader.Options) (*reader.Model, error) {
	return nil, diag.Errorf(diag.Pos{File: input.Label(files[0].Name)}, "this is %s, which relbound does not read", f.name).Advise("%s", f.advice)
}
