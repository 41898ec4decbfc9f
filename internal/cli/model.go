package cli

import (
	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/model"
)

// modelHelp explains the MODEL argument, for the end of a command's long help.
const modelHelp = `MODEL is one YAML or JSON file, or one or more Open-PSA files (.xml) that form
one model. "-" is standard input.`

// modelFlags are the flags that go with a MODEL argument.
type modelFlags struct {
	top, time, event    string
	maxPoints, maxNodes int
}

func (f *modelFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.top, "top", "", "top `GATE` of an Open-PSA model")
	flags.StringVar(&f.time, "time", "", "mission time `T`, in place of the model's")
	flags.StringVar(&f.event, "event", "", "bound the probability of this `EXPRESSION` instead")
	f.addLimits(cmd)
}

// addLimits adds only the flags that do not change what a model asks.
func (f *modelFlags) addLimits(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.maxPoints, "max-points", problem.DefaultLimits.Points, "most lattice points to visit one by one")
	flags.IntVar(&f.maxNodes, "max-nodes", problem.DefaultLimits.Nodes, "most nodes of a decision diagram")
}

// load reads the model that the files form.
func (f *modelFlags) load(cmd *cobra.Command, files []string) (*model.Model, error) {
	options, err := f.options(cmd)
	if err != nil {
		return nil, err
	}
	return model.LoadWith(options, files...)
}

func (f *modelFlags) options(cmd *cobra.Command) (options model.Options, err error) {
	options = model.Options{Top: f.top, Event: f.event, Stdin: cmd.InOrStdin(), MaxPoints: f.maxPoints, MaxNodes: f.maxNodes}
	if f.time != "" {
		options.Time, err = number.Parse(f.time)
	}
	return options, diag.At(diag.Pos{File: "--time"}, err)
}
