package regress

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/relbound/relbound/internal/render/output"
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
func WriteJUnit(w io.Writer, outcomes []Outcome) error {
	const name = "relbound"
	count := Count(outcomes)
	counts := junitCounts{Name: name, Tests: len(outcomes), Failures: count[Failed], Errors: count[Broken]}
	suite := junitSuite{junitCounts: counts, Skipped: count[Skipped]}
	for _, o := range outcomes {
		c := junitCase{Name: output.Safe(o.Path), Class: name}
		message := new(junitMessage)
		if lines := o.Lines(); len(lines) > 0 {
			message.Message, message.Text = lines[0], strings.Join(lines, "\n")
		}
		switch o.Verdict {
		case Failed:
			c.Failure = message
		case Broken:
			c.Error = message
		case Skipped:
			c.Skipped = message
		case Passed, Updated:
		}
		suite.Cases = append(suite.Cases, c)
	}
	text, err := xml.MarshalIndent(junitSuites{junitCounts: counts, Suite: suite}, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}
