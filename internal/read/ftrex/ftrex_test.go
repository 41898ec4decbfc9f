package ftrex

import (
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/dev/readertest"
	"github.com/relbound/relbound/internal/read/reader"
)

const sample = `**CHAR32
TOP * VOTE -c/d
VOTE 2 A B
      C/D
SEQ * FIRE A
TRIPS + TRIP
BLANK + Y
ENDTREE
PROCESS TOP
IMPORT
   1.000000E-01 A
   2.000000E-01 B
   5.000000E-01 C/D
   1.000000E-02 FIRE I
   2.700000E+00 TRIP I
  -1.000000E+00 Y
LIMIT 1.0E-12
**FTITLE: pumps
*XEQ
`

func with(old, text string) string { return strings.Replace(sample, old, text, 1) }

var cases = []readertest.Case{
	{Text: sample, Want: "TOP: A=1/10 B=1/5 C/D=1/2 00010000 []"},
	{Text: "\ufeff" + strings.ReplaceAll(strings.ToLower(sample), "\n", "\r\n"), Want: "top: a=1/10 b=1/5 c/d=1/2 00010000 []"},
	{Text: sample, Options: reader.Options{Top: "SEQ"}, Want: "A=1/10 FIRE=1/100 0001 [Initiators were taken as probabilities, though they are frequencies (FIRE).]"},
	{Text: sample, Options: reader.Options{Top: "TRIPS"}, Want: `m.ftp:15: the initiator "TRIP" has the frequency 2.7`},
	{Text: sample, Options: reader.Options{Top: "BLANK"}, Want: `m.ftp:16: "Y" has the value -1, which is no probability`},
	{Text: sample, Options: reader.Options{Sequences: []string{"SEQ"}}, Want: "choose it with --top"},
	{Text: with("PROCESS TOP", "PROCESS TOP\n SEQ"), Want: "4 top gates"},
	{Text: "G + %T\nENDTREE\nIMPORT\n0.5 %T\n", Want: "though they are frequencies (%T)"},
	{Text: with("VOTE 2", "VOTE 4"), Want: `m.ftp:3: the gate "VOTE" asks for 4 of 3 inputs`},
	{Text: with("      C/D", "C/D"), Want: `m.ftp:4: "C/D" is no gate`},
	{Text: with("SEQ", "VOTE"), Want: `m.ftp:5: "VOTE" is defined otherwise at m.ftp:3`},
	{Text: with("LIMIT", "0.3 A\nLIMIT"), Want: `m.ftp:17: "A" is defined otherwise at m.ftp:11`},
	{Text: with("01 B", "01 B X"), Want: `m.ftp:12: the mark "X"`},
	{Text: with("IMPORT", "TRUE A\nIMPORT"), Want: "m.ftp:10: the command TRUE is not read"},
	{Text: with("*XEQ", "DUAL"), Want: `m.ftp:19: the command "DUAL" is not read`},
	{Text: "G + A\nENDTREE\nIMPORT\n", Want: "m.ftp: the file gives no probabilities"},
	{Text: "G + A\n", Want: "m.ftp:1: the file ends before ENDTREE"},
}

func TestRead(t *testing.T) { readertest.Check(t, Reader{}, "m.ftp", cases) }

func FuzzRead(f *testing.F) { readertest.Fuzz(f, "m.ftp", cases, Reader{}.Read) }
