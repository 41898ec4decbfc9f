package cli

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/render/report"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/crosscheck"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/lp"
)

// defaultPatience is how long a section of the page may take without --timeout.
// The ranking and the curve against beta cost many solves, which on a hard tree add up to hours.
const defaultPatience = 20 * time.Second

type reportCommand struct {
	judgeFlags
	candidate          candidateFlags
	out, candidateFile string
	states, only       []string
}

func newReportCommand() *cobra.Command {
	var c reportCommand
	cmd := &cobra.Command{
		Use:   "report MODEL --out FILE.html",
		Short: "Write one self-contained page to send, with the model and the proof inside",
		Long: `Solve the model and write one HTML page: the conclusion against the target, the
assumptions, a drawing of the system, the dependences that matter most, the worst
case against beta, the worst scenarios, and the model and certificate to download.
The exit code is that of solve. With --candidate, the page also judges that
result, and the exit code is 1 unless it is optimal.

` + command.ModelHelp,
		Example: `  relbound report plant.xml --groups ccf --target 1e-4 --out plant.html
  relbound report diodes.yaml --candidate published.csv --out diodes.html`,
		Args: command.NeedArgs("MODEL"),
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.out, "out", "", "write the page to `FILE`")
	_ = cmd.MarkFlagRequired("out") // fails only for a flag that does not exist
	flags.StringSliceVar(&c.only, "only", nil, "show the gain of only these `COMPONENTS`")
	flags.StringSliceVar(&c.states, "state", nil, "for its gain, hold each component that has the state `S` in it; may be a list")
	flags.StringVar(&c.candidateFile, "candidate", "", "also judge the distribution or moves in `FILE`")
	c.to.Add(cmd)
	c.candidate.add(cmd)
	c.Model.Add(cmd)
	c.Solver.Add(cmd)
	return cmd
}

func (c *reportCommand) run(cmd *cobra.Command, files []string) error {
	var piped bytes.Buffer
	cmd.SetIn(io.TeeReader(cmd.InOrStdin(), &piped))
	m, err := c.Model.Load(cmd, files)
	if err != nil {
		return err
	}
	if err := command.CheckOutput(c.out, append(slices.Clip(problem.Of(m).Files), c.candidateFile)); err != nil {
		return err
	}
	r := &report.Report{Model: m, Event: c.Model.Event, Version: version(), Patience: cmp.Or(c.Solver.Timeout, defaultPatience)}
	if err := c.attach(cmd, r, files, piped.Bytes()); err != nil {
		return err
	}
	if len(c.only)+len(c.states) > 0 {
		if r.Holds, err = gain.Holds(m, c.only, c.states); err != nil {
			return err
		}
	}
	if err := c.solve(cmd, r, files); err != nil {
		return err
	}
	progress := command.StartProgress(cmd)
	r.Solver = c.Solver.Reporting(progress)
	err = command.WriteTo(cmd, c.out, func(w io.Writer) error { return r.Write(cmd.Context(), w) })
	progress.Stop()
	if err != nil {
		return err
	}
	return exitForReport(r)
}

func exitForReport(r *report.Report) error {
	switch decision := answer.Decide(r.Model, r.Result); {
	case r.Result.Status == lp.Infeasible:
		return command.Exitf(command.ExitInfeasible, "the page is written, and the model is infeasible")
	case decision == answer.Missed:
		return command.Exitf(command.ExitFailed, "the page is written, and the target is missed")
	case decision == answer.Undecided:
		return command.Exitf(command.ExitLimit, "the page is written, and the target is undecided")
	case r.Result.Status == lp.Enclosed && decision == "":
		return command.Exitf(command.ExitLimit, "the page is written, with only an enclosure (%s)", r.Result.Limit)
	case r.Candidate != nil && r.Candidate.Status != crosscheck.Optimal:
		return command.Exitf(command.ExitFailed, "the page is written, and the candidate is %s", r.Candidate.Status)
	}
	return nil
}

// solve fills in the result and, if there is a candidate, the verdict on it.
func (c *reportCommand) solve(cmd *cobra.Command, r *report.Report, files []string) (err error) {
	if c.candidateFile == "" {
		r.Result, err = c.Solver.Solve(cmd, r.Model)
		return err
	}
	given, err := c.candidate.read(cmd, r.Model, c.candidateFile, files)
	if err != nil {
		return err
	}
	j, err := c.judge(cmd, r.Model, given, c.candidate.tolerance.Rat)
	if err != nil {
		return err
	}
	source := "The candidate was read from " + filepath.Base(input.Label(c.candidateFile)) + "."
	r.Result, r.Candidate = j.result, &report.Candidate{
		Verdict: j.Verdict, Headline: j.headline(), Findings: slices.Concat(j.findings(), j.advice(), []string{source}, given.Notices),
	}
	return nil
}

// attach gives the report the model's files, and the arguments that read them in the same way.
// The files that were named come first, and then any that they import.
func (c *reportCommand) attach(cmd *cobra.Command, r *report.Report, named []string, piped []byte) error {
	table := c.Model.Groups
	for i, path := range problem.Of(r.Model).Files {
		file, err := attachment(path, piped)
		if err != nil {
			return err
		}
		switch { // an imported file must keep its name
		case i < len(named):
			file.Name = r.FreeName(file.Name)
			r.Arguments = append(r.Arguments, file.Name)
		case path == c.Model.Groups:
			table = r.FreeName(file.Name)
			file.Name = table
		}
		r.Files = append(r.Files, file)
	}
	if c.Model.Groups == input.Stdin {
		table = r.FreeName(pipedGroups)
		r.Files = append(r.Files, report.File{Name: table, Data: piped})
	}
	r.Arguments = append(r.Arguments, verifyFlags(cmd, table)...)
	return nil
}

// pipedGroups names the copy of a table of groups that came from standard input.
const pipedGroups = "groups.csv"

// verifyFlags repeats those of a command's flags that verify takes too, with table as the value of --groups.
func verifyFlags(cmd *cobra.Command, table string) (arguments []string) {
	shared := newVerifyCommand().Flags()
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if shared.Lookup(flag.Name) == nil {
			return
		}
		values := []string{strings.TrimPrefix(flag.Value.String(), "≈")}
		list, isList := flag.Value.(pflag.SliceValue)
		switch {
		case flag.Value.Type() == "stringSlice": // its text is a row of CSV in brackets
			values[0] = values[0][1 : len(values[0])-1]
		case isList:
			values = list.GetSlice()
		case flag.Name == "groups":
			values[0] = table
		}
		for _, value := range values {
			arguments = append(arguments, "--"+flag.Name, value)
		}
	})
	return arguments
}

// attachment reads a file of the model again. It drops the folder, which means nothing to a reader.
func attachment(path string, piped []byte) (report.File, error) {
	if path == input.Stdin {
		if r := modelfile.ReaderOf(input.File{Data: piped}); r != nil {
			return report.File{Name: "model" + r.Format().Extensions[0], Data: piped}, nil
		}
		return report.File{Name: "model.yaml", Data: piped}, nil
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return report.File{}, command.Usagef("%s cannot be read twice, and the page must hold a copy; give it on standard input, as -", path)
	}
	data, err := input.Read(path, nil)
	return report.File{Name: filepath.Base(path), Data: data}, err
}
