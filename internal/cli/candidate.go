package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/task/crosscheck"
	"github.com/relbound/relbound/model"
)

// candidateHelp explains the CANDIDATE argument, for a command's long help.
const candidateHelp = `CANDIDATE is a CSV, JSON or xlsx file. A distribution has a column for each
component and one of probabilities. A list of moves has the columns from1,
from2, to1, to2 and theta, and starts from independence. The JSON of
'relbound path' is a candidate too.`

// candidateFlags are the flags that go with a CANDIDATE argument.
type candidateFlags struct {
	column    string
	tolerance command.Share
}

func (f *candidateFlags) add(cmd *cobra.Command) {
	f.tolerance = command.Share{Rat: crosscheck.DefaultTolerance(), BelowOne: true}
	cmd.Flags().StringVar(&f.column, "column", "", "`HEADING` of the candidate's probabilities, where it has several")
	cmd.Flags().Var(&f.tolerance, "tolerance", "relative error to let pass in the candidate; 0 for none")
}

// read reads the candidate for the model that came from modelFiles.
func (f *candidateFlags) read(cmd *cobra.Command, m *model.Model, file string, modelFiles []string) (*candidate.Candidate, error) {
	if file == input.Stdin && slices.Contains(modelFiles, input.Stdin) {
		return nil, command.Usagef("the model and the candidate cannot both come from standard input")
	}
	refusal := command.NeedOneProgram(cmd, m)
	if refusal != nil && !cmd.Flags().Changed("from") {
		refusal = fmt.Errorf("%w, and check does read its 'relbound path --format json'", refusal)
	}
	return candidate.Read(cmd.Context(), problem.Of(m), file, candidate.Options{Column: f.column, Stdin: cmd.InOrStdin(), Refusal: refusal})
}
