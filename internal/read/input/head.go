package input

// Head returns the start of a file as text with "\n" line ends, for telling its format.
// Only ASCII is kept, which is the same in every encoding once the zero bytes are gone.
func Head(raw []byte) string {
	head := make([]byte, 0, min(len(raw), sniffBytes))
	for _, b := range raw[:cap(head)] {
		switch {
		case b == '\r':
			head = append(head, '\n')
		case b != 0 && b < 0x80:
			head = append(head, b)
		}
	}
	return string(head)
}
