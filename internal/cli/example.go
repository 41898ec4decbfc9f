package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/starter"
)

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example [NAME]",
		Short: "Print a model to start from",
		Long:  "Print a built-in model, with comments that explain its keys. Without NAME, list them.",
		Example: `  relbound example
  relbound example power > power.yaml
  relbound example bridge | relbound solve -`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeExample,
		RunE:              printExample,
	}
}

func printExample(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		var rows [][]string
		for _, e := range starter.All() {
			rows = append(rows, []string{e.Name, e.Summary()})
		}
		output.Table(cmd.OutOrStdout(), []string{"Name", "Shows"}, rows)
		return nil
	}
	e, err := starter.Find(args[0])
	if err == nil {
		_, err = io.WriteString(cmd.OutOrStdout(), e.Text)
	}
	return err
}

func completeExample(_ *cobra.Command, args []string, _ string) (choices []cobra.Completion, _ cobra.ShellCompDirective) {
	if len(args) == 0 {
		for _, e := range starter.All() {
			choices = append(choices, cobra.CompletionWithDesc(e.Name, e.Summary()))
		}
	}
	return choices, cobra.ShellCompDirectiveNoFileComp
}
