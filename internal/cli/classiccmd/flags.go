package classiccmd

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/task/classic"
)

// flagReader reads and checks the numbers in string flags. It keeps the first error, so that a
// command can read all its flags and then check once. A flag without a value reads as nil or 0.
type flagReader struct {
	flags *pflag.FlagSet
	err   error
}

func (r *flagReader) given(name string) bool { return r.flags.Changed(name) }

// require records an error of usage unless ok.
func (r *flagReader) require(ok bool, format string, args ...any) {
	if !ok && r.err == nil {
		r.err = command.Usagef(format, args...)
	}
}

// readFlag parses the value of a flag, or else its default.
func readFlag[T any](r *flagReader, name string, parse func(string) (T, error)) (value T) {
	text := r.flags.Lookup(name).Value.String()
	if r.err != nil || text == "" && !r.given(name) {
		return value
	}
	value, err := parse(text)
	if errors.Is(err, diag.ErrLimit) {
		r.err = fmt.Errorf("--%s: %w", name, err)
	} else if err != nil {
		r.err = command.Usagef("--%s: %w", name, err)
	}
	return value
}

func (r *flagReader) probability(name string) *big.Rat {
	return readFlag(r, name, classic.ParseProbability)
}
func (r *flagReader) positive(name string) *big.Rat { return readFlag(r, name, parsePositive) }

func (r *flagReader) count(name string, least, most int) int {
	return readFlag(r, name, func(text string) (int, error) { return classic.ParseCount(text, least, most) })
}

// counts reads a list of counts and ranges of them, such as 1,2,6-8.
func (r *flagReader) counts(name string, most int) []int {
	return readFlag(r, name, func(text string) (counts []int, err error) {
		for _, item := range listItems(text) {
			from, to, isRange := strings.Cut(strings.Replace(item, "..", "-", 1), "-")
			if !isRange || from == "" {
				from, to = item, item
			}
			first, errFirst := classic.ParseCount(from, 1, most)
			last, errLast := classic.ParseCount(to, first, most)
			if err := cmp.Or(errFirst, errLast); err != nil {
				return nil, err
			}
			if len(counts)+last-first >= classic.MaxUnits {
				return nil, diag.Limitf("a list may hold %s", number.Count(classic.MaxUnits, "number"))
			}
			for n := first; n <= last; n++ {
				counts = append(counts, n)
			}
		}
		return counts, nil
	})
}

// numbers reads a list with one of the parsers.
func (r *flagReader) numbers(name string, parse func(string) (*big.Rat, error)) []*big.Rat {
	return readFlag(r, name, func(text string) ([]*big.Rat, error) { return parseEach(listItems(text), parse) })
}

// probabilities reads a list of probabilities, and refuses to guess whether 0,1 is one or two.
func (r *flagReader) probabilities(name string) []*big.Rat {
	return readFlag(r, name, func(text string) ([]*big.Rat, error) {
		items := listItems(text)
		for i := 1; i < len(items) && !strings.Contains(text, ";"); i++ {
			if items[i-1] == "0" && items[i] != "" && !strings.Contains(items[i], ".") {
				return nil, fmt.Errorf("%s could be one number or two; write a decimal point, or separate the numbers with semicolons",
					diag.Quote("0,"+items[i]))
			}
		}
		return parseEach(items, classic.ParseProbability)
	})
}

