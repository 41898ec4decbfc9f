package command

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/grouptable"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/read/reader"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/model"
)

// ModelHelp explains the MODEL argument, for the end of a command's long help.
const ModelHelp = `MODEL is a YAML or JSON file; a fault tree as Open-PSA, FTREX, MAR-D or Galileo
files; or a network as GML, GraphML or a table of edges. "-" is standard input.`

// ModelFlags are the flags that go with a MODEL argument.
type ModelFlags struct {
	Top, Time, Event    string
	Given, Beta, Target string
	Groups, GroupBy     string
	Sequences           []string
	Network             reader.Network
	MaxPoints, MaxNodes int
}

// Add gives a command the flags.
func (f *ModelFlags) Add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Top, "top", "", "top `GATE` of a fault tree")
	flags.StringArrayVar(&f.Sequences, "sequence", nil, "bound this event-tree sequence, by `NAME`; repeat it for a union")
	flags.StringVar(&f.Time, "time", "", "mission time `T`, in place of the model's")
	flags.StringVar(&f.Event, "event", "", "bound the probability of this `EXPRESSION` instead")
	flags.StringVar(&f.Given, "given", "", "make the quantity conditional on this `EXPRESSION`")
	flags.StringVar(&f.Target, "target", "", "number `T` that the worst case must not pass")
	flags.StringVar(&f.Groups, "groups", "", "independent groups: a `FILE` with the columns event, group and perhaps beta; or ccf")
	flags.StringVar(&f.GroupBy, "group-by", "", "group the components whose labels, or else names, give the same first submatch of `REGEX`")
	flags.StringVar(&f.Beta, "beta", "", "share `B` of each group's probability that may be rearranged")
	flags.StringSliceVar(&f.Network.Terminals, "terminals", nil, "`VERTICES` of a network file that must be joined: A,B,... or all")
	flags.StringVar(&f.Network.Up, "up", "", "P(up) of the edges of a network file: a number, or the attribute or column `X`")
	flags.StringVar(&f.Network.Down, "down", "", "P(down) of the edges, with `X` as for --up")
	flags.StringVar(&f.Network.NodeUp, "node-up", "", "P(up) of the vertices, with `X` as for --up")
	flags.StringVar(&f.Network.NodeDown, "node-down", "", "P(down) of the vertices, with `X` as for --up")
	flags.IntVar(&f.MaxPoints, "max-points", problem.DefaultLimits.Points, "most lattice points to visit one by one")
	flags.IntVar(&f.MaxNodes, "max-nodes", problem.DefaultLimits.Nodes, "most nodes of a decision diagram")
	f.addCompletions(cmd)
}

// PassOverTarget is for a command that takes the flags and judges no target. It says so, lest its
// exit code be taken for a verdict.
func PassOverTarget(cmd *cobra.Command) {
	cmd.Flags().Lookup("target").Hidden = true
	cmd.PreRun = func(cmd *cobra.Command, _ []string) {
		if cmd.Flags().Changed("target") {
			output.Line(cmd.ErrOrStderr(), "Note: '%s' does not judge --target; 'relbound solve' does.", cmd.CommandPath())
		}
	}
}

// Load reads the model that the files form.
func (f *ModelFlags) Load(cmd *cobra.Command, files []string) (*model.Model, error) {
	options, err := f.Options(cmd)
	if err != nil {
		return nil, err
	}
	return load.Model(options, files...)
}

// Options returns what the flags ask of load.Model.
func (f *ModelFlags) Options(cmd *cobra.Command) (options modelfile.Options, err error) {
	options = modelfile.Options{
		Top: f.Top, Event: f.Event, Given: f.Given, Sequences: f.Sequences, Network: f.Network,
		Stdin: cmd.InOrStdin(), Limits: problem.Limits{Points: f.MaxPoints, Nodes: f.MaxNodes},
	}
	for _, flag := range []struct {
		name, text string
		value      **big.Rat
	}{{"--time", f.Time, &options.Time}, {"--beta", f.Beta, &options.Beta}, {"--target", f.Target, &options.Target}} {
		if flag.text == "" {
			continue
		}
		if *flag.value, err = number.Parse(flag.text); err != nil {
			return options, diag.At(diag.Pos{File: flag.name}, err)
		}
	}
	options.Groups, err = f.grouping(cmd)
	return options, err
}

func (f *ModelFlags) grouping(cmd *cobra.Command) (grouping modelfile.Grouping, err error) {
	switch {
	case f.Groups != "" && f.GroupBy != "":
		err = diag.Errorf(diag.Pos{}, "--groups cannot be combined with --group-by").Advise("give one of them")
	case f.GroupBy != "":
		grouping.By, err = regexp.Compile(f.GroupBy)
		if err != nil {
			err = diag.Errorf(diag.Pos{File: "--group-by"}, "%v", err).Advise("write a regular expression like '^(pump|valve)'")
		}
	case strings.EqualFold(f.Groups, "ccf"):
		grouping.CommonCauses = true
	case f.Groups != "":
		file := input.File{Name: f.Groups}
		if file.Data, err = input.Read(file.Name, cmd.InOrStdin()); err == nil {
			grouping.Table, err = grouptable.Read(cmd.Context(), file)
		}
	}
	return grouping, err
}
