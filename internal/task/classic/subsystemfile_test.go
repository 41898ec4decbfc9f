package classic

import (
	"strings"
	"testing"
)

const plainSubsystems = "subsystem,reliability,copies,Sc\npump,0.72,2,0.999\nvalve,0.99,1,\n"

func TestSubsystemFilesThatMeanTheSame(t *testing.T) {
	for _, text := range []string{
		plainSubsystems,
		"\ufeffPlant 2\r\n\r\nName;M;S_c;Unreliability\r\npump;2;0,999;28%\r\nvalve;1;;0,01\r\n",
		"subsystem,component,Rc,copies,sc\npump,motor,0.9,2,0.999\nvalve,stem,0.99,,\nPump,seal,0.8,,0.999\n",
		`[{"reliability": 0.72, "copies": 2, "Sc": 0.999}, {"reliability": 0.99, "copies": 1, "Sc": 1}]`,
	} {
		all, _, err := ReadSubsystems(t.Context(), "file", []byte(text), 1)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		isExactly(t, text, must(all.Reliability()).System.Works, "0.911471616")
	}
}

func TestBadSubsystemFiles(t *testing.T) {
	for text, want := range map[string]string{
		"name,copies\na,2\n":                                      "exactly one must be named reliability",
		"name,reliability,Rc\na,1,1\n":                            `file:1:3: "Rc" is a second column`,
		"name,reliability,copies\n":                               "no rows",
		"name,reliability\na,0.9\n":                               `file:2: subsystem "a" has no number of copies`,
		"name,reliability,copies\na,90,2\n":                       `file:2:2: "90" is not a probability`,
		"name,reliability,copies\na,0.9,2.5\n":                    `file:2:3: "2.5" is not a whole number`,
		"name,reliability,copies\na,0.9,1001\n":                   "limit reached",
		"name,reliability,copies\n,0.9,2\nb,0.9,2\n":              "names no subsystem",
		"name,reliability,copies\na,0.9,2\nA,0.8,2\n":             "on line 2 already",
		"component,reliability,copies\nx,0.9,2\n":                 "which subsystem",
		"name,component,reliability,m\na,x,0.9,2\na,y,0.9,3\n":    `file:3:4: "3" differs`,
		"name,component,reliability,Da\na,x,0.9,1\na,y,0.9,0.5\n": `file:3:4: "0.5" differs`,
	} {
		if _, _, err := ReadSubsystems(t.Context(), "file", []byte(text), 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReadSubsystems(f *testing.F) {
	f.Add([]byte(plainSubsystems))
	f.Fuzz(func(t *testing.T, data []byte) {
		all, _, err := ReadSubsystems(t.Context(), "file", data, 2)
		if err != nil {
			return
		}
		if b, err := all.Reliability(); err == nil && (b.System.Works.Rat.Sign() < 0 || b.System.Fails.Rat.Sign() < 0) {
			t.Errorf("the reliability is %s", b.System.Works.Rat)
		}
	})
}
