package classiccmd

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/task/classic"
)

func newDynamicCommand() *cobra.Command {
	var format, objective string
	var switchOff bool
	cmd := &cobra.Command{
		Use:   "dynamic",
		Short: "How many spares to keep hot when switching is possible only at given times",
		Long: `Dynamic plans the use of N exponential units without repair, K of which must be
hot and working at every moment. Cold spares do not age, but can be switched in
only at time 0 and at the times given. For each time and each number of units
still alive, it says how many to keep hot.

The plan maximises the probability of surviving until --time, or with
--objective life the mean time to failure, which --time does not cut short.`,
		Example: `  relbound classic dynamic --units 6 --need 2 --rate 1e-3 --every 250 --time 1000
  relbound classic dynamic --units 8 --mttf 1000 --at 500,1000,2000 --objective life`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			d, err := readDynamic(cmd, classic.Objective(objective))
			if err != nil {
				return err
			}
			d.SwitchOff = switchOff
			result, err := planDynamic(cmd, d)
			if err != nil {
				return err
			}
			return writeResult(cmd, format, result)
		},
	}
	addGroupFlags(cmd)
	addRateFlags(cmd, "")
	cmd.Flags().String("at", "", "list of the `TIMES` at which spares can be switched in")
	cmd.Flags().String("every", "", "spares can be switched in at this `INTERVAL`, until --time")
	command.AddChoiceFlag(cmd, &objective, "objective", "what to maximise", string(classic.Survival), string(classic.Life))
	cmd.Flags().BoolVar(&switchOff, "switch-off", false, "at those times, hot units may also be made cold again")
	command.AddFormatFlag(cmd, &format)
	cmd.Flags().SortFlags = false
	return cmd
}

func readDynamic(cmd *cobra.Command, objective classic.Objective) (classic.Dynamic, error) {
	r := flagReader{flags: cmd.Flags()}
	d := classic.Dynamic{Objective: objective, End: r.positive("time")}
	d.Units, d.Need = r.group()
	byRate := r.oneOf("rate", "mttf")
	r.oneOf("at", "every")
	r.require(d.End != nil || objective == classic.Life, "give the end of the mission with --time, or ask for --objective life")
	r.require(d.End != nil || !r.given("every"), "--every needs --time, at which the switching ends")
	rate, mttf := r.positive("rate"), r.positive("mttf")
	times, step := r.numbers("at", parseNotNegative), r.positive("every")
	if r.err != nil {
		return d, r.err
	}
	d.Rate = unitFrom(byRate, cmp.Or(rate, mttf), nil).Rate
	for t := step; t != nil && t.Cmp(d.End) < 0 && len(times) <= classic.MaxSwitchTimes; t = number.Add(t, step) {
		times = append(times, t)
	}
	if len(times) == 0 || times[0].Sign() != 0 {
		times = slices.Insert(times, 0, new(big.Rat))
	}
	if len(times) > classic.MaxSwitchTimes {
		return d, diag.Limitf("there are more than %s", number.Count(classic.MaxSwitchTimes, "switching time"))
	}
	for i := 1; i < len(times); i++ {
		now, before := exactFigure(times[i]), exactFigure(times[i-1])
		r.require(now.Rat.Cmp(before.Rat) > 0, "--at: the times must increase, but %s follows %s", now, before)
		r.require(d.End == nil || now.Rat.Cmp(d.End) <= 0, "--at: %s is after the end of the mission", now)
	}
	// Switching at the very end changes nothing of survival.
	if last := len(times) - 1; objective == classic.Survival && times[last].Cmp(d.End) == 0 {
		times = times[:last]
	}
	d.Times = times
	return d, r.err
}

type dynamicResult struct {
	Units     int               `json:"units"`
	Need      int               `json:"need"`
	Objective classic.Objective `json:"objective"`
	planWorth
	AllHot  planWorth  `json:"all_hot"`
	Ideal   planWorth  `json:"ideal_cold"`
	Policy  []planRule `json:"policy"`
	dynamic classic.Dynamic
}

