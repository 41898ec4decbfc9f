package sheet

import (
	"strings"
	"testing"
)

func TestUnits(t *testing.T) {
	layout := points
	layout.WordUnits = true
	for text, want := range map[string]string{
		"A,B,p\n[-],[-],[1]\nup,up,0.75\n":                   "up up 3/4",
		"A,B,p,Cost\n,,-,EUR\nup,up,0.75,3\n":                "up up 3/4",
		"case,A,B,p,remark\nbase,,,,(default)\nx,up,up,1,\n": "is empty",
		"A,B,p\n-,-,-\nup,up,0.75\n":                         "up up 3/4",
		"A;B;p;Cost\n\nstate;state;%;EUR\nup;up;0,5;3\n":     "up up 1/200",
		"A,B,p\n,,(%)\nup,up,75%\n":                          "up up 3/4",
		"A,B,p [%]\nup,up,75\nA,B,p [%]\n":                   "up up 3/4",
		"A,B,p in %\nup,up,75\n":                             "up up 3/4",
		"A,B,p/%\nup,up,0.5\n":                               "up up 1/200",
		"A,B,p\n,,ppm\nup,up,0.75\n":                         `t:3:3: the column "p" is in "ppm"`,
		"A,B,p\n,,[1e-3]\nup,up,0.75\n":                      `is in "1e-3"`,
		"A,B,p\nup,up,%\nup,down,0.75\n":                     `t:2:3: "%" is not a number`,
		"A,B,p\nup,up,0.75\n-,-,%\nup,down,0.25\n":           `t:3:3: "%" is not a number`,
		"case,A,B,p\nbase,-,-,-\nx,up,up,1\n":                `t:2:4: "-" is not a number`,
	} {
		if got := outcome([]byte(text), layout); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestNamesAreNoUnits(t *testing.T) {
	for text, want := range map[string]string{"A,B,p\ns,d,\nx,y,1\n": "t:2:3: ", "A,B,p\n-,,%\ns,d,5\n": "s d 1/20"} {
		if got := outcome([]byte(text), points); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
