package command

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// NeedOneProgram refuses a model whose bounds are not those of one linear program over one lattice,
// for a command that works with that program or its distributions.
func NeedOneProgram(cmd *cobra.Command, m *model.Model) error {
	const instead = "'relbound solve --cert' and 'relbound verify' check such a model"
	p, name := problem.Of(m), cmd.Name()
	if cmd.Flags().Changed("from") {
		name += " --from"
	}
	switch {
	case p.Given != nil:
		return diag.Errorf(p.Given.Source.Pos, "%s does not take given: a conditional quantity is a ratio, which is not linear in the distribution", name).
			Advise("leave the condition out; %s", instead)
	case !p.Several():
		return nil
	}
	counted := ""
	if implied := slices.IndexFunc(p.Groups, func(g problem.Group) bool { return g.Implied }); implied >= 0 {
		name := p.Components[p.Groups[implied].Members[0]].Name
		counted = fmt.Sprintf(" (a component with an interval, such as %s, counts as a group)", diag.Quote(name))
	}
	return diag.Errorf(diag.Pos{}, "%s works on one group, and this model has several groups%s: each has a distribution of its own, and the quantity is not linear in them together", name, counted).
		Advise("keep one group; %s", instead)
}
