package command

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/model"
)

// choice is a flag that takes one of a few words, in any letter case.
type choice struct {
	value *string
	words []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return strings.Join(c.words, "|") }

func (c choice) Set(text string) error {
	word := strings.ToLower(text)
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.words, ", "))
	}
	*c.value = word
	return nil
}

// AddChoiceFlag adds a flag that takes one of the words, by default the first.
func AddChoiceFlag(cmd *cobra.Command, value *string, name, usage string, words ...string) {
	*value = words[0]
	cmd.Flags().Var(choice{value, words}, name, usage)
	// This fails only for a flag that does not exist or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// The values of --format.
const (
	FormatTable = "table"
	FormatJSON  = "json"
	FormatCSV   = "csv"
)

// AddFormatFlag adds --format, which takes table, json, csv and any further words given.
func AddFormatFlag(cmd *cobra.Command, format *string, more ...string) {
	AddChoiceFlag(cmd, format, "format", "form of the output", append([]string{FormatTable, FormatJSON, FormatCSV}, more...)...)
}

// ToFlag is --to, which picks one of the two bounds.
type ToFlag struct{ word string }

// Add gives a command the flag.
func (f *ToFlag) Add(cmd *cobra.Command) {
	AddChoiceFlag(cmd, &f.word, "to", "which bound", "worst", "best", "min", "max")
}

// Sense returns the bound of the model that was asked for.
func (f *ToFlag) Sense(m *model.Model) model.Sense {
	switch f.word {
	case "min":
		return model.Min
	case "max":
		return model.Max
	case "best":
		return -m.Worst()
	}
	return m.Worst()
}

// Share is a flag that takes an exact number of 0 or more.
type Share struct {
	*big.Rat
	BelowOne bool
}

// Type implements pflag.Value.
func (s *Share) Type() string { return "number" }

func (s *Share) String() string {
	if s.Rat == nil {
		return ""
	}
	return number.Decimal(s.Rat)
}

// Set implements pflag.Value.
func (s *Share) Set(text string) error {
	x, err := number.Parse(text)
	switch {
	case err != nil:
		return err
	case s.BelowOne && (x.Sign() < 0 || x.Cmp(number.Int(1)) >= 0):
		return errors.New("write a share from 0 up to 1, such as 1e-6")
	case x.Sign() < 0:
		return errors.New("write a share of 0 or more, such as 0.01")
	}
	s.Rat = x
	return nil
}

// NeedArgs accepts at least as many arguments as are named, and names the first that is missing.
func NeedArgs(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return fmt.Errorf("%s is missing", names[len(args)])
		}
		return nil
	}
}

// CheckFlags refuses flags that are missing, clash, or were given an empty value. That is most likely
// a script's unset variable, and to take it for no flag would answer another question in silence.
func CheckFlags(cmd *cobra.Command) error {
	var empty error
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if list, ok := flag.Value.(pflag.SliceValue); ok && len(list.GetSlice()) == 0 || flag.Value.String() == "" {
			empty = fmt.Errorf("--%s has an empty value; give one, or leave the flag out", flag.Name)
		}
	})
	return cmp.Or(empty, cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
}
