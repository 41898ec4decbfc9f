package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// rejected is the status of a certificate that is false.
const rejected lp.Status = "rejected"

type verifyCommand struct {
	model  command.ModelFlags
	gap    command.Share
	format string
}

func newVerifyCommand() *cobra.Command {
	var c verifyCommand
	cmd := &cobra.Command{
		Use:   "verify MODEL CERTIFICATE",
		Short: "Check a certificate, without solving anything",
		Long: `Check every claim of a certificate against the model, in exact arithmetic and
without a solver. The exit code is 0 if the certificate is true, whether it
proves bounds, an enclosure or infeasibility, and 1 if it is false. With a
target, a true certificate gives the exit code of solve.

` + command.ModelHelp,
		Example: `  relbound solve power.yaml --cert proof.json
  relbound verify power.yaml proof.json`,
		Args: command.NeedArgs("MODEL", "CERTIFICATE"),
		RunE: c.run,
	}
	c.model.Add(cmd)
	command.AddGapFlag(cmd, &c.gap)
	command.AddFormatFlag(cmd, &c.format)
	return cmd
}

func (c *verifyCommand) run(cmd *cobra.Command, args []string) error {
	files, file := args[:len(args)-1], args[len(args)-1]
	if file == input.Stdin && slices.Contains(files, input.Stdin) {
		return command.Usagef("only one of MODEL and CERTIFICATE can come from standard input")
	}
	m, err := c.model.Load(cmd, files)
	if err != nil {
		return err
	}
	certificate, err := checkCertificate(cmd, m, file)
	w := cmd.OutOrStdout()
	switch isFalse := errors.Is(err, verify.ErrRejected); {
	case isFalse && c.format != command.FormatTable:
		// A program that reads the output gets a record too.
		record := answer.Answer{Name: m.Name(), Quantity: m.Quantity(), Bounds: answer.Bounds{Status: rejected}, Error: err.Error()}
		return errors.Join(err, writeAnswer(w, c.format, record))
	case isFalse:
		return fmt.Errorf("%w\n%s", err, "If it was made with flags such as --groups or --beta, give them here too.")
	case err != nil:
		return err
	}
	proved := answer.Proved(m, certificate, c.gap.Rat)
	if c.format == command.FormatTable {
		writeProved(w, m, proved)
	} else if err := writeAnswer(w, c.format, answer.New(m, proved)); err != nil {
		return err
	}
	if problem.Of(m).Target == nil {
		return nil
	}
	return command.ExitForResult(m, proved)
}

func writeProved(w io.Writer, m *model.Model, proved *lp.Result) {
	writeDecision(w, m, proved)
	writeHeading(w, m)
	if proved.Status != lp.Infeasible {
		writeValues(w, m, proved)
		fmt.Fprintln(w)
	}
	writeGroups(w, m)
	output.Line(w, "%s", summary.Verdict(m, proved))
	writeNotes(w, m)
}

func checkCertificate(cmd *cobra.Command, m *model.Model, file string) (*verify.Certificate, error) {
	r, err := input.Open(file, cmd.InOrStdin())
	if err != nil {
		return nil, err
	}
	defer r.Close()
	progress := command.StartProgress(cmd)
	defer progress.Stop()
	progress.Set("reading the certificate")
	certificate, err := verify.ReadCertificate(m, input.Label(file), r)
	if err != nil {
		return nil, err
	}
	progress.Set("checking the certificate")
	return certificate, verify.Bounds(cmd.Context(), m, certificate)
}
