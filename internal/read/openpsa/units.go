package openpsa

import (
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
)

// The format lets a parameter name its unit, but defines no conversion. None is made; instead,
// a model is refused where its units visibly disagree.

const hours = "hours"

func unitOf(e *element) string {
	unit, _ := e.attribute("unit")
	return strings.ToLower(unit)
}

// timeBase returns the span of time in which a duration or a rate is counted, or "" for any other unit.
func timeBase(unit string) string {
	switch unit {
	case "", "bool", "int", "float", "demands":
		return ""
	}
	return strings.TrimSuffix(unit, "-1")
}

// checkUnit refuses an element that claims one unit of time for a value that has another.
func checkUnit(e *element, actual string) error {
	if claimed := unitOf(e); timeBase(claimed) != "" && timeBase(actual) != "" && claimed != actual {
		return e.errorf("has unit=%s, but its value is in %s", diag.Quote(claimed), actual).
			Advise("units are not converted: convert the value with <mul> or <div>")
	}
	return nil
}

// checkSameTime refuses a failure law whose rates and times are counted in different spans of time.
func checkSameTime(law *element, args []value) error {
	first := ""
	for _, a := range args {
		switch {
		case timeBase(a.unit) == "":
		case first == "":
			first = a.unit
		case timeBase(a.unit) != timeBase(first):
			return law.errorf("mixes the units %s and %s", first, a.unit).
				Advise("units are not converted: give rates per hour and times in hours")
		}
	}
	return nil
}
