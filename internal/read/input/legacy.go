package input

import "unicode/utf8"

// IsLegacy reports whether Decode takes a text for Windows-1252. That is a guess: no other code page
// of one byte a letter can be told from it, so letters outside ASCII may come out wrong.
func IsLegacy(raw []byte) bool {
	return binaryKind(raw) == "" && wideEncoding(raw) == nil && !utf8.Valid(raw)
}