// planWorth holds the reliability or the mean time to failure, as the objective says.
type planWorth struct {
	textbook
	MTTF figure `json:"mttf,omitzero"`
}

type planRule struct {
	Time    figure `json:"time"`
	Alive   int    `json:"alive"`
	HotFrom int    `json:"hot_from"`
	HotTo   int    `json:"hot_to"`
	KeepHot int    `json:"keep_hot"`
}

func planDynamic(cmd *cobra.Command, d classic.Dynamic) (*dynamicResult, error) {
	progress := command.StartProgress(cmd)
	defer progress.Stop()
	plan, err := d.Plan(cmd.Context())
	if err != nil {
		return nil, err
	}
	worth := func(w classic.Worth) planWorth { return planWorth{textbookOf(w.Survival), figure(w.Life)} }
	result := &dynamicResult{
		Units: d.Units, Need: d.Need, Objective: d.Objective, dynamic: d,
		planWorth: worth(plan.Worth), AllHot: worth(plan.AllHot), Ideal: worth(plan.IdealCold),
	}
	for _, rule := range plan.Rules {
		result.Policy = append(result.Policy, planRule{exactFigure(d.Times[rule.Time]), rule.Alive, rule.Least, rule.Most, rule.Hot})
	}
	return result, nil
}

func (r *dynamicResult) csv() (header []string, rows [][]string) {
	worth := figureCells(r.Reliability, r.Failure, r.MTTF)
	for _, rule := range r.Policy {
		counts := []string{strconv.Itoa(rule.Alive), strconv.Itoa(rule.HotFrom), strconv.Itoa(rule.HotTo), strconv.Itoa(rule.KeepHot)}
		rows = append(rows, slices.Concat(rule.Time.cells(), counts, worth))
	}
	header = append(figureHeader("time"), "alive", "hot_from", "hot_to", "keep_hot")
	return append(header, figureHeader("reliability", "failure", "mttf")...), rows
}

func (r *dynamicResult) table(w io.Writer) {
	unit, header := classic.Unit{Rate: r.dynamic.Rate, Time: r.dynamic.End}, []string{"Plan", "Reliability", "Failure"}
	line := func(name string, p planWorth) []string {
		return []string{name, p.Reliability.String(), p.Failure.String()}
	}
	if r.Objective == classic.Life {
		unit.Time, header = nil, []string{"Plan", "MTTF"}
		line = func(name string, p planWorth) []string { return []string{name, p.MTTF.String()} }
	}
	rows := [][]string{line("best, as below", r.planWorth), line("all hot from the start", r.AllHot), line("switching at any time", r.Ideal)}
	titledTable(w, describeGroup(r.Need, r.Units, unit, "", nil), header, rows)
	nextTable(w, "", []string{"Time", "Units alive", "Keep hot"}, r.policyLines())
	if !r.dynamic.SwitchOff {
		remark(w, "Units alive are the hot and the cold together. If more are hot already, leave them.")
	}
}

// policyLines joins the rules of one time that follow each other and say the same.
func (r *dynamicResult) policyLines() (lines [][]string) {
	mostAlive := 0 // of the last line
	for i, rule := range r.Policy {
		keep := strconv.Itoa(rule.KeepHot)
		if rule.KeepHot == rule.Alive {
			keep = "all"
		}
		if i > 0 && r.Policy[i-1].Time == rule.Time {
			switch last, before := lines[len(lines)-1], r.Policy[i-1]; {
			case before.Alive == rule.Alive:
				keep += fmt.Sprintf(", if %d to %d are hot", rule.HotFrom, rule.HotTo)
			case before.Alive == rule.Alive+1 && last[2] == keep:
				last[1] = fmt.Sprintf("%d to %d", rule.Alive, mostAlive)
				continue
			}
		}
		lines, mostAlive = append(lines, []string{rule.Time.String(), strconv.Itoa(rule.Alive), keep}), rule.Alive
	}
	return lines
}
