package input

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/relbound/relbound/internal/base/diag"
)

// savings are the encodings in which editors and spreadsheets save text.
func savings() map[string]encoding.Encoding {
	return map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8, marked": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE":         unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16LE, marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16BE, marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE":         utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		"UTF-32LE, marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":         utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
		"UTF-32BE, marked": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
}

func TestEverySavingReadsAndSplicesAlike(t *testing.T) {
	for _, text := range []string{"name: Kühlung – €\nA: 0.9\n\nB: 1\n", "名前一: 冷却ポンプ🙂\nНасос: 0.9\nB: 1\n"} {
		at := strings.Index(text, "0.9")
		edits := []Edit{{From: at, To: at + len("0.9"), Text: "1/3"}, {From: len(text), To: len(text), Text: "C: 0\n"}}
		edited := strings.Replace(text, "0.9", "1/3", 1) + "C: 0\n"
		for name, enc := range savings() {
			for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
				save := func(text string) ([]byte, error) {
					return enc.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", lineEnd)))
				}
				raw, err := save(text)
				if err != nil {
					continue // Windows-1252 has no Japanese
				}
				if got, err := Decode("f", raw); got != text {
					t.Errorf("%s with %q: read %q, %v", name, lineEnd, got, err)
				}
				want, _ := save(edited)
				if got, err := Splice(raw, edits); !bytes.Equal(got, want) {
					t.Errorf("%s with %q: spliced %q, %v; want %q", name, lineEnd, got, err, want)
				}
			}
		}
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	for raw, want := range map[string]string{
		"PK\x03\x04...":              "f: this is a zip archive or an Office file, not text",
		"\x1f\x8b\x08":               "f: this is a gzip archive, not text",
		"A: 0.9\nB: 0.\x00\n":        "f:2:6: a zero byte",
		"\xef\xbb\xbfA: 1\nK\xfc:":   "f:2:2: these bytes are not text in UTF-8;",
		"Kü: 1\nK\xfchler: 1\n":      "f:2:2: these bytes are not text in UTF-8;",
		"A: 1\n\xcd\xe0\xf1\xee\xf1": "f:2:1: this text is not UTF-8, and its code page", // Windows-1251
		"A\x81":                      "f:1:2: these bytes are not text in UTF-8, UTF-16, UTF-32 or Windows-1252",
		"\xff\xfeA\x00\n\x00B":       "f:2:1: these bytes are not text",
	} {
		if _, err := Decode("f", []byte(raw)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Decode(%q): %v; want %q", raw, err, want)
		}
	}
}

func TestRead(t *testing.T) {
	if got, err := Read("-", strings.NewReader("A: 1")); string(got) != "A: 1" {
		t.Errorf("standard input gave %q, %v", got, err)
	}
	folder := t.TempDir()
	for name, want := range map[string]string{folder: "this is a folder", filepath.Join(folder, "x"): "no such file", "": "name is empty"} {
		if _, err := Read(name, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Read(%q): %v; want %q", name, err, want)
		}
	}
	if _, err := ReadRegular(folder); err == nil || !strings.Contains(err.Error(), "not an ordinary file") {
		t.Errorf("ReadRegular of a folder: %v", err)
	}
	large := filepath.Join(folder, "large")
	if err := errors.Join(os.WriteFile(large, nil, 0o600), os.Truncate(large, MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(large, nil); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("a file past the limit gave %v", err)
	}
}

func TestReadAllUpToItsLimit(t *testing.T) {
	if _, err := ReadAll("f", iotest.ErrReader(errors.New("the disk failed")), 1); err == nil || !strings.Contains(err.Error(), "the disk failed") {
		t.Errorf("a failed read gave %v", err)
	}
	const limit = 3 * 4096
	for _, size := range []int{0, 1, 4095, 4096, 4097, limit, limit + 1, 5 * limit} {
		text := strings.Repeat("abcdefg", size)[:size]
		file, err := fstest.MapFS{"f": {Data: []byte(text)}}.Open("f")
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range []io.Reader{strings.NewReader(text), file} {
			got, err := ReadAll("f", r, limit)
			if size > limit && !errors.Is(err, diag.ErrLimit) || size <= limit && (err != nil || string(got) != text) {
				t.Errorf("%d bytes from a %T: got %d, %v", size, r, len(got), err)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, raw := range []string{"A: 1\r\n", "\xff\xfeA\x00\r\x00", "\x00\x00\x00A", "K\xfc\x1a", "\xef\xbb\xbf\r\r\r\n"} {
		f.Add([]byte(raw))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		text, err := Decode("f", raw)
		if err != nil {
			return
		}
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") || strings.HasPrefix(text, byteOrderMark) {
			t.Errorf("%q became %q", raw, text)
		}
		if same, err := Splice(raw, []Edit{{From: len(text), To: len(text)}}); !bytes.Equal(same, raw) {
			t.Errorf("an empty edit turned %q into %q, %v", raw, same, err)
		}
	})
}
