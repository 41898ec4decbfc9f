package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"unicode"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/verify"
)

const (
	certificateName = "certificate.json"
	// maxCarried is the largest file that goes into a page which a browser should still open.
	maxCarried = 32 << 20
)

// FreeName returns name, with a number in front if the page already carries a file that is called so.
// Files of one name come from different folders, and would overwrite each other when saved.
func (r *Report) FreeName(name string) string {
	free := name
	taken := func(f File) bool { return strings.EqualFold(f.Name, free) }
	for k := 2; taken(File{Name: certificateName}) || slices.ContainsFunc(r.Files, taken); k++ {
		free = fmt.Sprintf("%d-%s", k, name)
	}
	return free
}

func (w *writer) files(_ context.Context, s *section) error {
	var certificate bytes.Buffer
	if err := verify.WriteCertificate(&certificate, w.Model, w.Result.Certificate); err != nil {
		return err
	}
	method := ""
	if w.Result.Method != "" {
		method = " Method: " + w.Result.Method + "."
	}
	s.text("%s%s %s", summary.Verdict(w.Model, w.Result), method, summary.Engine(w.Result.Engine))
	s.text("That check is of the arithmetic alone: it does not judge the assumptions, nor whether the system is safe enough. " +
		"The electronic copy of this page holds the model and a certificate, which proves the conclusion's bounds, or its conflict, and no other figure. " +
		"This command checks it without solving anything:")
	words := []string{"relbound", "verify"}
	for _, argument := range w.Arguments {
		words = append(words, shellWord(argument))
	}
	s.add(block{Command: strings.Join(append(words, certificateName), " ")})
	if slices.ContainsFunc(w.Files, func(f File) bool { return !slices.Contains(w.Arguments, f.Name) }) {
		s.text("Save each imported file where the model's import looks for it.")
	}
	var downloads []download
	for _, file := range append(slices.Clip(w.Files), File{certificateName, certificate.Bytes()}) {
		digest := fmt.Sprintf("%x", sha256.Sum256(file.Data))
		if len(file.Data) > maxCarried {
			s.note("%s is left out, being over %d MiB. Its SHA-256 is %s.", file.Name, maxCarried>>20, digest)
			continue
		}
		downloads = append(downloads, download{
			Name: file.Name, Size: number.Count(len(file.Data), "byte"), Digest: digest,
			URL: template.URL("data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(file.Data)),
		})
	}
	s.add(block{Downloads: downloads})
	return nil
}

// shellWord quotes an argument, if need be, so that pasting the command runs nothing else.
func shellWord(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./,", r)
	}
	if word != "" && !strings.ContainsFunc(word, special) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
