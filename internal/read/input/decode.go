package input

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/relbound/relbound/internal/base/diag"
)

const (
	byteOrderMark = "\uFEFF"
	endOfFileMark = "\x1a" // left by DOS programs, and by "copy" on Windows to this day

	// sniffBytes is how much of a file decides its encoding.
	sniffBytes = 4096
)

// Decode returns the text of a file as UTF-8 with "\n" line ends and no byte order mark.
// It reads UTF-8, UTF-16 and UTF-32, with or without a mark, and takes what is none of them for
// Windows-1252. A file that is not text is an error that says what it seems to be.
func Decode(name string, raw []byte) (string, error) {
	pos := diag.Pos{File: Label(name)}
	if kind := binaryKind(raw); kind != "" {
		return "", diag.Errorf(pos, "this is %s, not text", kind).Advise("unpack it, or save it as plain text")
	}
	text, err := toUTF8(pos, raw)
	if err != nil {
		return "", err
	}
	text = strings.TrimRight(strings.TrimLeft(text, byteOrderMark), endOfFileMark)
	if strings.Contains(text, "\r") {
		// "\r\r\n" is what a Windows program writes when it converts line ends twice.
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", diag.Errorf(Locate(pos.File, text, at), "a zero byte: this file is binary or damaged, not text").
			Advise("save it again as UTF-8 text")
	}
	return text, nil
}

func toUTF8(pos diag.Pos, raw []byte) (string, error) {
	enc := wideEncoding(raw)
	switch {
	case enc != nil:
	case utf8.Valid(raw):
		return string(raw), nil
	case partlyUTF8(raw):
		// Read as Windows-1252, its sound characters would be garbled in silence.
		text := strings.ToValidUTF8(strings.TrimPrefix(string(raw), byteOrderMark), string(utf8.RuneError))
		return "", damaged(pos.File, text, "UTF-8")
	default:
		if at := foreignWord(raw); at >= 0 {
			return "", diag.Errorf(Locate(pos.File, string(raw), at), "this text is not UTF-8, and its code page does not look like Windows-1252").
				Advise("save the file again as UTF-8 text")
		}
		enc = charmap.Windows1252
	}
	decoded, err := enc.NewDecoder().Bytes(raw)
	if err != nil {
		return "", diag.At(pos, err)
	}
	if bytes.ContainsRune(decoded, utf8.RuneError) {
		return "", damaged(pos.File, string(decoded), "UTF-8, UTF-16, UTF-32 or Windows-1252")
	}
	return string(decoded), nil
}

// partlyUTF8 reports whether raw begins with the mark of UTF-8, or is UTF-8 in at least half of
// its characters outside ASCII. Text in Windows-1252 forms such a character only by rare chance.
func partlyUTF8(raw []byte) bool {
	balance := 0
	for _, r := range string(raw) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0 || bytes.HasPrefix(raw, []byte(byteOrderMark))
}

// foreignWord returns the offset of the first sign of a code page for another script, or −1.
// That is four bytes in a row outside ASCII, each unlike the last: western words have three at
// most, and a ruled line repeats one.
func foreignWord(raw []byte) int {
	const longest = 4
	run := 0
	for i, b := range raw {
		switch {
		case b < utf8.RuneSelf || b == '\xa0': // a no-break space
			run = 0
		case run > 0 && b == raw[i-1]:
			run = 1
		default:
			run++
		}
		if run == longest {
			return i + 1 - longest
		}
	}
	return -1
}

// damaged points at the first character of text that could not be decoded.
func damaged(file, text, encodings string) error {
	pos := Locate(file, text, strings.IndexRune(text, utf8.RuneError))
	return diag.Errorf(pos, "these bytes are not text in %s", encodings).Advise("save the file again as UTF-8 text")
}

// Locate returns the place of the byte at offset in decoded text. Columns count characters.
func Locate(file, text string, offset int) diag.Pos {
	before := text[:offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return diag.Pos{File: file, Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(line) + 1}
}

// wideEncoding recognises UTF-16 and UTF-32, and returns nil for anything else. Without a mark,
// it goes by the zero bytes of the digits, signs and line ends that all of our formats contain.
// The encoding passes a mark through like any other character.
func wideEncoding(raw []byte) encoding.Encoding {
	head := raw[:min(len(raw), sniffBytes)]
	var zeros [4]int // by offset within a group of four bytes
	for i, b := range head {
		if b == 0 {
			zeros[i%4]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	groups, even, odd := len(head)/4, zeros[0]+zeros[2], zeros[1]+zeros[3]
	switch {
	case marked("\xff\xfe\x00\x00"), zeros[3] == groups && 2*zeros[2] > groups && 2*zeros[0] < groups:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"), zeros[0] == groups && 2*zeros[1] > groups && 2*zeros[3] < groups:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), 4*odd > groups && odd > 1+4*even:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff"), 4*even > groups && even > 1+4*odd:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// binaryKind names the formats that are most often handed over in place of text.
func binaryKind(raw []byte) string {
	for _, format := range []struct{ magic, kind string }{
		{"PK\x03\x04", "a zip archive or an Office file"},
		{"\xd0\xcf\x11\xe0", "an old Office file (.xls or .doc)"},
		{"\x1f\x8b", "a gzip archive"},
		{"\xfd7zXZ", "an xz archive"},
		{"\x28\xb5\x2f\xfd", "a zstd archive"},
		{"%PDF-", "a PDF file"},
		{"{\\rtf", "a rich text (RTF) file"},
		{"\x89PNG", "a PNG image"},
		{"\xff\xd8\xff", "a JPEG image"},
		{"\x7fELF", "a program"},
	} {
		if bytes.HasPrefix(raw, []byte(format.magic)) {
			return format.kind
		}
	}
	return ""
}

// IsLegacy reports whether Decode takes a text for Windows-1252. That is a guess: no other code page
// of one byte a letter can be told from it, so letters outside ASCII may come out wrong.
func IsLegacy(raw []byte) bool {
	return binaryKind(raw) == "" && wideEncoding(raw) == nil && !utf8.Valid(raw)
}
