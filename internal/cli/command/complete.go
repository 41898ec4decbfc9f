package command

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/modelfile"
)

// offer is a word for shell completion, with what a shell may show beside it.
type offer struct{ word, about string }

// complete has a flag's value completed from what find makes of the model on the command line.
// In a value with one of the separators, only the part after the last is completed.
func (f *ModelFlags) complete(cmd *cobra.Command, flag, separators string, directive cobra.ShellCompDirective, find func(files []string, options modelfile.Options) []offer) {
	// This fails only for a flag that does not exist or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(flag, func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		options := modelfile.Options{Top: f.Top, Sequences: f.Sequences, Network: f.Network}
		if timed, err := (&ModelFlags{Time: f.Time}).Options(cmd); err == nil {
			options.Time = timed.Time
		}
		// To read standard input or a pipe would leave the shell waiting.
		files := slices.DeleteFunc(slices.Clone(args), func(name string) bool {
			info, err := os.Stat(name)
			return err != nil || !info.Mode().IsRegular() || name == "-"
		})
		// The last files may be a certificate, a candidate or further models.
		var offers []offer
		for _, n := range slices.Compact([]int{len(files), len(files) - 1, 1}) {
			if offers == nil && n > 0 && n <= len(files) {
				offers = find(files[:n], options)
			}
		}
		done := typed[:strings.LastIndexAny(typed, separators)+1]
		var words []cobra.Completion
		for _, o := range offers {
			if word := done + o.word; strings.HasPrefix(word, typed) && word == output.Safe(word) {
				words = append(words, cobra.CompletionWithDesc(word, output.Safe(strings.Join(strings.Fields(o.about), " "))))
			}
		}
		return words, directive | cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveKeepOrder
	})
}

// addCompletions completes the flags that Add has given a command.
func (f *ModelFlags) addCompletions(cmd *cobra.Command) {
	f.complete(cmd, "top", "", 0, gateOffers)
	f.complete(cmd, "sequence", "", 0, sequenceOffers)
	for _, expression := range []string{"event", "given"} {
		f.complete(cmd, expression, " (,", cobra.ShellCompDirectiveNoSpace, componentOffers(""))
	}
}

// CompleteComponents completes a flag that takes a list of components.
func (f *ModelFlags) CompleteComponents(cmd *cobra.Command, flag string) {
	f.complete(cmd, flag, ",", 0, componentOffers(""))
}

// CompleteSettings completes the X of a flag that takes X=VALUE: a component, or a parameter.
func (f *ModelFlags) CompleteSettings(cmd *cobra.Command, flag string) {
	f.complete(cmd, flag, "", cobra.ShellCompDirectiveNoSpace, componentOffers("=", problem.Beta, problem.Time))
}

// CompleteStates completes a flag that takes a list of states.
func (f *ModelFlags) CompleteStates(cmd *cobra.Command, flag string) {
	f.complete(cmd, flag, ",", 0, func(files []string, options modelfile.Options) (offers []offer) {
		p, err := modelfile.Load(files, options)
		if err != nil {
			return nil
		}
		for _, c := range p.Components {
			for _, state := range c.States {
				if !slices.Contains(offers, offer{word: state}) {
					offers = append(offers, offer{word: state})
				}
			}
		}
		return offers
	})
}

// componentOffers finds the components and then the parameters, each followed by the suffix.
func componentOffers(suffix string, parameters ...problem.Parameter) func([]string, modelfile.Options) []offer {
	return func(files []string, options modelfile.Options) (offers []offer) {
		p, err := modelfile.Load(files, options)
		if err != nil {
			return nil
		}
		for _, c := range p.Components {
			offers = append(offers, offer{c.Name + suffix, c.Label})
		}
		for _, parameter := range parameters {
			offers = append(offers, offer{word: parameter.Name + suffix})
		}
		return offers
	}
}

// gateOffers gives the top gates first.
func gateOffers(files []string, options modelfile.Options) (offers []offer) {
	options.Gates = func(tops, all []string) {
		isTop := map[string]bool{}
		for _, name := range tops {
			offers, isTop[name] = append(offers, offer{name, "a top gate"}), true
		}
		for _, name := range all {
			if !isTop[name] {
				offers = append(offers, offer{word: name})
			}
		}
	}
	_, _ = modelfile.Load(files, options) // it may well fail, for want of a top gate
	return offers
}

// sequenceOffers gives a sequence with its initiator only where several initiators lead to it.
func sequenceOffers(files []string, options modelfile.Options) (offers []offer) {
	options.Top, options.Sequences, options.AllSequences = "", nil, true
	p, err := modelfile.Load(files, options)
	if err != nil {
		return nil
	}
	uses := map[string]int{}
	for _, q := range p.Quantities {
		uses[q.Sequence]++
	}
	for _, q := range p.Quantities {
		name := q.Sequence
		if uses[name] > 1 {
			name = q.Initiator + "." + name
		}
		offers = append(offers, offer{name, "after " + q.Initiator})
	}
	return offers
}