// listItems splits a list at its commas, or at its semicolons if it has any.
func listItems(text string) []string {
	separator := ","
	if strings.Contains(text, ";") {
		separator = ";"
	}
	items := strings.Split(text, separator)
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

func parseEach(items []string, parse func(string) (*big.Rat, error)) (values []*big.Rat, err error) {
	values = make([]*big.Rat, len(items))
	for i, item := range items {
		if values[i], err = parse(item); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func parseNotNegative(text string) (*big.Rat, error) {
	x, err := number.Parse(text)
	if err == nil && x.Sign() < 0 {
		return nil, fmt.Errorf("%s is negative", diag.Quote(text))
	}
	return x, err
}

func parsePositive(text string) (*big.Rat, error) {
	x, err := parseNotNegative(text)
	if err == nil && x.Sign() == 0 {
		return nil, errors.New("it must be above 0")
	}
	return x, err
}

// addUnitFlags adds the four ways to describe a unit, of which exactly one must be used, and --time.
// The suffix ends the help of each.
func addUnitFlags(cmd *cobra.Command, suffix string) {
	cmd.Flags().StringP("reliability", "r", "", "probability `R` that a unit works"+suffix)
	cmd.Flags().String("unreliability", "", "probability `F` that a unit fails"+suffix)
	addRateFlags(cmd, suffix)
}

func addRateFlags(cmd *cobra.Command, suffix string) {
	cmd.Flags().String("rate", "", "constant failure `RATE` of a unit"+suffix)
	cmd.Flags().String("mttf", "", "mean `TIME` to failure of a unit, which is 1/rate"+suffix)
	cmd.Flags().StringP("time", "t", "", "mission time `T`, in the unit of time of --rate or --mttf")
}

// oneOf requires that exactly one of the flags was given, and returns its name.
func (r *flagReader) oneOf(flags ...string) (chosen string) {
	for _, name := range flags {
		if r.given(name) {
			r.require(chosen == "", "--%s and --%s say the same thing; give only one", chosen, name)
			chosen = name
		}
	}
	last := len(flags) - 1
	r.require(chosen != "", "give --%s or --%s", strings.Join(flags[:last], ", --"), flags[last])
	return chosen
}

// units reads the flags of addUnitFlags, as lists if several are allowed. After an error it is empty.
func (r *flagReader) units(several bool) (units []classic.Unit) {
	name := r.oneOf("reliability", "unreliability", "rate", "mttf")
	byRate := name == "rate" || name == "mttf"
	r.require(byRate || !r.given("time"), "--time goes with --rate or --mttf; --%s is already that of the whole mission", name)
	time := readFlag(r, "time", parseNotNegative)
	var values []*big.Rat
	switch {
	case r.err != nil:
	case several && byRate:
		values = r.numbers(name, parsePositive)
	case several:
		values = r.probabilities(name)
	case byRate:
		values = append(values, r.positive(name))
	default:
		values = append(values, r.probability(name))
	}
	if r.err != nil {
		return nil
	}
	for _, x := range values {
		units = append(units, unitFrom(name, x, time))
	}
	return units
}

func unitFrom(flag string, x, time *big.Rat) classic.Unit {
	switch flag {
	case "unreliability":
		return classic.Unit{Reliability: number.Complement(x)}
	case "rate":
		return classic.Unit{Rate: x, Time: time}
	case "mttf":
		return classic.Unit{Rate: new(big.Rat).Inv(x), Time: time}
	}
	return classic.Unit{Reliability: x}
}

// unit reads the flags of addUnitFlags for identical units.
func (r *flagReader) unit() classic.Unit {
	if units := r.units(false); len(units) > 0 {
		return units[0]
	}
	return classic.Unit{}
}

// addGateFlags adds --NAME and --NAME-rate for a switch or a voter in series.
func addGateFlags(cmd *cobra.Command, name string) {
	cmd.Flags().String(name, "", "probability `R` that a "+name+" in series works")
	cmd.Flags().String(name+"-rate", "", "constant failure `RATE` of a "+name+" in series")
}

// gate reads the flags of addGateFlags, and returns nil if there is no such part.
func (r *flagReader) gate(name string, unit classic.Unit) *classic.Unit {
	byRate := name + "-rate"
	if !r.given(name) && !r.given(byRate) {
		return nil
	}
	if r.oneOf(name, byRate) == name {
		return &classic.Unit{Reliability: r.probability(name)}
	}
	r.require(unit.Rate != nil, "--%s goes with --rate or --mttf; give the probability that it works with --%s", byRate, name)
	return &classic.Unit{Rate: r.positive(byRate), Time: unit.Time}
}

// addGroupFlags adds the flags that give the size of a redundant group.
func addGroupFlags(cmd *cobra.Command) {
	cmd.Flags().StringP("units", "n", "", "number `N` of units, spares included")
	cmd.Flags().String("spares", "", "number `M` of spares, in place of --units")
	cmd.Flags().StringP("need", "k", "1", "number `K` of units that must work")
}

// group reads the flags of addGroupFlags.
func (r *flagReader) group() (units, need int) {
	need = r.count("need", 1, classic.MaxUnits)
	if r.oneOf("units", "spares") == "spares" {
		return need + r.count("spares", 0, classic.MaxUnits-need), need
	}
	units = r.count("units", 1, classic.MaxUnits)
	r.require(need <= units, "--need is %d, but there are only %d units", need, units)
	return units, need
}
