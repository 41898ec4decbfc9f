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
	"github.com/relbound/relbound/verify"
)

const (
	certificateName = "certificate.json"
	// maxCarried is the largest file that goes into a page which a browser should still open.
	maxCarried = 32 << 20
)

func (r *Report) files(_ context.Context, s *section) error {
	var certificate bytes.Buffer
	if err := verify.WriteCertificate(&certificate, r.Model, r.Result.Certificate); err != nil {
		return err
	}
	s.text("These files are inside this page. The certificate holds the proof in exact fractions, " +
		"and this command checks it against the model without solving anything:")
	words := []string{"relbound", "verify"}
	for _, argument := range r.Arguments {
		words = append(words, shellWord(argument))
	}
	s.add(block{Command: strings.Join(append(words, certificateName), " ")})
	if slices.ContainsFunc(r.Files, func(f File) bool { return !slices.Contains(r.Arguments, f.Name) }) {
		s.text("Save each imported file where the model's import looks for it.")
	}
	var downloads []download
	for _, file := range append(slices.Clip(r.Files), File{certificateName, certificate.Bytes()}) {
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
	if r.Result.Method != "" {
		s.text("Method: %s.", r.Result.Method)
	}
	return nil
}

// shellWord quotes an argument, if need be, so that pasting the command runs nothing else.
func shellWord(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./", r)
	}
	if word != "" && !strings.ContainsFunc(word, special) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
