//go:build linux && (amd64 || arm64)

package main

import (
	"fmt"
	"slices"
	"strings"
)

// decisions measures the commands that lead from wide bounds to a decision.
func (b *bench) decisions() error {
	rows, err := answers("aralia")
	if err != nil {
		return err
	}
	printHeader("Job", "relbound")
	for _, words := range [][]string{{"solve"}, {"solve", "--beta", "0.05"}, {"rank"}} {
		var all measurement
		count := 0
		for _, fields := range rows { // file, top, events, min, independent, max
			if fields[5] != "?" {
				count++
				all.add(b.measure(slices.Concat([]string{b.program}, words, []string{corpus("aralia", fields[0])})))
			}
		}
		printRow(fmt.Sprintf("`%s` on the %d trees", strings.Join(words, " "), count), all.String())
	}
	reactor := []string{corpus("reactor", "small-loca.xml"), "--top", "FT3.TOP"}
	groups := slices.Concat(reactor, []string{"--groups", corpus("groups/trees", "small-loca.csv"), "--target", "1e-4"})
	for _, job := range []struct {
		name, command string
		arguments     []string
	}{
		{"jbd9601", "rank", []string{corpus("aralia", "jbd9601.xml")}},
		{"the reactor, grouped by system, type and failure mode", "solve", slices.Concat(reactor, []string{"--group-by", `^(\w+-\w+-(?:FS|FR|CC|CO|OC|OO|FC|LP|PG))-`})},
		{"the reactor with 28 groups", "margin", groups},
		{"the same with beta 0.05", "report", slices.Concat(groups, []string{"--beta", "0.05", "--out", b.path("report.html")})},
	} {
		printRow(fmt.Sprintf("`%s` on %s", job.command, job.name), b.measure(slices.Concat([]string{b.program, job.command}, job.arguments)).String())
	}
	return nil
}
