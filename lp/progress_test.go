package lp

import (
	"testing"

	"github.com/relbound/relbound/model"
)

func TestProgressNamesOnlyWhatIsStillRunning(t *testing.T) {
	var told string
	s := stages{tell: func(stage string) { told = stage }}
	low, high := s.of(model.Min), s.of(model.Max)
	s.set(findingIndependent, "computing")
	low("tabulating")
	high("tabulating")
	if want := "tabulating; computing"; told != want {
		t.Errorf("got %q, want %q", told, want)
	}
	high("verifying")
	low("")
	high("")
	if told != "computing" {
		t.Errorf("after both bounds were verified: %q", told)
	}
}
