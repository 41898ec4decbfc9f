package testprint

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/regress"
)

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suite junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Skipped int         `xml:"skipped,attr"`
	Cases   []junitCase `xml:"testcase"`
}

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes outcomes in the XML that CI servers read. It holds no times, so the same
// outcomes give the same bytes.
func WriteJUnit(w io.Writer, outcomes []regress.Outcome) error {
	const name = "relbound"
	count := regress.Count(outcomes)
	counts := junitCounts{Name: name, Tests: len(outcomes), Failures: count[regress.Failed], Errors: count[regress.Broken] + count[regress.Undecided]}
	suite := junitSuite{junitCounts: counts, Skipped: count[regress.Skipped]}
	for _, o := range outcomes {
		c := junitCase{Name: output.Safe(o.Path), Class: name}
		message := new(junitMessage)
		if lines := o.Lines(); len(lines) > 0 {
			message.Message, message.Text = lines[0], strings.Join(lines, "\n")
		}
		switch o.Verdict {
		case regress.Failed:
			c.Failure = message
		case regress.Broken, regress.Undecided:
			c.Error = message
		case regress.Skipped:
			c.Skipped = message
		case regress.Passed, regress.Updated:
		}
		suite.Cases = append(suite.Cases, c)
	}
	text, err := xml.MarshalIndent(junitSuites{junitCounts: counts, Suite: suite}, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}
