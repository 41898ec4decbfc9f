package mard

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/dev/readertest"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// sample is a .FTL, a .BEI and a .BED.
const sample = `DEMO, COOLING =
PUMPS    TRAN
COOLING  AND  PUMPS /VALVE
^EOS
DEMO, PUMPS =
* a comment
PUMPS    2/3  P1 P2
         CONT VALVE
^EOS
---
*Saphire 8
DEMO =
* Name ,FdT,UdC,UdT,UdValue,Prob,Lambda,Tau,Mission,Init,PF,UdValue2,Calc. Prob,Freq,Analysis Type
P1    , 3, , , 0, 1.000E+000, 1E-3, 0, 24, , , 0, 1.000E-001, , RANDOM
P1    , 1, , , 0, 9.000E-001, 0, 0, 0, , , 0, 9.000E-001, , SEISMIC
P2    , 1, , , 0, 2.000E-001, 0, 0, 0, , , 0, , , RANDOM
VALVE , 1, , , 0, 5.000E-001, 0, 0, 0, , , 0, 5.000E-001, , RANDOM
pumps , 1, , , 0, 1.000E+000, 0, 0, 0, , , 0, 1.000E+000, , RANDOM
---
DEMO =
* Name , Descriptions , Project
P1     , Pump 1,  east  , DEMO
`

func with(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sample) }

// joined reads the three files from one text.
type joined struct{ Reader }

func (j joined) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	var parts []input.File
	for i, text := range strings.SplitN(string(files[0].Data), "---\n", 3) {
		parts = append(parts, input.File{Name: "m" + j.Format().Extensions[i], Data: []byte(text)})
	}
	return j.Reader.Read(parts, options)
}

var cases = []readertest.Case{
	{Text: sample, Want: "COOLING: P1=1/10(Pump 1, east) P2=1/5 VALVE=1/2 00010000 []"},
	{Text: with(" AND", " NAND"), Want: " 11101111 "},
	{Text: with(" AND", " NOR"), Want: " 00001000 "},
	{Text: with("PUMPS    2/3", "G1 2/3"), Want: " 00010000 "},
	{Text: with("AND  PUMPS /VALVE", "AND PUMPS G\nG NOR VALVE", "CONT VALVE", "CONT G\nG OR VALVE"), Want: " 00010000 "},
	{Text: with("DEMO, PUMPS", "DEMO, OTHER", "PUMPS    2/3", "OTHER 2/3"), Options: reader.Options{Top: "COOLING"}, Want: "taken as basic events (pumps)"},
	{Text: with("VALVE , 1", "VALVE , T"), Want: "VALVE=1 "},
	{Text: with("VALVE , 1", "VALVE , N"), Want: "frequencies (VALVE)"},
	{Text: with("VALVE , 1", "VALVE , I"), Want: `m.bei:7: "VALVE" is marked to be ignored`},
	{Text: with("1.000E-001", ""), Want: "P1=2371429024209"},
	{Text: with("P2    , 1", "P2    , 7"), Want: `m.bei:6: "P2", of type "7", has no calculated probability`},
	{Text: with("SEISMIC", "RANDOM"), Want: `m.bei:5: "P1" is defined otherwise at m.bei:4`},
	{Text: with("5.000E", "5,000E"), Want: "m.bei:7: this line has 17 cells under 15 headings"},
	{Text: with("CONT VALVE", ""), Want: `m.ftl:7: the gate "PUMPS" is a vote among 3, and has 2 inputs`},
	{Text: with(" AND", " XOR"), Want: `m.ftl:3: "COOLING XOR PUMPS /VALVE" is no gate`},
	{Text: "DEMO, T =\nT OR A\n", Want: "m.ftl: the probabilities are in a .BEI file"},
}

func TestRead(t *testing.T) { readertest.Check(t, joined{}, "m", cases) }

func FuzzRead(f *testing.F) { readertest.Fuzz(f, "m", cases, joined{}.Read) }

func TestSideFilesAreFound(t *testing.T) {
	folder, parts := t.TempDir(), strings.Split(sample, "---\n")
	for i, name := range []string{"Plant.FTL", "PLANT.bei", "Plant.BED"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(parts[i]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	m, err := Reader{}.Read([]input.File{{Name: filepath.Join(folder, "Plant.FTL"), Data: []byte(parts[0])}}, reader.Options{})
	if got := readertest.Describe(m, err); got != cases[0].Want || len(m.Files) != 3 {
		t.Errorf("got %s", got)
	}
}
