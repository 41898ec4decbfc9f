package galileo

import (
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/readertest"
	"github.com/relbound/relbound/internal/read/reader"
)

const sample = `toplevel "T"; // the top
"T" and "V" "a b;"; /* over
two lines */ "V" 2of3 "a b;" B "C";
"a b;" prob= 1e-1;
B prob=0.2 dorm=0.5 repl=1;
"C" prob = 0.5;
`

func with(old, text string) string { return strings.Replace(sample, old, text, 1) }

var cases = []readertest.Case{
	{Text: sample, Want: "T: a b;=1/10 B=1/5 C=1/2 00010101 []"},
	{Text: with("2of3", "VOT3"), Want: " 00000001 "},
	{Text: sample, Options: reader.Options{Top: "V"}, Want: " 00010111 "},
	{Text: with(`"T";`, `"C";`), Want: "C: C=1/2 01"},
	// 1 − exp(−1/2) to 40 digits, in lowest terms
	{Text: with("prob=0.2", "lambda=0.25"), Options: reader.Options{Time: number.Int(2)}, Want: "B=3934693402873665763962004650088195465581/1" + strings.Repeat("0", 40)},
	{Text: with("prob=0.2", "lambda=0"), Want: "B=0 "},
	{Text: with("prob=0.2", "lambda=1"), Want: `m.dft:5: "B" has a failure rate, and there is no mission time`},
	{Text: with("dorm", "lambda"), Want: "needs either prob or lambda"},
	{Text: with("dorm", "repair"), Want: `m.dft:5: "repair=0.5", in the event "B", is not read`},
	{Text: with("dorm=0.5", "cov=0"), Want: "coverage is not modelled (B)"},
	{Text: with("and", "pand"), Want: `m.dft:2: "T" is a priority gate (pand), which is dynamic`},
	{Text: with("and", "por_i"), Want: `"T" is a priority gate (por_i)`},
	{Text: sample + `"D" pdep=0.3 "C" B;`, Want: `m.dft:7: "D" is a dependency (pdep)`},
	{Text: with("and", "maybe"), Want: `"maybe" is not a known kind of gate`},
	{Text: with("2of3", "2of4"), Want: `m.dft:3: the gate "V" is a vote among 4, and has 3 inputs`},
	{Text: with(`B "C";`, `B "C"`), Want: `m.dft:3: the gate "V" runs into the next definition`},
	{Text: sample + `"V" prob=1;`, Want: `m.dft:7: "V" is defined otherwise at m.dft:3`},
	{Text: sample + `"D" prob=0.`, Want: `m.dft:7: the file ends before the ";"`},
	{Text: with("*/", ""), Want: "m.dft:2: this comment is never closed"},
}

func TestRead(t *testing.T) { readertest.Check(t, Reader{}, "m.dft", cases) }

func FuzzRead(f *testing.F) { readertest.Fuzz(f, "m.dft", cases, Reader{}.Read) }
