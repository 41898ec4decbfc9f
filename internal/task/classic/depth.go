package classic

import "fmt"

// Level says where a series system is made redundant.
type Level string

// The levels.
const (
	NoRedundancy Level = "none"   // one copy of the series
	SystemLevel  Level = "system" // whole copies of the series in parallel
	UnitLevel    Level = "unit"   // each unit in parallel with its own copies
)

// Depth is a series of units, with so many hot copies of each to arrange.
type Depth struct {
	Units  []Unit
	Copies int
}

// Reliability returns the reliability with redundancy at a level.
func (d Depth) Reliability(level Level) (Chance, error) {
	system := sure()
	for _, run := range runs(d.Units) {
		unit, err := run.unit.odds()
		if err != nil {
			return Chance{}, err
		}
		if level == UnitLevel {
			unit = unit.parallel(d.Copies)
		}
		system = system.and(unit.series(run.length))
	}
	if level == SystemLevel {
		system = system.parallel(d.Copies)
	}
	return system.chance()
}

type run struct {
	unit   Unit
	length int
}

// runs joins neighbours that are one and the same unit, so that a long series of them costs little.
func runs(units []Unit) []run {
	var all []run
	for i, unit := range units {
		if i == 0 || unit != units[i-1] {
			all = append(all, run{unit: unit})
		}
		all[len(all)-1].length++
	}
	return all
}

// Structure returns the system with redundancy at a level as a model, or a limit error.
// Component u2_3 is the third copy of the second unit.
func (d Depth) Structure(level Level) (*Structure, error) {
	copies := d.Copies
	if level == NoRedundancy {
		copies = 1
	}
	if err := checkComponents(len(d.Units) * copies); err != nil {
		return nil, err
	}
	model := &Structure{title: fmt.Sprintf("%d units in series, %d copies at %s level", len(d.Units), copies, level)}
	var blocks []string
	for i, unit := range d.Units {
		blocks = append(blocks, model.addCopies(fmt.Sprintf("u%d_", i+1), copies, unit))
	}
	if level != SystemLevel {
		model.quantity = "system: " + nest("series", "parallel", blocks)
		return model, nil
	}
	blocks = blocks[:0]
	for c := range copies {
		blocks = append(blocks, list(len(d.Units), func(i int) string { return fmt.Sprintf("u%d_%d", i+1, c+1) }))
	}
	model.quantity = "system: " + nest("parallel", "series", blocks)
	return model, nil
}
