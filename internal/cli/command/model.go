package command

import (
	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/model"
)

// ModelHelp explains the MODEL argument, for the end of a command's long help.
const ModelHelp = `MODEL is one YAML or JSON file, or one or more Open-PSA files (.xml) that form
one model. "-" is standard input.`

// ModelFlags are the flags that go with a MODEL argument.
type ModelFlags struct {
	Top, Time, Event    string
	MaxPoints, MaxNodes int
}

// Add gives a command the flags.
func (f *ModelFlags) Add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Top, "top", "", "top `GATE` of an Open-PSA model")
	flags.StringVar(&f.Time, "time", "", "mission time `T`, in place of the model's")
	flags.StringVar(&f.Event, "event", "", "bound the probability of this `EXPRESSION` instead")
	f.AddLimits(cmd)
}

// AddLimits adds only the flags that do not change what a model asks.
func (f *ModelFlags) AddLimits(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.MaxPoints, "max-points", problem.DefaultLimits.Points, "most lattice points to visit one by one")
	flags.IntVar(&f.MaxNodes, "max-nodes", problem.DefaultLimits.Nodes, "most nodes of a decision diagram")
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
	options = modelfile.Options{Top: f.Top, Event: f.Event, Stdin: cmd.InOrStdin(), Limits: problem.Limits{Points: f.MaxPoints, Nodes: f.MaxNodes}}
	if f.Time != "" {
		options.Time, err = number.Parse(f.Time)
	}
	return options, diag.At(diag.Pos{File: "--time"}, err)
}
