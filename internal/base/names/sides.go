package names

import (
	"slices"
	"strings"
)

// side returns 1 for a usual word for a part that works, −1 for one that has failed, and otherwise 0.
// Words such as "open" and "yes" are not among them, for they may mean either.
func side(word string) int {
	switch strings.ReplaceAll(strings.ToLower(word), "_", " ") {
	case "up", "ok", "okay", "good", "work", "works", "working", "operating", "operational", "operable", "functioning", "functional",
		"running", "available", "success", "successful", "succeeded", "healthy", "intact", "alive", "normal", "on", "online",
		"pass", "passed", "in service", "not failed":
		return 1
	case "down", "not ok", "nok", "ko", "bad", "fail", "fails", "failed", "failing", "failure", "fault", "faulty", "faulted", "broken",
		"defective", "unavailable", "inoperable", "dead", "off", "offline", "out", "outage", "out of service", "not working":
		return -1
	}
	return 0
}

// BySide returns the state that a word such as "OK" or "Failed" means, for a component that has
// just one state in which it works and one in which it has failed.
func BySide(states []string, word string) (state int, ok bool) {
	meant := side(word)
	if meant == 0 || len(states) != 2 || side(states[0])*side(states[1]) >= 0 {
		return 0, false
	}
	return slices.IndexFunc(states, func(name string) bool { return side(name) == meant }), true
}

// Working returns the state in which a component has not failed: the first with a usual word for
// that, or else the first of all.
func Working(states []string) int {
	return max(0, slices.IndexFunc(states, func(name string) bool { return side(name) > 0 }))
}
