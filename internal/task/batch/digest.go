package batch

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"math/big"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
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

func digestInputs(format Format, label Label, m *model.Model, solver lp.Options) inputs {
	p := problem.Of(m)
	var h hasher
	h.strings(format.layout(), label.Path, p.Name, string(p.Quantity))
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
	h.groups(p)
	h.question(p, solver)
	circuit := p.Circuit.Digest(p.Events()...)
	return sha256.Sum256(append(h, circuit[:]...))
}

// groups adds nothing for one group, and question nothing for what is absent or the default, so that
// the rows of versions that knew neither keep their keys. A beta is among the rules.
func (h *hasher) groups(p *problem.Problem) {
	if !p.Several() {
		return
	}
	h.strings("groups")
	h.ints(p.GroupOf()...)
	for _, f := range p.Facts {
		h.ints(f.Group)
	}
	for _, r := range p.Rules {
		h.ints(r.Group)
	}
}

func (h *hasher) question(p *problem.Problem, solver lp.Options) {
	if p.Given != nil {
		h.strings("given", p.Given.Source.Text)
	}
	if p.Target != nil {
		h.strings("target", p.Target.RatString())
	}
	for _, cause := range p.CommonCauses {
		h.strings("common cause")
		h.ints(cause.Members...)
		h.rats(cause.Levels...)
	}
	if gap := kernel.GapOr(solver.Gap); gap.Cmp(kernel.GapOr(nil)) != 0 {
		h.strings("gap", gap.RatString())
	}
	if solver.Engine == lp.LPSolve {
		h.strings("engine", string(solver.Engine))
	}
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

// seal puts the digest between the body of a row and its tail. Empty cells at the end do not count
// in the checksum, so a row stays whole when columns are added.
func seal(format Format, body, tail []byte, k key) []byte {
	sum := crc32.Update(crc32.ChecksumIEEE(body), crc32.IEEETable, bytes.TrimRight(tail, ","))
	return end(format, body, hex.EncodeToString(binary.BigEndian.AppendUint32(k[:], sum)), tail)
}

// unseal returns the key of a line, and the line without what separates it from the next.
// It reports whether the line is a whole row, as seal made it.
func unseal(format Format, line []byte) (k key, row []byte, ok bool) {
	line = bytes.TrimRight(line, ",\r\n")
	row, tail := format.cutTail(line)
	before, after := format.around()
	body := len(row) - len(after) - digestLength - len(before)
	if body < 0 {
		return k, nil, false
	}
	if _, err := hex.Decode(k[:], row[body+len(before):][:2*len(k)]); err != nil {
		return k, nil, false
	}
	return k, line, bytes.Equal(seal(format, row[:body:body], tail, k), slices.Concat(row, tail))
}
