package openpsa

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
)

// decode returns the text of a file. The encoding that it declares counts only if the bytes are
// not UTF-8, because editors convert a file and leave its declaration as it was.
func decode(file input.File) (string, error) {
	declared := declaredEncoding(file.Data)
	if declared == "" || strings.HasPrefix(strings.ToUpper(declared), "UTF") || utf8.Valid(file.Data) {
		return input.Decode(file.Name, file.Data)
	}
	pos := diag.Pos{File: input.Label(file.Name), Line: 1}
	encoding, err := htmlindex.Get(declared) // the xlsx library links these tables in any case
	if err != nil {
		return "", diag.Errorf(pos, "the encoding %s is unknown", diag.Quote(declared)).Advise("save the file as UTF-8")
	}
	data, err := encoding.NewDecoder().Bytes(file.Data)
	if err != nil || bytes.ContainsRune(data, utf8.RuneError) {
		return "", diag.Errorf(pos, "the file is not in the encoding %s that it declares", diag.Quote(declared)).Advise("save it as UTF-8")
	}
	return input.Decode(file.Name, data)
}

// declaredEncoding returns the encoding in <?xml … encoding="…"?>, where that is written in ASCII.
func declaredEncoding(data []byte) string {
	rest, declares := bytes.CutPrefix(data, []byte("<?xml"))
	if !declares {
		return ""
	}
	declaration, _, _ := bytes.Cut(rest, []byte("?>"))
	_, value, _ := bytes.Cut(declaration, []byte("encoding"))
	for word := range bytes.FieldsFuncSeq(value, func(r rune) bool { return strings.ContainsRune("='\" \t\r\n", r) }) {
		return string(word)
	}
	return ""
}
