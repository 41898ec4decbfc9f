package classic

import "fmt"

// Voting is a group of identical units whose outputs are compared.
// An output is accepted when Need of the units agree on it.
type Voting struct {
	Units, Need int
	Unit        Unit  // its reliability is the probability that its output is right
	Voter       *Unit // if not nil, in series with the group
}

// Majority returns the least number that is more than half of the units.
func Majority(units int) int { return units/2 + 1 }

// Vote is the outcome of voting.
type Vote struct {
	// Right is the chance that the voter works and Need units give the right output.
	Right Chance
	// Wrong is the probability that Need units give a wrong output. If there are only two possible
	// outputs those units agree; otherwise it is an upper bound on their agreeing.
	Wrong Value
}

// Vote returns the outcome for independent units.
func (v Voting) Vote() (Vote, error) {
	unit, err := v.Unit.odds()
	if err != nil {
		return Vote{}, err
	}
	survivors := unit.survivors(v.Units)
	right, err := behind(v.Voter, atLeast(v.Need, survivors))
	if err != nil {
		return Vote{}, err
	}
	fewWrong, err := atLeast(v.Units-v.Need+1, survivors).chance()
	return Vote{Right: right, Wrong: fewWrong.Fails}, err
}

// Structure returns the event of Vote.Right as a model.
func (v Voting) Structure() (*Structure, error) {
	title := fmt.Sprintf("Voting, %d of %d", v.Need, v.Units)
	return group(title, Standby{Units: v.Units, Need: v.Need, Unit: v.Unit, Switch: v.Voter}, "voter")
}
