// Package cli is the relbound command: its arguments, its output and its exit codes.
// Each command has a file of its own, and leaves the mathematics to other packages.
//
// A command writes results to cmd.OutOrStdout, which is buffered and reports a failed write once
// the command has returned. The error that it returns decides the exit code.
package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/classiccmd"
	"github.com/relbound/relbound/internal/cli/command"
	_ "github.com/relbound/relbound/internal/read/edgetable" // lets models be tables of edges
)

// commands lists the commands in the order of the help text.
func commands() []*cobra.Command {
	return []*cobra.Command{
		newSolveCommand(), newSequencesCommand(), newVerifyCommand(), newGainCommand(),
		newRankCommand(), newMarginCommand(),
		newPathCommand(), newCheckCommand(), newClimbCommand(),
		newBatchCommand(),
		newTestCommand(), newExampleCommand(),
		newExportCommand(), newReportCommand(),
		classiccmd.New(),
	}
}

// Main runs the command line of this process and returns its exit code.
func Main() int {
	return run(command.Interruptible(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	results := bufio.NewWriterSize(stdout, 1<<16)
	root := NewRootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	screen := output.Screen{Writer: results, Columns: output.Width(stdout)}
	root.SetOut(screen)
	fitHelp(root, screen.Columns)
	root.SetErr(stderr)
	// Cobra checks flags and arguments before this hook, so earlier errors are errors of usage.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := command.CheckFlags(cmd)
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		err = command.Usagef("%w", err)
	}
	if flushErr := results.Flush(); flushErr != nil {
		err = outfile.CannotWrite("the results", flushErr)
	}
	command.Complain(stderr, cmd, err)
	return command.ExitCode(err)
}

// fitHelp makes the help of every command fit a width, unless that is 0.
func fitHelp(root *cobra.Command, width int) {
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", fmt.Sprint(".FlagUsagesWrapped ", width)))
	help := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		var text strings.Builder
		w := cmd.OutOrStdout()
		cmd.SetOut(&text)
		help(cmd, args)
		paragraphs := strings.Split(text.String(), "\n\n")
		for k, paragraph := range paragraphs {
			paragraphs[k] = output.Fold(paragraph, width)
			if isProse := !strings.Contains(paragraph, "  "); isProse && paragraphs[k] != paragraph {
				paragraphs[k] = strings.Join(output.Wrap(strings.ReplaceAll(paragraph, "\n", " "), width, ""), "\n")
			}
		}
		fmt.Fprint(w, strings.Join(paragraphs, "\n\n"))
	})
}

// NewRootCommand returns the command with all its subcommands.
func NewRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "relbound",
		Short: "Exact reliability bounds when components may depend on each other",
		Long: `Relbound finds the lowest and highest reliability of a system over all joint
distributions that fit what is known of its components, and proves both in
exact arithmetic.

Exit codes: 0 done, 1 a check failed, 2 bad input or usage, 3 the model is
infeasible, 4 a limit was reached.`,
		Example: `  relbound example power > power.yaml
  relbound solve power.yaml`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(commands()...)
	return root
}

// stamp is set by the linker in a release.
var stamp string

// version is the stamp, or else the tag or commit that the go command recorded in the binary.
func version() string {
	if stamp != "" {
		return stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
