package batch

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"math/big"
	"time"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// A row's digest is its key, which says what question it answers, and then a checksum of its text,
// which tells a whole row from one that was torn or edited. Both are in hexadecimal.
type key [8]byte

const digestLength = 2 * (len(key{}) + crc32.Size)

// inputs is a hash of all that a row depends on. It is taken from the compiled model, not from a
// file: that covers imports, flags and swept values, and cannot miss an edit made meanwhile.
type inputs [sha256.Size]byte

func digestInputs(format Format, label Label, m *model.Model) inputs {
	p := problem.Of(m)
	head, _, _ := format.frame()
	var h hasher
	h.strings(head, label.Path, p.Name, string(p.Quantity))
	h.strings(label.Settings...)
	h.strings(p.Notices...)
	h.ints(len(p.Components), len(p.Terms), len(p.Facts), len(p.Rules))
	h.ints(p.JointIndices()...)
	for _, c := range p.Components {
		h.rats(c.Lo...)
		h.rats(c.Hi...)
	}
	for _, t := range p.Terms {
		h.rats(t.Gives)
	}
	for _, f := range p.Facts {
		h.ints(int(f.Relation))
		h.rats(f.P, f.Bound())
	}
	for _, r := range p.Rules {
		h.rats(r.Min, r.Max, r.MinRatio, r.MaxRatio)
	}
	circuit := p.Circuit.Digest(p.Events()...)
	return sha256.Sum256(append(h, circuit[:]...))
}

// key returns the key of a row with this status. An enclosure depends on the limits as well,
// so that a run with wider ones tries the model again.
func (in inputs) key(status lp.Status, m *model.Model, timeout time.Duration) key {
	if status == lp.Enclosed {
		in = sha256.Sum256(fmt.Append(in[:], problem.Of(m).Limits, timeout))
	}
	return key(in[:len(key{})])
}

// hasher is the text to be hashed. Each list in it follows its length, so no two read alike.
type hasher []byte

func (h *hasher) ints(values ...int) {
	*h = binary.AppendVarint(*h, int64(len(values)))
	for _, v := range values {
		*h = binary.AppendVarint(*h, int64(v))
	}
}

func (h *hasher) strings(values ...string) {
	h.ints(len(values))
	for _, v := range values {
		h.ints(len(v))
		*h = append(*h, v...)
	}
}

func (h *hasher) rats(values ...*big.Rat) {
	h.ints(len(values))
	for _, v := range values {
		if v != nil {
			*h = append(v.Num().Append(*h, 16), '/')
			*h = v.Denom().Append(*h, 16)
		}
		*h = append(*h, ' ')
	}
}

// seal ends the body of a row with its digest.
func seal(format Format, body []byte, k key) []byte {
	return end(format, body, hex.EncodeToString(binary.BigEndian.AppendUint32(k[:], crc32.ChecksumIEEE(body))))
}

// unseal returns the key of a line, and the line without what separates it from the next.
// It reports whether the line is a whole row, as seal made it.
func unseal(format Format, line []byte) (k key, row []byte, ok bool) {
	row = bytes.TrimRight(line, ",\r\n")
	before, after := format.around()
	body := len(row) - len(after) - digestLength - len(before)
	if body < 0 {
		return k, nil, false
	}
	if _, err := hex.Decode(k[:], row[body+len(before):][:2*len(k)]); err != nil {
		return k, nil, false
	}
	return k, row, bytes.Equal(seal(format, row[:body:body], k), row)
}
