package logic

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
)

// Digest returns a hash of the events that does not depend on what else the circuit holds.
// Events with equal digests are equal, gate for gate.
func (c *Circuit) Digest(roots ...Ref) [sha256.Size]byte {
	var text []byte
	write := func(fields ...int) {
		for _, field := range fields {
			text = binary.AppendUvarint(text, uint64(field))
		}
	}
	renumbered := make([]Ref, len(c.nodes))
	writeRefs := func(refs []Ref) {
		write(len(refs))
		for _, r := range refs {
			write(int(renumbered[r.Index()] ^ r&1))
		}
	}
	cone := c.Cone(roots...)
	write(len(cone))
	for k, i := range cone {
		n := &c.nodes[i]
		renumbered[i] = RefTo(k)
		write(int(n.Op), n.Component, n.State, n.K)
		writeRefs(n.Args)
		if n.Network != nil {
			text = fmt.Append(text, *n.Network)
		}
	}
	writeRefs(roots)
	return sha256.Sum256(text)
}
